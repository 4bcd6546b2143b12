package order6

import "orbitcat/query/internal/engine/tally"

// Engine describes the engine to the planner.
var Engine = tally.Engine{Name: "order6", Takes: Accepts, Price: price, Prepare: Prepare}
