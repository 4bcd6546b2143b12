package draft

import (
	"math"
	"strconv"

	"orbitcat/query/host/internal/text"
)

// A Kind is the type that a format gives to the values of an attribute.
type Kind uint8

// The kinds. An attribute that is declared with several has their union.
const (
	Number Kind = 1 << iota
	Boolean
	Text
)

// Declare records that some of the attribute's values are of a kind.
func (a *Attr) Declare(k Kind) *Attr {
	a.kind |= k
	return a
}

// IsNumeric reports whether the attribute is a weight without a type, or has only numbers.
func (a *Attr) IsNumeric() bool { return a.kind == Number || a.kind == 0 && a.Name == Weight }

// Unify spells equal values of typed attributes alike, as the first of them is
// spelt: 1.0 after 1, or 0 after false. Text stays as it is.
func Unify(attrs []*Attr) {
	first := make(map[string]string) // by a value's usual spelling
	for _, a := range attrs {
		if a == nil || a.kind != Number && a.kind != Boolean {
			continue
		}
		respell := func(value string) string {
			key := usual(value, a.kind)
			if spelt, ok := first[key]; ok {
				return spelt
			}
			first[key] = value
			return value
		}
		if a.kind == Boolean {
			a.Default = respell(a.Default)
		}
		for i, value := range a.values {
			a.values[i] = respell(value)
		}
		a.Default = respell(a.Default)
	}
}

// usual returns the one way to spell a value.
func usual(value string, kind Kind) string {
	if kind == Boolean {
		if truth, err := strconv.ParseBool(value); err == nil {
			return strconv.FormatBool(truth)
		}
		return value
	}
	if n, err := strconv.ParseInt(value, 10, 64); err == nil {
		return strconv.FormatInt(n, 10)
	}
	if x, ok := text.Number(value); ok && !text.IsInteger(value) {
		return NumberText(x)
	}
	return value
}

// Float32Text is NumberText for a float32. It writes the fewest digits that tell it from
// other float32s, as numpy prints it: 0.7, and not 0.699999988079071.
func Float32Text(x float64) string {
	x = float64(float32(x))
	if x == math.Trunc(x) || math.IsNaN(x) {
		return NumberText(x)
	}
	return strconv.FormatFloat(x, 'g', -1, 32)
}

// NumberText writes a whole number without a point, and NaN as no value.
func NumberText(x float64) string {
	switch {
	case math.IsNaN(x):
		return ""
	case x == math.Trunc(x) && math.Abs(x) <= 1<<53:
		return strconv.FormatInt(int64(x), 10)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}
