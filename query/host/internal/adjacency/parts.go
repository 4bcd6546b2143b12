package adjacency

import (
	"slices"
	"strconv"
)

// Parts is all that a host graph holds.
type Parts struct {
	Lists
	Names        Names
	Colours      []uint16
	VertexLabels []string
	EdgeLabels   []string

	// VertexSets and EdgeSets hold the single labels of each combined label.
	VertexSets, EdgeSets map[string][]string
	// A host that counts each label has single labels. Combined is the same host
	// with a colour for each set of them.
	Combined *Parts
	Choices  Choices
}

// Names names the vertices: by Text if that is set, else by Numbers, else by
// counting from First. Most large hosts thus hold no strings.
type Names struct {
	Text    []string
	Numbers []uint32 // ascending
	First   int
}

// At returns the name of vertex v.
func (n *Names) At(v int32) string {
	switch {
	case n.Text != nil:
		return n.Text[v]
	case n.Numbers != nil:
		return strconv.Itoa(int(n.Numbers[v]))
	}
	return strconv.Itoa(n.First + int(v))
}

// Number returns the value of vertex v's name, if Decimal accepts that.
func (n *Names) Number(v int32) (uint32, bool) {
	switch {
	case n.Text != nil:
		return Decimal(n.Text[v])
	case n.Numbers != nil:
		return n.Numbers[v], true
	}
	return uint32(n.First + int(v)), true
}

// Has reports whether one of count vertices has the name. It builds no index.
func (n *Names) Has(count int, name string) bool {
	if n.Text != nil {
		return slices.Contains(n.Text, name)
	}
	_, ok := n.Finder(count)(name)
	return ok
}

// Finder returns a function that finds a vertex among count by its name.
func (n *Names) Finder(count int) func(name string) (int32, bool) {
	if n.Text != nil {
		index := make(map[string]int32, count)
		for v, name := range n.Text {
			index[name] = int32(v)
		}
		return func(name string) (int32, bool) {
			v, ok := index[name]
			return v, ok
		}
	}
	numbers, first := n.Numbers, n.First
	return func(name string) (int32, bool) {
		number, ok := Decimal(name)
		v := int(number) - first
		if ok && numbers != nil {
			v, ok = slices.BinarySearch(numbers, number)
		}
		if !ok || v < 0 || v >= count {
			return 0, false
		}
		return int32(v), true
	}
}

// Decimal returns the value of a name that is the one usual way to write a
// number below 2^31: 7, but not 007 or +7.
func Decimal[S string | []byte](name S) (uint32, bool) {
	if len(name) == 0 || len(name) > 10 || name[0] == '0' && len(name) > 1 {
		return 0, false
	}
	var value uint64
	for i := range len(name) {
		digit := name[i] - '0'
		if digit > 9 {
			return 0, false
		}
		value = value*10 + uint64(digit)
	}
	return uint32(value), value < 1<<31
}

// Slice returns the names of the vertices from one up to another, where n names
// several graphs in turn. Its Numbers then need not ascend.
func (n *Names) Slice(from, to int32) Names {
	switch {
	case n.Text != nil:
		return Names{Text: n.Text[from:to:to]}
	case n.Numbers == nil:
		return *n
	case slices.IsSorted(n.Numbers[from:to]):
		return Names{Numbers: n.Numbers[from:to:to]}
	}
	text := make([]string, to-from)
	for v := range text {
		text[v] = n.At(from + int32(v))
	}
	return Names{Text: text}
}

// Within returns the name of vertex v of a graph whose names start at first, as Slice would.
func (n *Names) Within(first, v int32) string {
	if n.Text == nil && n.Numbers == nil {
		return n.At(v)
	}
	return n.At(first + v)
}
