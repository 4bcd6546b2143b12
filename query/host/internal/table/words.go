package table

import "strings"

// Word returns a header's text in lower case, with letters and digits only.
func Word(header string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case 'A' <= r && r <= 'Z':
			return r - 'A' + 'a'
		case 'a' <= r && r <= 'z', '0' <= r && r <= '9', r > 0x7f:
			return r
		}
		return -1
	}, header)
}

// OneOf reports whether word is among the words of list.
func OneOf(word, list string) bool {
	for w := range strings.FieldsSeq(list) {
		if w == word {
			return true
		}
	}
	return false
}

// IsIndex reports whether a first column with this header holds the row numbers
// that pandas and R write.
func IsIndex(header string) bool {
	return header == "" || OneOf(Word(header), "unnamed0 index rownames rowid row")
}

// IsAttributeWord reports whether a header is a usual name for an attribute.
func IsAttributeWord(header string) bool {
	return OneOf(Word(header), `weight weights value type label labels class group colour color category kind
		sign score rating relation relationship interaction predicate time timestamp date count attribute attr
		sex gender community cluster role`)
}

// IsKeyWord reports whether a header is a usual one for the vertices' names.
func IsKeyWord(header string) bool {
	return IsIndex(header) || OneOf(Word(header), `id ids name names node nodes vertex vertices
		nodeid nodename vertexid vertexname label key suid sharedname v1 gene protein`)
}
