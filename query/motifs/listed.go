package motifs

import (
	"errors"
	"fmt"
	"math/big"

	"orbitcat/catalogue"
	"orbitcat/query"
)

// Listed returns the rows that a numbering serves, in rows' own memory. A graphlet
// of the host that a sparse catalogue lacks is an error; one that only random
// hosts have stays, though it has no number. With opts.SkipUnlisted both are left
// out, and opts.Notice hears of it.
func Listed(rows []Row, numbers *query.Numbers, opts query.Options) ([]Row, error) {
	if opts.Catalogue == nil || !opts.Catalogue.Sparse() {
		return rows, nil
	}
	listed, skipped := rows[:0], new(big.Int)
	for _, row := range rows {
		_, err := numbers.Number(row.Form)
		switch unlisted := errors.Is(err, catalogue.ErrNotFound); {
		case unlisted && opts.SkipUnlisted:
			skipped.Add(skipped, row.Count)
		case err == nil || unlisted && row.Count.Sign() == 0:
			listed = append(listed, row)
		default:
			return nil, err
		}
	}
	if len(listed) < len(rows) && opts.Notice != nil {
		opts.Notice(fmt.Sprintf("left out the graphlets that the catalogue lacks: %d, with %v occurrences in the host", len(rows)-len(listed), skipped))
	}
	return listed, nil
}
