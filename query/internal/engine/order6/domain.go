package order6

// A domain is a set of host vertices, or of arcs, that a table has a cell for.
// Most depend on the pivots: a vertex x, and one of its neighbours y.
type domain uint8

const (
	everywhere domain = iota
	atX               // x alone
	nearX             // its neighbours
	ball              // nearX, and then their neighbours
	far               // their neighbours, perhaps repeated with zero cells
	atY               // y alone
	nearY             // its neighbours
	common            // the neighbours of both pivots
	reach             // common, and then their neighbours

	// The others are the arcs from one of those domains to another.
	hostArcs
	linkX // the edges that make triangles with x
	wedges
	withinBall // those of paths that stay in the ball
	paths
	linkY
	squares // the edges that make 4-cycles with x and y
	commonToX
	commonToY
	commonToCommon
	commonToReach

	domains
	nowhere = domains
)

// A scope is the number of pivots that are fixed.
type scope uint8

const (
	global scope = iota
	perVertex
	perArc
)

// domainFacts describes each domain.
var domainFacts = [domains]struct {
	scope scope
	// parent is the domain of an outer scope that holds a domain of vertices.
	parent domain
	// tails and heads are the ends of a domain of arcs.
	tails, heads domain
	// triangular domains are empty unless x and y lie in a triangle.
	triangular bool
}{
	atX:    {scope: perVertex, parent: everywhere},
	nearX:  {scope: perVertex, parent: everywhere},
	ball:   {scope: perVertex, parent: everywhere},
	far:    {scope: perVertex, parent: everywhere},
	atY:    {scope: perArc, parent: nearX},
	nearY:  {scope: perArc, parent: ball},
	common: {scope: perArc, parent: nearX, triangular: true},
	reach:  {scope: perArc, parent: ball, triangular: true},

	hostArcs:       {tails: everywhere, heads: everywhere},
	linkX:          {scope: perVertex, tails: nearX, heads: nearX},
	wedges:         {scope: perVertex, tails: nearX, heads: ball},
	withinBall:     {scope: perVertex, tails: ball, heads: ball},
	paths:          {scope: perVertex, tails: ball, heads: far},
	linkY:          {scope: perArc, tails: nearY, heads: nearY},
	squares:        {scope: perArc, tails: nearY, heads: nearX},
	commonToX:      {scope: perArc, tails: common, heads: nearX, triangular: true},
	commonToY:      {scope: perArc, tails: common, heads: nearY, triangular: true},
	commonToCommon: {scope: perArc, tails: common, heads: common, triangular: true},
	commonToReach:  {scope: perArc, tails: common, heads: reach, triangular: true},
}

// arcsBetween returns the domain of the arcs between two domains, either way
// round, or nowhere if that would be too large to be worth having.
func arcsBetween(a, b domain) domain {
	for d := hostArcs; d < domains; d++ {
		if f := &domainFacts[d]; f.tails == a && f.heads == b || f.tails == b && f.heads == a {
			return d
		}
	}
	return nowhere
}
