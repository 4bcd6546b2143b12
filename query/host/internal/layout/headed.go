package layout

// HeadedEnds returns the columns that the words of a header point to as the source
// and the target, or None twice.
func HeadedEnds(header []string) (source, target int) {
	if source, target = namedEnds(header); source != None {
		return source, target
	}
	if source, target = wordedEnds(header); source != None {
		return source, target
	}
	return None, None
}
