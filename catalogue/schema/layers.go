package schema

import (
	"context"
	"math/big"
	"slices"

	"orbitcat/catalogue/graphlet"
)

const (
	// maxSteps bounds a count to some seconds. A step is one mixture of classes,
	// which stands for at least a form or so, and mostly for thousands.
	maxSteps = 60_000_000
	// maxRemembered bounds its memory.
	maxRemembered = 1 << 19
)

// A counter counts pairs of a permutation and a connected graph that it leaves
// unchanged. Such a graph has one colour on each cycle of vertices, and one state
// on each cycle of pairs.
//
// The cycles fall into layers by their distance from the roots. A cycle has an
// edge to the layer before, none to earlier ones, and any within its own. So only
// colours that the schema joins are tried, and all that lies beyond a layer
// depends on that layer alone.
type counter struct {
	ctx        context.Context
	classes    []class
	remembered map[layerKey]*big.Int
	steps      int // that are left; at 0 every sum ends early, as a lower bound
	one        *big.Int
	factor     big.Int // scratch
}

// A cycle of a permutation has vertices of one colour, from a class.
type cycle struct{ length, class int }

// A layer is a list of cycles, sorted by length and class.
type layer []cycle

type layerKey struct {
	cycles [graphlet.MaxOrder]uint32
	left   int
}

// An option is a cycle that a layer can take next, with the number of ways to
// colour it and to join it to all that is there.
type option struct {
	cycle
	ways big.Int
}

func newCounter(ctx context.Context, s *Schema, steps int) *counter {
	return &counter{ctx: ctx, classes: s.classes(), remembered: make(map[layerKey]*big.Int), steps: steps, one: big.NewInt(1)}
}

// alone returns the number of ways to colour a cycle and to join it to itself.
func (c *counter) alone(x cycle) *big.Int {
	class := &c.classes[x.class]
	ways := big.NewInt(class.size)
	for range (x.length - 1) / 2 {
		ways = product(ways, class.states(x.class))
	}
	if x.length%2 == 0 { // opposite vertices are exchanged
		ways = product(ways, class.symmetric)
	}
	return ways
}

// join sets z to x times the number of ways to join two cycles, or not to.
func (c *counter) join(z, x *big.Int, a, b cycle) {
	c.factor.SetInt64(c.classes[a.class].states(b.class))
	z.Mul(x, &c.factor)
	for range gcd(a.length, b.length) - 1 {
		z.Mul(z, &c.factor)
	}
}

// beyond returns the number of ways to permute, colour and join left more
// vertices, so that all are reached from a layer. The caller must not change it.
func (c *counter) beyond(last layer, left int) *big.Int {
	if left == 0 {
		return c.one
	}
	key := layerKey{left: left}
	for i, x := range last {
		key.cycles[i] = uint32(x.length<<16 | x.class)
	}
	sum := c.remembered[key]
	if sum == nil {
		sum = new(big.Int)
		if c.steps > 0 {
			next := growth{counter: c}
			sum.Set(next.grow(c.options(last, left), left, 1, 0))
		}
		if len(c.remembered) < maxRemembered {
			c.remembered[key] = sum
		}
	}
	return sum
}

// options returns, sorted, the cycles of up to left vertices that can follow a layer.
func (c *counter) options(last layer, left int) []option {
	var adjacent []int
	for _, x := range last {
		for _, p := range c.classes[x.class].pairs {
			adjacent = append(adjacent, p.class)
		}
	}
	slices.Sort(adjacent)
	adjacent = slices.Compact(adjacent)
	options := make([]option, left*len(adjacent))
	for i := range options {
		o := &options[i]
		o.cycle = cycle{1 + i/len(adjacent), adjacent[i%len(adjacent)]}
		o.ways.Set(c.one)
		for _, x := range last {
			c.join(&o.ways, &o.ways, x, o.cycle)
		}
		o.ways.Mul(o.ways.Sub(&o.ways, c.one), c.alone(o.cycle))
	}
	c.steps -= 4 * len(options)
	return options
}

// A growth is a layer that is being put together, with room for each of its sizes.
type growth struct {
	*counter
	layer layer
	room  [graphlet.MaxOrder]struct {
		sum, term big.Int
		options   []option
	}
}

// grow sums over the ways to add at least one of the options to the layer, and
// then the further layers. The cycles so far can be given their vertices in the
// given number of ways, and the last of them, which is options[0], has repeats.
// The result is valid until the next call at this size.
func (g *growth) grow(options []option, left int, ways, repeats int64) *big.Int {
	room := &g.room[len(g.layer)]
	room.sum.SetInt64(0)
	for i := 0; i < len(options) && g.steps > 0; i++ {
		if g.steps--; g.steps%(1<<12) == 0 && g.ctx.Err() != nil {
			g.steps = 0
		}
		o := &options[i]
		if i > 0 {
			repeats = 0
		}
		placed, rest := ways*arrangements(left, o.length)/int64(o.length)/(repeats+1), left-o.length
		g.layer = append(g.layer, o.cycle)
		further := g.beyond(g.layer, rest)
		room.term.Mul(further, g.factor.SetInt64(placed))
		if o.length <= rest {
			room.options = room.options[:0]
			for j := i; j < len(options) && options[j].length <= rest; j++ {
				room.options = slices.Grow(room.options, 1)[:j-i+1] // which keeps the numbers' memory
				room.options[j-i].cycle = options[j].cycle
				g.join(&room.options[j-i].ways, &options[j].ways, o.cycle, options[j].cycle)
			}
			room.term.Add(&room.term, g.grow(room.options, rest, placed, repeats+1))
		}
		g.layer = g.layer[:len(g.layer)-1]
		room.sum.Add(&room.sum, g.factor.Mul(&room.term, &o.ways))
	}
	return &room.sum
}

func gcd(a, b int) int {
	if b == 0 {
		return a
	}
	return gcd(b, a%b)
}
