package labelled

// The kernels that have loops of their own, in which r is the root, a to d are
// its neighbours and x and y are anywhere. The loops have their pictures. All
// other kernels are composed from these by composeKernels.
const (
	kRoot = iota
	kStep

	kTriangle

	kPaw
	kSquare
	kDiamondSide
	kDiamondSpine
	kClique4

	kRoof
	kBookPage
	kClique4Ear
	kClique4Far
	kNearClique5Side
	kSquareTail
	kTheta
	kPentagon
	kHouseFloor
	kDiamondTail
	kGemEnd
	kWheelRim
	kDetourEnd
	kNearClique5Spine
	kDetourMiddle
	kThetaMiddle
	kDetourOpposite
	kWheelHub
	kClique5

	looped // the number of kernels above
)

func loopedLayouts() [looped]signatureLayout {
	return [looped]signatureLayout{
		kRoot:     {"", "", 1},
		kStep:     stepLayout,
		kTriangle: {"ra a rb b ba", "", 2},

		kPaw:          {"ra a rb b ba ax x", "", 1},
		kSquare:       {"x ra a ax rb b bx", "ab rx", 2},
		kDiamondSide:  {"ra a rb b ba ax x xb", "", 2},
		kDiamondSpine: {"ra a rb b ba rc c ca", "bc", 2},
		kClique4:      {"ra a rb b ba rc c cb ca", "", 6},

		kRoof:             signatureLayout{"ra a ab b rb", "", 2}.graft(arcLayout(arcSquare), "ab"),
		kBookPage:         {"ra a ab b rb ax x xb ay y yb", "xy", 4},
		kClique4Ear:       signatureLayout{"ra a ab b rb", "", 2}.graft(arcLayout(arcClique), "ab"),
		kClique4Far:       {"ra a ab b rb rc c cb ca ax x xb", "", 2},
		kNearClique5Side:  {"ra a ab b rb rc c ac bc ax x xc xb", "", 6},
		kSquareTail:       {"x ra a ax rb b bx xy y", "ab rx", 2},
		kTheta:            {"x ra a ax rb b bx rc c cx", "ab ac bc rx", 6},
		kPentagon:         {"x ra a ax xy y rb b by", "rx ry", 2},
		kHouseFloor:       {"ra a ax x rb b bx ay y yx", "ab rx", 1},
		kDiamondTail:      {"ra a ax x rb b bx ba xy y", "rx", 1},
		kGemEnd:           {"ra a ax x rb b bx ba ay y yx", "rx", 1},
		kWheelRim:         {"ra a ax x rb b bx ba rc c cx ca", "bc rx", 2},
		kDetourEnd:        {"ra a ax x rb b bx ba rc c cx", "ac rx", 1},
		kNearClique5Spine: {"ra a ab b rb rc c cb ca rd d db da", "cd", 4},
		kDetourMiddle:     onArc(arcLayout(arcDetour), "ar"),
		kThetaMiddle:      {"ra a rb b ax x bx ay y by", "ab xy rx ry", 4},
		kDetourOpposite:   {"ra a rb b rc c ca bc ax x bx", "ab rx", 2},
		kWheelHub:         {"ra a rb b rc c ca bc rd d da bd", "ab cd", 4},
		kClique5:          {"ra a rb b ba rc c ca cb rd d da db dc", "", 24},
	}
}

// The histograms that belong to an arc from r to a.
const (
	arcStepR    = iota // r-b
	arcStepA           // a-b
	arcTriangle        // r-b-a
	arcPathR           // r-b-x
	arcPathA           // a-b-x
	arcLoopR           // a triangle at r
	arcLoopA           // a triangle at a
	arcCherryA         // x-a-y
	arcBook            // two triangles on the arc
	arcTailed          // a triangle on the arc, with a tail at its apex
	arcDiamondR        // a triangle on the arc, and one on its side from r
	arcDiamondA        // a triangle on the arc, and one on its side from a
	arcSquare          // r-b-x-a
	arcClique          // a 4-clique on the arc
	arcDetour          // a-x, and an edge whose ends are both joined to r and to x
	arcHistograms
)

// arcLayout returns the layout of an arc's histogram, with the ports r and a.
func arcLayout(histogram int) signatureLayout {
	return [arcHistograms]signatureLayout{
		arcStepR:    stepLayout,
		arcStepA:    {"ab b", "", 1},
		arcTriangle: wedgeLayout,
		arcPathR:    {"rb b bx x", "", 1},
		arcPathA:    {"ab b bx x", "", 1},
		arcLoopR:    {"rb b rc c cb", "", 2},
		arcLoopA:    {"ab b ac c cb", "", 2},
		arcCherryA:  {"ax x ay y", "xy", 2},
		arcBook:     {"rb b ba rc c ca", "bc", 2},
		arcTailed:   {"rb b ba bx x", "", 1},
		arcDiamondR: {"rb b ba rc c cb", "", 1},
		arcDiamondA: {"rb b ba ax x xb", "", 1},
		arcSquare:   {"ax x rb b bx", "ab rx", 1},
		arcClique:   {"ab b rb rc c cb ca", "", 2},
		arcDetour:   {"ax x rb b bx rc c cx cb", "rx", 4},
	}[histogram]
}

// A method is a way to compute a kernel from the histograms p and q.
type method int

const (
	byLoop         method = iota
	byPendant             // the sum over r's arcs of the neighbour's kernel p
	byProduct             // of the root's kernels p and q
	bySubsets             // of q of the root's neighbours
	byArcProduct          // of the arc histograms p and q
	byArcSubsets          // of q of what the arc histogram p counts
	byArcHistogram        // p itself
)

// A recipe says what a kernel counts and how.
type recipe struct {
	signatureLayout
	method method
	p, q   int
}

func arcProduct(p, q int) recipe {
	return recipe{onArc(arcLayout(p), "ra").graft(arcLayout(q), "ra"), byArcProduct, p, q}
}

func arcSubsets(p, k int) recipe {
	return recipe{signatureLayout{"ra a", "", 1}.graftSet(arcLayout(p), "ra", k), byArcSubsets, p, k}
}

// composeKernels returns a kernel for every connected shape with one root, up
// to an order. A shape falls apart at its root (a product), or at the root's
// only neighbour (hanging), or at the two ends of an arc from the root (an arc
// product), or else it has a loop of its own.
func composeKernels(top int) []recipe {
	var all []recipe
	for _, l := range loopedLayouts() {
		all = append(all, recipe{signatureLayout: l})
	}
	if top == 5 {
		for _, q := range []int{arcBook, arcTailed, arcDiamondR, arcDiamondA, arcSquare, arcClique} {
			all = append(all, arcProduct(arcStepA, q))
		}
		for _, q := range []int{arcPathA, arcLoopA, arcCherryA, arcDiamondR, arcDiamondA, arcSquare, arcClique} {
			all = append(all, arcProduct(arcTriangle, q))
		}
		all = append(all, arcSubsets(arcTriangle, 3))
	}
	var whole [6][]int // by order, the kernels that do not fall apart at the root
	product := func(p, q int) {
		all = append(all, recipe{all[p].graft(all[q].signatureLayout, "r"), byProduct, p, q})
	}
	for order := 3; order <= top; order++ {
		for p, r := range all {
			if r.order() == order-1 {
				all = append(all, recipe{onArc(r.signatureLayout, "a"), byPendant, p, 0})
			}
		}
		for p, r := range all {
			if r.order() == order {
				whole[order] = append(whole[order], p)
			}
		}
		star := func(leaves int) int {
			for p, r := range all {
				if r.method == bySubsets && r.q == leaves {
					return p
				}
			}
			return kStep
		}
		for part := 3; part < order; part++ {
			for _, p := range whole[part] {
				product(p, star(order-part))
			}
		}
		if order == 5 {
			for i, p := range whole[3] {
				for _, q := range whole[3][i:] {
					product(p, q)
				}
			}
		}
		all = append(all, recipe{all[kRoot].graftSet(stepLayout, "r", order-1), bySubsets, kStep, order - 1})
	}
	return all
}

// composeEdgeKernels returns a kernel for every connected shape of up to four
// vertices whose roots are r and its neighbour a.
func composeEdgeKernels() []recipe {
	all := []recipe{arcSubsets(arcStepR, 0)}
	for p := arcStepR; p <= arcTriangle; p++ {
		all = append(all, arcSubsets(p, 1), arcSubsets(p, 2))
		for q := arcStepR; q < p; q++ {
			all = append(all, arcProduct(p, q))
		}
	}
	for _, p := range []int{arcPathR, arcPathA, arcLoopR, arcLoopA, arcTailed, arcDiamondR, arcDiamondA, arcSquare, arcClique} {
		all = append(all, recipe{onArc(arcLayout(p), "ra"), byArcHistogram, p, 0})
	}
	return all
}
