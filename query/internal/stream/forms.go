package stream

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/tally"
)

// ErrTooManyForms reports that more forms occur than Forms was allowed to hold.
var ErrTooManyForms = errors.New("too many forms occur")

// Forms returns the printed forms that occur, sorted by order and then by
// their entries. It counts everything once.
func (s *Source) Forms(ctx context.Context, limit int) ([]graphlet.Form, error) {
	// The forms may take half of the memory, beside an engine that seldom fills its own share.
	each := 2 * int64(100+4*graphlet.FormLen(s.request.Forms.Type.Order, s.request.Forms.Type.Directed))
	census := formCensus{room: int(s.request.Memory / each)}
	err := pass(ctx, s, formsPart, partsOfRoots, newFormsEncoder, func(forms []graphlet.Form) error {
		for _, f := range forms {
			census.add(f)
		}
		if census.len() > limit {
			return ErrTooManyForms
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	if census.halvings > 0 {
		return nil, &tally.Oversize{What: fmt.Sprintf("a matrix with a column for each of about %d forms", census.len()),
			Otherwise: "write a table (tsv or csv)", Shortage: tally.Shortage(max(each*int64(census.len())/10*11-s.request.Memory, 1))}
	}
	forms := make([]graphlet.Form, census.forms.Len())
	for i := range forms {
		forms[i] = census.forms.Form(int32(i))
	}
	slices.SortFunc(forms, CompareForms)
	return forms, nil
}

// newFormsEncoder returns an encoder that gives each form when its thread first meets it.
func newFormsEncoder() Encoder[graphlet.Form] {
	var seen Memo[bool]
	return func(dst []graphlet.Form, b *Batch) ([]graphlet.Form, error) {
		known := seen.For(b)
		for _, item := range b.Items {
			if !known[item.Pattern] {
				known[item.Pattern] = true
				dst = append(dst, slices.Clone(b.Form(item.Pattern)))
			}
		}
		return dst, nil
	}
}

// A formCensus holds distinct forms. When they outgrow its room, it keeps a random
// half, so that it can still tell how many there are.
type formCensus struct {
	forms    tally.Table
	room     int // 0 for no limit
	halvings int
}

func (c *formCensus) len() int { return c.forms.Len() << c.halvings }

func (c *formCensus) add(f graphlet.Form) {
	if c.halvings > 0 {
		var hash uint64
		for _, entry := range f {
			hash = (hash ^ hash>>31 + uint64(entry) + 1) * 0x9e3779b97f4a7c15
		}
		if hash>>(64-c.halvings) != 0 {
			return
		}
	}
	c.forms.Intern(f)
	if all := c.forms; c.room > 0 && all.Len() > c.room {
		c.forms, c.halvings = tally.Table{}, c.halvings+1
		for i := range all.Len() {
			c.add(all.Form(int32(i)))
		}
	}
}
