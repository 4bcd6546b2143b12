package main

import (
	"cmp"
	"fmt"
	"iter"
	"maps"
	"math/big"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"orbitcat/catalogue/graphlet"
	"orbitcat/cmd/internal/app"
	"orbitcat/query"
	"orbitcat/query/draw"
	"orbitcat/query/host"
)

// A selection chooses the pictures of draw's sheet.
type selection struct {
	c      *cli.Context
	opts   query.Options
	host   *host.Graph // the first of the graphs; nil without GRAPH
	graphs []*host.Graph
	ids    []uint64
	forms  []graphlet.Form
	sheet  draw.Sheet
}

func (s *selection) noun() string {
	return [...]string{"graphlets", "orbits", "edge orbits"}[s.sheet.Kind]
}

func (s *selection) sparse() bool { return s.opts.Catalogue != nil && s.opts.Catalogue.Sparse() }

// tooMany refuses a sheet of n pictures.
func (s *selection) tooMany(n any) error {
	flags := "--id (as in --id 0-99) or --form, or a smaller type with -n, -v and -e"
	if s.host != nil {
		flags = "--top, --vertex, --id or --form"
	} else if s.sparse() {
		flags = "--id (as in --id 0-99) or --form, or a lower order with -n"
	}
	return app.Usagef("a sheet holds at most %d pictures, and this one would have %v %s: choose some with %s", draw.MaxPictures, n, s.noun(), flags)
}

// parseChoices reads --id and --form.
func (s *selection) parseChoices() error {
	for _, list := range s.c.StringSlice("id") {
		for item := range strings.SplitSeq(list, ",") {
			from, to, isRange := strings.Cut(strings.TrimSpace(item), "-")
			if !isRange {
				to = from
			}
			first, errFirst := strconv.ParseUint(from, 10, 63)
			last, errLast := strconv.ParseUint(to, 10, 63)
			if errFirst != nil || errLast != nil || last < first {
				return app.Usagef("--id is %q, but must be numbers from 0 and ascending ranges, as in 3,7,20-29", list)
			}
			if n := uint64(len(s.ids)) + last - first + 1; n > draw.MaxPictures {
				return s.tooMany(n)
			}
			for id := first; id <= last; id++ {
				s.ids = append(s.ids, id)
			}
		}
	}
	for _, text := range s.c.StringSlice("form") {
		f, err := graphlet.ParseForm(text)
		if err != nil {
			return app.Usagef("--form: %v", err)
		}
		s.forms = append(s.forms, f)
	}
	return nil
}

// pick fills the sheet with the chosen forms, or else those of the host, or
// else all of the type.
func (s *selection) pick() error {
	t := s.sheet.Type
	chosen := len(s.ids)+len(s.forms) > 0
	s.sheet.Title = s.title(chosen)
	if !chosen && s.host != nil {
		return s.pickOccurring()
	}
	if !chosen {
		// The size is known without a catalogue, which could take long to build.
		size := new(big.Int)
		for _, order := range s.orders() {
			t.Order = order
			size.Add(size, t.Size(s.sheet.Kind, s.opts.Scope))
		}
		if s.sparse() {
			size.SetUint64(s.opts.Catalogue.Len(s.sheet.Kind, t.Order, s.opts.Scope))
		}
		if size.Cmp(big.NewInt(draw.MaxPictures)) > 0 {
			return s.tooMany(size)
		}
		for id := range size.Uint64() {
			s.ids = append(s.ids, id)
		}
	}
	numbers, err := query.OpenNumbers(s.c.Context, s.sheet.Type, s.opts)
	if err != nil {
		return err
	}
	defer func() { _ = numbers.Close() }() // it has only been read from
	for _, id := range s.ids {
		f, err := numbers.Form(s.orderOf(id), id)
		if err == nil {
			err = s.add(numbers, f, "")
		}
		if err != nil {
			return err
		}
	}
	for _, f := range s.forms {
		if err := s.add(numbers, f, ""); err != nil {
			return err
		}
	}
	return nil
}

func (s *selection) title(chosen bool) string {
	var title string
	switch {
	case s.opts.Numbering == query.ORCA:
		title = fmt.Sprintf("ORCA's %s up to order %d", s.noun(), s.opts.Order)
	case s.sparse():
		title = fmt.Sprintf("Connected %s of order %d from %s", s.noun(), s.opts.Order, filepath.Base(s.c.String("catalogue")))
	case s.opts.Scope == graphlet.All:
		title = fmt.Sprintf("Connected and disconnected %s of type %v", s.noun(), s.sheet.Type)
	default:
		title = fmt.Sprintf("Connected %s of type %v", s.noun(), s.sheet.Type)
	}
	switch {
	case s.c.IsSet("vertex"):
		return title + ", at " + s.c.String("vertex")
	case len(s.graphs) > 1 && !chosen:
		return fmt.Sprintf("%s, in %d graphs", title, len(s.graphs))
	case s.host != nil && !chosen && s.c.Args().First() != "-":
		return title + ", in " + filepath.Base(s.c.Args().First())
	}
	return title
}

// orders returns the orders that share the numbers: in ORCA's numbering they run on.
func (s *selection) orders() []int {
	orders := []int{s.opts.Order}
	for order := s.opts.Order - 1; s.opts.Numbering == query.ORCA && order > max(1, int(s.sheet.Kind)); order-- {
		orders = slices.Insert(orders, 0, order)
	}
	return orders
}

// orderOf returns the order of the form with a number, or the last order if there is none.
func (s *selection) orderOf(id uint64) int {
	t, orders := s.sheet.Type, s.orders()
	for _, t.Order = range orders[:len(orders)-1] {
		size := t.Size(s.sheet.Kind, s.opts.Scope).Uint64()
		if id < size {
			return t.Order
		}
		id -= size
	}
	return s.opts.Order
}

// add puts a form on the sheet, under its number or else as it is written.
func (s *selection) add(numbers *query.Numbers, f graphlet.Form, note string) error {
	printed, err := numbers.Printed(f)
	if err != nil {
		return err
	}
	pic := draw.Picture{Form: printed, Caption: note, Note: printed.String()}
	if !numbers.ByForm() {
		if s.opts.Scope == graphlet.Connected && !f.Connected(s.sheet.Type.Directed) {
			return fmt.Errorf("the form %v is not connected: add --disconnected", f)
		}
		number, err := numbers.Number(f)
		if err != nil {
			return err
		}
		pic.Caption, pic.Note = strconv.FormatUint(number, 10), note
	}
	s.sheet.Pictures = append(s.sheet.Pictures, pic)
	return nil
}

// pickOccurring draws the forms that occur in the graphs, the most frequent
// first. An orbit's count is the sum over the roots.
func (s *selection) pickOccurring() error {
	if s.c.IsSet("vertex") {
		s.opts.Vertices = []string{s.c.String("vertex")}
	}
	left, err := app.MemoryOf(s.c).Left()
	if err != nil {
		return err
	}
	s.opts.Memory = left / 2 // the rest is for the totals
	progress := app.NewProgress(s.c, "counting")
	defer progress.Close()
	s.opts.Progress = progress.SetStage
	run, err := query.Start(s.c.Context, s.graphs, s.opts)
	if err != nil {
		return err
	}
	defer func() { _ = run.Close() }() // it has only been read from
	all, err := sumByForm(run.Rows(s.c.Context))
	if err != nil {
		return err
	}
	slices.SortFunc(all, func(a, b *formTotal) int { return cmp.Or(b.count.Cmp(&a.count), slices.Compare(a.form, b.form)) })
	if top := s.c.Int("top"); top > 0 && top < len(all) {
		s.sheet.Title += fmt.Sprintf(": the top %d of %d", top, len(all))
		all = all[:top]
	}
	if len(all) > draw.MaxPictures {
		return s.tooMany(len(all))
	}
	if len(all) == 0 {
		app.Noticef(s.c, "no %s of order %d occur, so the sheet is empty", s.noun(), s.opts.Order)
	}
	for _, total := range all {
		if err := s.add(run.Numbers(), total.form, "count "+total.count.String()); err != nil {
			return err
		}
	}
	return nil
}

type formTotal struct {
	form  graphlet.Form
	count big.Int
}

func sumByForm(rows iter.Seq2[query.Row, error]) ([]*formTotal, error) {
	totals := map[string]*formTotal{}
	var key []byte
	for row, err := range rows {
		if err != nil {
			return nil, err
		}
		key = row.Form.Append(key[:0])
		total := totals[string(key)]
		if total == nil {
			total = &formTotal{form: row.Form}
			totals[string(key)] = total
		}
		total.count.Add(&total.count, row.Count.Big())
	}
	return slices.Collect(maps.Values(totals)), nil
}
