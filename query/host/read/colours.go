package read

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/text"
)

// A palette turns the labels of vertices, or of edges, into colours.
type palette struct {
	kind    string   // "vertex" or "edge"
	first   int      // the lowest colour
	listed  []string // from the user
	size    int      // from the user, or 0
	scale   []string // the labels of signs or bins, in order
	literal bool     // the labels are the colours themselves
	each    bool     // the colours are single labels, and not sets of them
	rest    string   // the label of those that are not listed, or ""

	labels []string       // by colour, from first
	index  map[string]int // into labels

	sets    map[string][]string // the single labels of each combined one
	choices [][]uint16          // if each is set and there are sets: the colours of each combined colour
}

func (r *reader) vertexPalette() *palette {
	return r.completed(&palette{kind: "vertex", listed: r.VertexLabels, size: r.VertexColours, scale: r.vertexColouring.Scale()})
}

func (r *reader) edgePalette() *palette {
	return r.completed(&palette{kind: "edge", first: 1, listed: r.EdgeLabels, size: r.EdgeColours, scale: r.request.Scale()})
}

// completed gives a palette the options that vertices and edges share.
func (r *reader) completed(p *palette) *palette {
	p.each = r.EachLabel
	if len(p.listed) > 0 && r.Rest != "" {
		p.rest = r.Rest
		if !slices.Contains(p.listed, p.rest) {
			p.listed = append(slices.Clip(p.listed), p.rest)
		}
	}
	return p
}

// flag returns -v or -e.
func (p *palette) flag() string { return "-" + p.kind[:1] }

// check finds faults in what the user gave, and spells a missing label one way.
func (p *palette) check() error {
	if p.size < 0 || max(p.size, len(p.listed)) > graphlet.MaxColours {
		return fmt.Errorf("there may be 1 to %d %s colours", graphlet.MaxColours, p.kind)
	}
	if p.listed != nil && len(p.listed) == 0 {
		return fmt.Errorf("--%s-labels lists no label", p.kind)
	}
	if p.size > 0 && len(p.listed) > p.size {
		return fmt.Errorf("--%s-labels lists %d labels, but %s is %d", p.kind, len(p.listed), p.flag(), p.size)
	}
	seen := make(map[string]bool)
	for _, label := range p.listed {
		if label = cmp.Or(label, draft.Missing); seen[label] {
			return fmt.Errorf("--%s-labels lists %s twice", p.kind, text.Quote(label))
		}
		seen[label] = true
	}
	return nil
}

// sortLabels puts labels in the order of their colours: by value if all are
// numbers, and the missing one last. Those of a scale keep its order, and come before
// their combinations.
func sortLabels(labels, scale []string) {
	rank := make(map[string]float64, len(labels))
	for _, label := range labels {
		value, ok := text.Number(label)
		if scale != nil {
			step, _, _ := strings.Cut(label, draft.Joiner)
			if value, ok = float64(slices.Index(scale, step)), true; value < 0 {
				value = float64(len(scale))
			}
		}
		if !ok && label != draft.Missing {
			clear(rank)
			break
		}
		rank[label] = value
	}
	last := func(label string) int {
		if label == draft.Missing {
			return 1
		}
		return 0
	}
	slices.SortFunc(labels, func(a, b string) int {
		return cmp.Or(last(a)-last(b), cmp.Compare(rank[a], rank[b]), cmp.Compare(a, b))
	})
}

// assign gives a colour to each of the labels that occur. Where one is not
// among those listed, it returns that label with the error.
func (p *palette) assign(occurring []string) (culprit string, err error) {
	sortLabels(occurring, p.scale)
	p.index = make(map[string]int)
	switch {
	case p.listed != nil:
		if culprit := p.assignListed(occurring); culprit != "" {
			return culprit, fmt.Errorf("the label %s is not among --%s-labels%s: %s", text.Quote(culprit), p.kind, text.Suggest(culprit, p.labels), text.List(p.labels, 20))
		}
	case (p.size > 0 || p.literal) && p.assignOwn(occurring):
		return "", nil
	case p.literal:
		return "", fmt.Errorf("the matrix has the %s colour %s, but %s %d allows only %d to %d", p.kind, occurring[len(occurring)-1], p.flag(), p.size, p.first, p.first+p.size-1)
	case len(occurring) > graphlet.MaxColours:
		return "", fmt.Errorf("there are %d %s labels, but the limit is %d", len(occurring), p.kind, graphlet.MaxColours)
	case p.size > 0 && len(occurring) > p.size:
		return "", fmt.Errorf("there are %d %s labels (%s), but %s is %d; --%[2]s-attr none ignores them", len(occurring), p.kind, text.List(occurring, 10), p.flag(), p.size)
	default:
		p.labels = occurring
		for i, label := range occurring {
			p.index[label] = i
		}
	}
	for i := len(p.labels); i < max(p.size, 1); i++ {
		label := strconv.Itoa(p.first + i)
		if len(p.index) > 0 {
			label = "unused " + label
		}
		p.labels = append(p.labels, label)
	}
	return "", nil
}

// assignListed returns a label that is not listed, or "". A number matches by
// value if it does not as text: 1.0 is listed as 1.
func (p *palette) assignListed(occurring []string) string {
	byValue := make(map[float64]int)
	for i, label := range p.listed {
		label = cmp.Or(label, draft.Missing)
		p.labels, p.index[label] = append(p.labels, label), i
		if value, ok := text.Number(label); ok && math.Abs(value) < 1<<53 {
			byValue[value] = i
		}
	}
	for _, label := range occurring {
		if _, ok := p.index[label]; !ok {
			value, isNumber := text.Number(label)
			p.index[label], ok = byValue[value]
			switch {
			case ok && isNumber:
			case p.rest != "":
				p.index[label] = p.index[p.rest]
			default:
				return label
			}
		}
	}
	return ""
}

// assignOwn makes sorted labels their own colours, if they are all integers
// within the type. The missing label then takes the last colour, if that is free.
func (p *palette) assignOwn(occurring []string) bool {
	size, index, next := cmp.Or(p.size, graphlet.MaxColours), make(map[string]int), 0
	for _, label := range occurring {
		value, ok := text.Number(label)
		if label == draft.Missing {
			value, ok = float64(p.first+max(p.size-1, next)), true
		}
		if value -= float64(p.first); !ok || value < float64(next) || value >= float64(size) || value != math.Trunc(value) {
			return false
		}
		index[label], next = int(value), int(value)+1
	}
	p.index, p.labels = index, make([]string, max(p.size, next, 1))
	for i := range p.labels {
		p.labels[i] = strconv.Itoa(p.first + i)
	}
	for label, i := range index {
		p.labels[i] = label
	}
	return true
}

// twins returns a notice if two colours have labels that may mean the same.
func (p *palette) twins() []string {
	pair := lookalikes(p.labels, func(label string) string {
		return cmp.Or(strings.TrimRight(strings.ToLower(plainly(label)), ".,;: "), label)
	})
	if pair == "" || p.listed != nil {
		return nil
	}
	return []string{"the " + p.kind + " labels " + pair + " are different colours"}
}

// isNearlyUnique reports whether nine in ten of some things, if they are enough to
// tell, have a label of their own that the user has not listed.
func (p *palette) isNearlyUnique(things, enough int) bool {
	return things >= enough && 10*len(p.index) >= 9*things && p.listed == nil && p.size == 0 && !p.literal
}

// paint assigns colours to the labels that of finds in the items, gives each
// item the palette's labels instead, and calls apply with the change of colours.
func (p *palette) paint(items []*item, of func(*item) *[]string, apply func(it *item, colours []uint16)) error {
	var occurring []string
	owner := make(map[string]*item)
	for _, it := range items {
		for _, label := range *of(it) {
			if label != "" && owner[label] == nil {
				occurring, owner[label] = append(occurring, label), it
			}
		}
	}
	p.literal = p.literal && p.scale == nil && !slices.ContainsFunc(occurring, func(l string) bool { return !text.IsInteger(l) && !draft.IsSet(l) })
	labels, places, culprit, err := p.assignSets(occurring)
	if culprit != "" {
		return fmt.Errorf("%s: %w", owner[culprit].where(), err)
	} else if err != nil {
		return fmt.Errorf("%s: %w", items[0].src.name, err)
	}
	for _, it := range items {
		own := *of(it)
		colours := make([]uint16, p.first+len(own))
		for i, label := range own {
			colours[p.first+i] = uint16(p.first + places[label])
		}
		*of(it) = labels
		if len(own) > 0 {
			apply(it, colours)
		}
	}
	return nil
}

// colour gives all the items one set of colours, and returns notices.
func (r *reader) colour(items []*item) ([]string, error) {
	recolour := func(list, colours []uint16) {
		for i, c := range list {
			list[i] = colours[c]
		}
	}
	vertices, edges := r.vertexPalette(), r.edgePalette()
	vertices.literal = !slices.ContainsFunc(items, func(it *item) bool { return !it.literal[0] })
	edges.literal = !slices.ContainsFunc(items, func(it *item) bool { return !it.literal[1] })
	err := vertices.paint(items, func(it *item) *[]string { return &it.parts.VertexLabels },
		func(it *item, colours []uint16) { recolour(it.parts.Colours, colours) })
	if err != nil {
		return nil, err
	}
	err = edges.paint(items, func(it *item) *[]string { return &it.parts.EdgeLabels }, func(it *item, colours []uint16) {
		recolour(it.parts.Out, colours)
		if it.parts.Directed {
			recolour(it.parts.In, colours)
		}
	})
	if err != nil {
		return nil, err
	}
	giveSets(items, vertices, edges)
	notices := append(vertices.twins(), edges.twins()...)
	merged, vertexCount, edgeCount := 0, 0, 0
	for _, it := range items {
		vertexCount, edgeCount = vertexCount+len(it.parts.Colours), edgeCount+len(it.parts.Neighbours)/2
		merged += it.dropped.Merged
	}
	if vertices.isNearlyUnique(vertexCount, 5) {
		notices = append(notices, fmt.Sprintf(draft.Warning+"there are %d labels for %d vertices, so nearly every vertex has a colour of its own; "+
			"if they are names, pass --vertex-attr none or --vertex-name, and if measurements, --vertex-bins", len(vertices.index), vertexCount))
	}
	if edges.isNearlyUnique(edgeCount, 20) {
		notices = append(notices, fmt.Sprintf(draft.Warning+"there are %d labels for %d joined pairs, so nearly every edge has a colour of its own; "+
			"if they are measurements, pass --edge-bins, --edge-sign or --where", len(edges.index), edgeCount))
	}
	return slices.Concat(notices, vertices.setsNotice(0), edges.setsNotice(merged)), nil
}
