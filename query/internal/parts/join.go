package parts

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine"
	"orbitcat/query/internal/engine/disconnected"
	"orbitcat/query/internal/engine/schedule"
	"orbitcat/query/internal/engine/tally"
	"orbitcat/query/internal/stream"
)

// A Join holds all parts of a count.
type Join struct {
	files   []*file // by part
	kind    graphlet.Kind
	roots   stream.Roots
	graphOf map[*host.Graph]int

	// The blocks of entries, by root and then by part. Each graph has a place before
	// its roots for its blocks of cells.
	blocks []block
	ends   []int // by place: where its blocks end
	first  []int // by graph: the place of its cells
}

// Open checks that the files are the parts of a plan, each once, and that none is damaged.
// The caller must close the join.
func Open(paths []string, plan *stream.Request) (_ *Join, err error) {
	j := &Join{files: make([]*file, len(paths)), kind: plan.Forms.Kind, roots: plan.Roots, graphOf: make(map[*host.Graph]int, len(plan.Graphs))}
	defer func() {
		if err != nil {
			_ = j.Close() // the files were only read
		}
	}()
	errs := make([]error, len(paths))
	schedule.Tasks(plan.Forms.Threads, len(paths), func(i int) { j.files[i], errs[i] = openFile(paths[i]) })
	if err := errors.Join(errs...); err != nil {
		return nil, err
	}
	if err := j.checkFiles(fingerprintOf(plan)); err != nil {
		return nil, err
	}
	places := 0
	for graph, g := range plan.Graphs {
		j.graphOf[g.Combined()], j.first = graph, append(j.first, places)
		places += 1 + len(plan.Roots.Of(graph))
	}
	return j, j.gatherBlocks(places)
}

// Close closes the files. The join may be nil.
func (j *Join) Close() (err error) {
	if j == nil {
		return nil
	}
	for _, f := range j.files {
		if f != nil {
			err = errors.Join(err, f.Close())
		}
	}
	return err
}

// checkFiles also sorts the files by their parts.
func (j *Join) checkFiles(wanted fingerprint) error {
	if len(j.files) == 0 {
		return errors.New("no part is given")
	}
	for _, f := range j.files {
		if difference := f.Count.difference(wanted); difference != "" {
			return fmt.Errorf("%s is a part of another count: %s", f.Name(), difference)
		}
	}
	slices.SortStableFunc(j.files, func(a, b *file) int { return a.Part - b.Part })
	if odd, usual := oddOne(j.files, func(a, b *file) bool { return a.Parts == b.Parts }); odd != nil {
		return fmt.Errorf("%s is one of %d parts, but %s is one of %d", odd.Name(), odd.Parts, usual.Name(), usual.Parts)
	}
	const shown = 8
	var missing []string
	parts, next := j.files[0].Parts, 0
	for i := 0; i <= len(j.files); i++ {
		part := parts
		if i < len(j.files) {
			part = j.files[i].Part
		}
		if part < next {
			return fmt.Errorf("part %d/%d is given twice: as %s and as %s", part, parts, j.files[i-1].Name(), j.files[i].Name())
		}
		for ; next < part && len(missing) < shown; next++ {
			missing = append(missing, strconv.Itoa(next)+"/"+strconv.Itoa(parts))
		}
		next = part + 1
	}
	switch lacking := parts - len(j.files); {
	case lacking == 1:
		return fmt.Errorf("part %s is missing", missing[0])
	case lacking > shown:
		return fmt.Errorf("%d parts are missing: %s and others", lacking, strings.Join(missing, ", "))
	case lacking > 1:
		return fmt.Errorf("%d parts are missing: %s", lacking, strings.Join(missing, ", "))
	}
	if odd, usual := oddOne(j.files, func(a, b *file) bool { return maps.Equal(a.Divided, b.Divided) }); odd != nil {
		return unlike(odd, usual)
	}
	return nil
}

// oddOne returns a file that is unlike most, and one of those; or nil if all are alike.
func oddOne(files []*file, alike func(a, b *file) bool) (odd, usual *file) {
	lead := 0 // as in Boyer and Moore's vote
	for _, f := range files {
		switch {
		case lead == 0:
			usual, lead = f, 1
		case alike(f, usual):
			lead++
		default:
			lead--
		}
	}
	for _, f := range files {
		if !alike(f, usual) {
			return f, usual
		}
	}
	return nil, nil
}

func unlike(odd, usual *file) error {
	return fmt.Errorf("%s was counted by another method than %s, so they do not add up; "+
		"remove it, and count that part again with the same --memory and --threads", odd.Name(), usual.Name())
}

// gatherBlocks sorts the blocks of all files by their places.
func (j *Join) gatherBlocks(places int) error {
	j.ends = make([]int, places)
	each := func(visit func(end *int, b block)) error {
		for _, f := range j.files {
			err := f.eachBlock(func(graph, place int, b block) bool {
				valid := graph < len(j.first) && place < len(j.roots.Of(graph))
				if valid {
					visit(&j.ends[j.first[graph]+1+place], b)
				}
				return valid
			})
			if err != nil {
				return err
			}
		}
		return nil
	}
	if err := each(func(end *int, _ block) { *end++ }); err != nil {
		return err
	}
	total := 0
	for place, blocks := range j.ends {
		j.ends[place], total = total, total+blocks
	}
	j.blocks = make([]block, total)
	return each(func(end *int, b block) { j.blocks[*end], *end = b, *end+1 })
}

// appendBlocks appends the blocks at a graph's place, a list for each part that has some.
func (j *Join) appendBlocks(lists [][]block, graph, place int) [][]block {
	at, start := j.first[graph]+1+place, 0
	if at > 0 {
		start = j.ends[at-1]
	}
	for blocks := j.blocks[start:j.ends[at]]; len(blocks) > 0; {
		n := 1
		for n < len(blocks) && blocks[n].part == blocks[0].part {
			n++
		}
		lists, blocks = append(lists, blocks[:n]), blocks[n:]
	}
	return lists
}

// read returns a block's bytes, in the memory of buffer.
func (j *Join) read(buffer []byte, b block) ([]byte, error) {
	buffer = slices.Grow(buffer[:0], int(b.length))[:b.length]
	_, err := j.files[b.part].ReadAt(buffer, b.offset)
	if err != nil {
		err = j.files[b.part].damaged(err)
	}
	return buffer, err
}

// connected returns the job that the parts of a large graph do. The join derives the
// disconnected counts, as those of parts would not add up.
func connected(job tally.Job) tally.Job {
	if job.Scope == graphlet.All {
		job.Scope, job.MinOrder = graphlet.Connected, 2
	}
	return job
}

// Prepare is a tally.Prepare for the jobs of the plan.
func (j *Join) Prepare(ctx context.Context, job tally.Job) (tally.Counter, error) {
	graph, ok := j.graphOf[job.Host]
	if !ok {
		return nil, errors.New("the parts are not of this host")
	}
	if job.Kind != j.kind { // the totals that disconnected orbits need, at a lower order
		return engine.Prepare(ctx, job)
	}
	d, large := j.files[0].Divided[graph]
	if job.Scope == graphlet.All && large {
		return disconnected.Prepare(ctx, job, j.Prepare)
	}
	if !d.Tables {
		return newReplay(j, job, graph, d), nil
	}
	at := slices.IndexFunc(engine.Exact, func(e tally.Engine) bool { return e.Name == d.Name })
	if at < 0 {
		return nil, j.files[0].damaged(errMalformed)
	}
	e, t := &engine.Exact[at], newTables(j, graph, job.Threads)
	job.Part = &tally.Part{Joining: true, Store: t.add}
	counter, err := e.Prepare(ctx, job)
	if err == nil {
		err = t.finish()
	}
	return counter, err
}
