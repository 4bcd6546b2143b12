package draft

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"orbitcat/query/host/internal/text"
)

// Excluded is the Colour of an edge that the host will not have, though it has
// the edge's vertices.
const Excluded = math.MaxUint16

// A Condition is a test of an edge's attribute, such as score>=700, |r|>0.3 or day<2020-01-31.
type Condition struct {
	Attr     string
	operator string
	operand  string
	number   float64
	numeric  bool // the operand is that number
	moment   time.Time
	dated    bool // the operand is that moment
	absolute bool // the value's sign is ignored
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
	c.moment, c.dated = Date(c.operand)
	if n := len(c.Attr); n > 2 && c.Attr[0] == '|' && c.Attr[n-1] == '|' {
		c.Attr, c.absolute = unquote(c.Attr[1:n-1]), true
	}
	switch {
	case c.absolute && !c.numeric:
		return c, fmt.Errorf("--where compares an absolute value with a number, as in '|r|>=0.3', not %q", s)
	case c.orders() && !c.dated && LooksLikeDate(c.operand):
		return c, fmt.Errorf("--where takes a date as year-month-day, as in 2020-01-31 or 2020-01-31T09:30, not %q", c.operand)
	}
	return c, nil
}

// LooksLikeDate reports whether text starts with three numbers, as 31/01/2020 and 2020-13-01 do.
func LooksLikeDate(s string) bool {
	day, _, _ := strings.Cut(strings.Replace(s, "T", " ", 1), " ")
	parts := strings.FieldsFunc(day, func(r rune) bool { return r == '/' || r == '-' || r == '.' })
	return len(parts) == 3 && text.IsInteger(strings.Join(parts, "")) && (len(parts[0]) == 4 || len(parts[2]) == 4 || strings.Contains(day, "/"))
}

// ForFloat32 returns the condition for values that are float32s, written by Float32Text.
// As in numpy, the operand is rounded to that type too.
func (c *Condition) ForFloat32() Condition {
	rounded := *c
	rounded.number, _ = strconv.ParseFloat(Float32Text(c.number), 64) // it was just formatted
	return rounded
}

func unquote(s string) string {
	if s = strings.TrimSpace(s); len(s) >= 2 && (s[0] == '"' || s[0] == '\'') && s[len(s)-1] == s[0] {
		return s[1 : len(s)-1]
	}
	return s
}

func (c *Condition) orders() bool { return c.operator[0] == '<' || c.operator[0] == '>' }

// Holds reports whether a value passes. Numbers are compared by value, with true
// as 1 and false as 0; dates as moments; and all else as text. A missing value
// equals only NA, and is neither above nor below anything.
func (c *Condition) Holds(value string) (bool, error) {
	if value == "" || value == Missing || c.numeric && strings.EqualFold(value, "NaN") || c.dated && value == "NaT" {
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
	if c.absolute {
		number, value = math.Abs(number), strings.TrimPrefix(value, "-")
	}
	switch {
	case c.dated:
		moment, ok := dateLike(value, c.moment)
		if ok {
			order = moment.Compare(c.moment)
		} else if c.orders() {
			return false, fmt.Errorf("--where compares %s with %s, but %s is not written like that", text.Quote(c.Attr), c.operand, text.Quote(value))
		}
	case numeric && (c.numeric || isTruth):
		// Integers too long for a float64, such as times and ids, differ in their digits.
		if order = cmp.Compare(number, operand); order == 0 && number >= 1<<53 && len(value) == len(c.operand) && text.IsInteger(value+c.operand) {
			order = strings.Compare(value, c.operand)
		}
	case c.numeric && c.orders() || c.absolute:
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
