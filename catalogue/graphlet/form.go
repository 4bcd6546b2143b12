package graphlet

// A Form is the serialisation of a graph's matrix A, whose diagonal holds the
// vertex colours. For j = 0..n-1 it has A[0][j], ..., A[j][j] and then, only if
// the graph is directed, A[j][j-1], ..., A[j][0]. The form of the first n-1
// vertices is thus a prefix of the whole.
type Form []uint16

// FormLen returns the number of entries in a form of the given order.
func FormLen(order int, directed bool) int {
	if directed {
		return order * order
	}
	return order * (order + 1) / 2
}

// Index returns the position of A[i][j] in a form.
func Index(i, j int, directed bool) int {
	switch {
	case !directed:
		return FormLen(max(i, j), false) + min(i, j)
	case i <= j:
		return j*j + i
	default:
		return i*i + 2*i - j
	}
}
