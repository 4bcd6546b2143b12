package parquetout

import (
	"slices"
	"strings"
)

// A Type is the type of a column.
type Type int

// The types. In a column of numbers, NA is a null.
const (
	Text    Type = iota
	Integer      // of 64 bits, with a sign
	Real
)

// The headings of the columns that hold numbers, in the tables of all commands.
const (
	integerHeadings = `mfinder count graphlet hits id number orbit order row column`
	realHeadings    = `auc mean_a mean_b profile estimate high low mean p q sd similarity value z`
)

// Types gives the type of each column of a table, from its headings.
type Types func(headings []string) []Type

// ByHeading is the Types of a table whose headings are the program's own words.
func ByHeading(headings []string) []Type {
	types := make([]Type, len(headings))
	for i, heading := range headings {
		switch {
		case slices.Contains(strings.Fields(integerHeadings), heading),
			heading == "pattern" && i+1 < len(headings) && headings[i+1] == "count": // its number, and not its words
			types[i] = Integer
		case slices.Contains(strings.Fields(realHeadings), heading):
			types[i] = Real
		}
	}
	return types
}

// Matrix returns the Types of a matrix whose first columns name its rows. Those are
// headed by some of the given words, and all later columns hold entries.
func Matrix(entries Type, naming ...string) Types {
	return func(headings []string) []Type {
		types := slices.Repeat([]Type{entries}, len(headings))
		for i := 0; i < len(headings) && slices.Contains(naming, headings[i]); i++ {
			types[i] = Text
		}
		return types
	}
}
