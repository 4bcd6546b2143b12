package draft

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"

	"orbitcat/query/host/internal/text"
)

// Excluded is the Colour of an edge that the host will not have, though it has
// the edge's vertices.
const Excluded = math.MaxUint16

// A Condition is a test of an edge's attribute, such as score>=700.
type Condition struct {
	Attr     string
	operator string
	operand  string
	number   float64
	numeric  bool
}

// ParseCondition reads an attribute, an operator and a value.
func ParseCondition(s string) (c Condition, err error) {
	at := strings.IndexAny(s, "=<>")
	if at > 0 && s[at-1:at+1] == "!=" {
		at--
	}
	if at >= 0 {
		operand := strings.TrimLeft(s[at+1:], "=")
		c.Attr, c.operator, c.operand = unquote(s[:at]), s[at:len(s)-len(operand)], unquote(operand)
		if strings.IndexAny(operand, "<>") == 0 {
			c.operator = ""
		}
	}
	if c.Attr == "" || !slices.Contains([]string{"=", "==", "!=", "<", "<=", ">", ">="}, c.operator) || c.operand == "" && c.orders() {
		return c, fmt.Errorf("--where takes an attribute, one of = != < <= > >=, and a value, in quotes as in 'score>=700', not %q", s)
	}
	c.number, c.numeric = text.Number(c.operand)
	return c, nil
}

func unquote(s string) string {
	if s = strings.TrimSpace(s); len(s) >= 2 && (s[0] == '"' || s[0] == '\'') && s[len(s)-1] == s[0] {
		return s[1 : len(s)-1]
	}
	return s
}

func (c *Condition) orders() bool { return c.operator[0] == '<' || c.operator[0] == '>' }

// Holds reports whether a value passes. Numbers are compared by value, with true
// as 1 and false as 0, and all else as text. A missing value equals only NA, and
// is neither above nor below anything.
func (c *Condition) Holds(value string) (bool, error) {
	if value == "" || value == Missing || c.numeric && strings.EqualFold(value, "NaN") {
		return !c.orders() && (c.operand == "" || c.operand == Missing) == (c.operator != "!="), nil
	}
	order := strings.Compare(value, c.operand)
	number, numeric := text.Number(value)
	if truth, ok := Truth(value); ok {
		number, numeric = truth, true
	}
	operand, isTruth := Truth(c.operand)
	if !isTruth {
		operand = c.number
	}
	switch {
	case numeric && (c.numeric || isTruth):
		// Integers too long for a float64, such as times and ids, differ in their digits.
		if order = cmp.Compare(number, operand); order == 0 && number >= 1<<53 && len(value) == len(c.operand) && text.IsInteger(value+c.operand) {
			order = strings.Compare(value, c.operand)
		}
	case c.numeric && c.orders():
		return false, fmt.Errorf("--where compares %s with a number, but %s is not one", text.Quote(c.Attr), text.Quote(value))
	}
	if c.operator == "!=" {
		return order != 0, nil
	}
	return strings.IndexByte(c.operator, "<=>"[1+order]) >= 0, nil
}

// Truth returns 1 for true and 0 for false, in any letter case.
func Truth(value string) (float64, bool) {
	if strings.EqualFold(value, "true") {
		return 1, true
	}
	return 0, strings.EqualFold(value, "false")
}

// All visits each edge with its position.
func (g *Graph) All() iter.Seq2[int, *Edge] {
	return func(yield func(int, *Edge) bool) {
		position := 0
		for _, run := range g.Edges {
			for i := range run {
				if !yield(position+i, &run[i]) {
					return
				}
			}
			position += len(run)
		}
	}
}

// DropExcluded removes the excluded edges, and returns their number. The edges'
// attributes are of no use afterwards, as positions change.
func (g *Graph) DropExcluded() (dropped int) {
	var twoWay []int
	for position, e := range g.All() {
		listed := len(g.TwoWay) > 0 && g.TwoWay[0] == position
		if listed {
			g.TwoWay = g.TwoWay[1:]
		}
		if e.Colour == Excluded {
			dropped++
		} else if listed {
			twoWay = append(twoWay, position-dropped)
		}
	}
	for i, run := range g.Edges {
		g.Edges[i] = slices.DeleteFunc(run, func(e Edge) bool { return e.Colour == Excluded })
	}
	g.TwoWay = twoWay
	return dropped
}
