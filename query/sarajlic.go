package query

import "orbitcat/query/internal/numbering"

// Sarajlic uses the 129 orbits and 40 graphlets of Sarajlić and others (2016).
const Sarajlic = Numbering(numbering.Sarajlic)
