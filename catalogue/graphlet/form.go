package graphlet

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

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

// ParseForm reads entries joined by commas. Spaces around the entries and
// square brackets around the whole, as Python prints a list, are allowed.
func ParseForm(text string) (Form, error) {
	body := strings.TrimSpace(text)
	if strings.HasPrefix(body, "[") && strings.HasSuffix(body, "]") {
		body = strings.TrimSpace(body[1 : len(body)-1])
	}
	if body == "" {
		return nil, errors.New("the form is empty: it must be numbers joined by commas, such as 0,1,0")
	}
	f := make(Form, 0, strings.Count(body, ",")+1)
	for field := range strings.SplitSeq(body, ",") {
		field = strings.TrimSpace(field)
		c, err := strconv.ParseUint(field, 10, 16)
		if err != nil {
			return nil, fmt.Errorf("entry %d of the form is %.40q: entries must be whole numbers from 0 to %d, joined by commas",
				len(f)+1, field, MaxColours)
		}
		f = append(f, uint16(c))
	}
	return f, nil
}

// String returns the entries joined by commas.
func (f Form) String() string { return string(f.Append(make([]byte, 0, 2*len(f)))) }

// Append appends the entries, joined by commas, to dst.
func (f Form) Append(dst []byte) []byte {
	for i, c := range f {
		if i > 0 {
			dst = append(dst, ',')
		}
		switch {
		case c < 10:
			dst = append(dst, '0'+byte(c))
		case c < 100:
			dst = append(dst, '0'+byte(c/10), '0'+byte(c%10))
		case c < 1000:
			dst = append(dst, '0'+byte(c/100), '0'+byte(c/10%10), '0'+byte(c%10))
		default:
			dst = strconv.AppendUint(dst, uint64(c), 10)
		}
	}
	return dst
}

// Order returns the number of vertices, or 0 if no order has forms of f's length.
func (f Form) Order(directed bool) int {
	square := len(f)
	if !directed {
		square *= 2
	}
	if n := int(math.Sqrt(float64(square))); FormLen(n, directed) == len(f) {
		return n
	}
	return 0
}

// checkLength returns f's order, or an error that names the nearest lengths
// that a form can have.
func (f Form) checkLength(directed bool) (int, error) {
	if n := f.Order(directed); n > 0 {
		return n, nil
	}
	if len(f) == 0 {
		return 0, errors.New("the graph has no vertices: a form needs at least one")
	}
	n := 1
	for FormLen(n+1, directed) < len(f) {
		n++
	}
	return 0, fmt.Errorf("the form has %d entries: order %d needs %d and order %d needs %d",
		len(f), n, FormLen(n, directed), n+1, FormLen(n+1, directed))
}

// Connected reports whether the graph is connected, ignoring directions.
func (f Form) Connected(directed bool) bool {
	n := f.Order(directed)
	// The queue holds every vertex; those before reached are joined to vertex 0.
	queue := make([]int, 0, 16)
	for v := range n {
		queue = append(queue, v)
	}
	reached := 1
	for head := 0; head < reached && reached < n; head++ {
		u := queue[head]
		for i := reached; i < n; i++ {
			if v := queue[i]; f[Index(u, v, directed)]|f[Index(v, u, directed)] != 0 {
				queue[i], queue[reached] = queue[reached], v
				reached++
			}
		}
	}
	return reached == n
}

// Permute returns the form of the graph whose vertex i is f's vertex perm[i].
// A perm that lists only some of f's vertices gives the subgraph they induce.
func (f Form) Permute(directed bool, perm []int) Form {
	g := make(Form, FormLen(len(perm), directed))
	for j, v := range perm {
		for i, u := range perm[:j+1] {
			g[Index(i, j, directed)] = f[Index(u, v, directed)]
			g[Index(j, i, directed)] = f[Index(v, u, directed)]
		}
	}
	return g
}
