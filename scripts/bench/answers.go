package main

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A matrix has a row of orbit counts for each vertex.
type matrix [][]uint64

// readMatrix reads rows of counts, below our header of a count per vertex if there is one.
func readMatrix(path string) (m matrix, err error) {
	err = eachLine(path, func(fields []string) error {
		if fields[0] == "vertex" {
			return nil
		}
		row, err := parseRow(fields)
		m = append(m, row)
		return err
	})
	return m, err
}

func parseRow(fields []string) (row []uint64, err error) {
	row = make([]uint64, len(fields))
	for i, field := range fields {
		if row[i], err = strconv.ParseUint(field, 10, 64); err != nil {
			return nil, err
		}
	}
	return row, nil
}

func sameRows(ours, theirs matrix) error {
	if len(ours) != len(theirs) || len(ours) == 0 {
		return fmt.Errorf("we have %d rows, they have %d", len(ours), len(theirs))
	}
	for v := range ours {
		if !slices.Equal(ours[v], theirs[v]) {
			return fmt.Errorf("row %d: we have %v, they have %v", v, ours[v], theirs[v])
		}
	}
	return nil
}

// agreesWithEVOKE compares non-induced counts, vertex by vertex.
func agreesWithEVOKE(nonInduced matrix, evoke *result) error {
	theirs, err := readMatrix(evoke.file(answerFile))
	if err != nil {
		return err
	}
	return sameRows(nonInduced, theirs)
}

func agreesWithSCOPE(nonInduced matrix, scope *result) error {
	return sameAsSCOPE(nonInduced, vertexOrbits, scope)
}

// sameAsSCOPE compares non-induced counts as sorted rows, because SCOPE
// renumbers the vertices and does not say how. It writes a file for each orbit.
func sameAsSCOPE(nonInduced matrix, orbits int, scope *result) error {
	theirs := make(matrix, len(nonInduced))
	for orbit := range orbits {
		column, err := readMatrix(scope.file(strconv.Itoa(orbit) + ".txt"))
		if err != nil {
			return err
		}
		if len(column) != len(theirs) {
			return fmt.Errorf("we have %d rows, they have %d", len(theirs), len(column))
		}
		for v := range theirs {
			theirs[v] = append(theirs[v], column[v]...)
		}
	}
	ours := slices.Clone(nonInduced)
	slices.SortFunc(ours, slices.Compare)
	slices.SortFunc(theirs, slices.Compare)
	return sameRows(ours, theirs)
}

// agreesWithFglt compares induced counts to the six digits that fglt prints.
func agreesWithFglt(induced matrix, fglt *result) error {
	orbits := []int{0, 1, 2, 3, 4, 5, 6, 7, 9, 10, 11, 8, 12, 13, 14} // of its columns from the third on
	v := -1                                                           // the header
	err := eachLine(fglt.file("freq_net.csv"), func(fields []string) error {
		if v++; v == 0 {
			return nil
		}
		if v > len(induced) || len(fields) != 2+len(orbits) || len(induced[v-1]) != len(orbits) {
			return fmt.Errorf("we have no row of this shape")
		}
		for i, orbit := range orbits {
			theirs, err := strconv.ParseFloat(fields[2+i], 64)
			if err != nil {
				return err
			}
			if ours := induced[v-1][orbit]; !near(float64(ours), theirs, 6) {
				return fmt.Errorf("orbit %d: we have %d, they have %g", orbit, ours, theirs)
			}
		}
		return nil
	})
	if err == nil && v != len(induced) {
		return fmt.Errorf("we have %d rows, they have %d", len(induced), v)
	}
	return err
}

// near reports whether printed can be exact rounded to so many digits.
func near(exact, printed, digits float64) bool {
	return math.Abs(exact-printed) <= exact*0.501*math.Pow(10, 1-digits)
}

// readCounts returns the non-zero entries in the count column of one of our
// tables, largest first.
func readCounts(path string) (counts []uint64, err error) {
	err = eachCount(path, func(count uint64) { counts = append(counts, count) })
	return descending(counts), err
}

// eachCount visits the non-zero entries of the count column. It finds the column
// from the right, since a form before it splits into many fields.
func eachCount(path string, visit func(uint64)) error {
	fromRight := 0
	return eachLine(path, func(fields []string) error {
		if fromRight == 0 {
			fromRight = len(fields) - slices.Index(fields, "count")
			return nil
		}
		if fromRight > len(fields) {
			return fmt.Errorf("no count in %q", fields)
		}
		count, err := strconv.ParseUint(fields[len(fields)-fromRight], 10, 64)
		if count > 0 {
			visit(count)
		}
		return err
	})
}

func descending[T uint64 | float64](values []T) []T {
	slices.Sort(values)
	slices.Reverse(values)
	return values
}

func sum(counts []uint64) (total uint64) {
	for _, count := range counts {
		total += count
	}
	return total
}

// agreesWithFaSE compares the graphlets' totals by rank, as FaSE has its own
// forms. It keeps each in 32 bits.
func agreesWithFaSE(totals []uint64, fase *result) error {
	var ours, theirs []uint64
	for _, count := range totals {
		ours = append(ours, uint64(uint32(count)))
	}
	err := eachLine(fase.file(answerFile), func(fields []string) error {
		if len(fields) != 3 || fields[2] != "occurrences" {
			return nil
		}
		count, err := strconv.ParseInt(fields[1], 10, 64)
		theirs = append(theirs, uint64(uint32(count)))
		return err
	})
	if err != nil {
		return err
	}
	return sameRows(matrix{descending(ours)}, matrix{descending(theirs)})
}

// agreesWithFANMOD compares the number of subgraphs exactly, and the graphlets'
// shares by rank, to the five digits that FANMOD prints.
func agreesWithFANMOD(totals []uint64, fanmod *result) error {
	var subgraphs uint64
	var shares []float64
	err := eachLine(fanmod.file(answerFile), func(fields []string) (err error) {
		if len(fields) > 3 && fields[1] == "subgraphs" {
			subgraphs, err = strconv.ParseUint(fields[0], 10, 64)
		} else if text, ok := strings.CutSuffix(fields[len(fields)-1], "%"); ok {
			var share float64
			share, err = strconv.ParseFloat(text, 64)
			shares = append(shares, share)
		}
		return err
	})
	if err != nil {
		return err
	}
	if subgraphs != sum(totals) || len(shares) != len(totals) {
		return fmt.Errorf("we have %d subgraphs of %d graphlets, they have %d of %d", sum(totals), len(totals), subgraphs, len(shares))
	}
	for rank, theirs := range descending(shares) {
		if ours := 100 * float64(totals[rank]) / float64(subgraphs); !near(ours, theirs, 5) {
			return fmt.Errorf("the graphlet of rank %d: we have %g%%, they have %g%%", rank, ours, theirs)
		}
	}
	return nil
}

// compare checks our answer against a peer's, if the peer gave one.
func compare[T any](b *bench, ours T, theirs *result, agrees func(T, *result) error) error {
	if !theirs.answered() {
		return nil
	}
	if err := agrees(ours, theirs); err != nil {
		return fmt.Errorf("%s disagrees: %w", theirs.name, err)
	}
	b.report.checked(theirs.name)
	return nil
}
