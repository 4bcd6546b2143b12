package main

import (
	"fmt"
	"path/filepath"
	"slices"
)

// earlier returns one of our commands as the release in -released would run it.
// It is not ok if there is no such release, or the command is not one of its programs.
func (b *bench) earlier(c command) (_ command, ok bool) {
	c.name, c.steps = c.name+", as released", slices.Clone(c.steps)
	for i, step := range c.steps {
		if b.released == "" || filepath.Dir(step[0]) != b.work {
			return c, false
		}
		c.steps[i] = append([]string{filepath.Join(b.released, filepath.Base(step[0]))}, step[1:]...)
		if _, err := fileSize(c.steps[i][0]); err != nil {
			return c, false
		}
	}
	return c, true
}

// race is runInTurn. With -released, the earlier release takes its turns too, and
// each of our commands must give its answer at no less than its speed.
func (b *bench) race(commands ...command) ([]*result, error) {
	all, places := slices.Clone(commands), []int{}
	for i, c := range commands {
		if c, ok := b.earlier(c); ok {
			all, places = append(all, c), append(places, i)
		}
	}
	results, err := b.runInTurn(all...)
	if err != nil {
		return nil, err
	}
	for i, place := range places {
		now, before := results[place], results[len(commands)+i]
		now.released = before
		b.report.figure(fmt.Sprintf("%s: time ÷ the release's", now.name), now.seconds()/before.seconds(), atMost(1.1, 1.05))
		if _, err := fileSize(before.file(answerFile)); err != nil { // it writes no file
			continue
		}
		if err := b.report.check("the release", sameBytes(now.file(answerFile), before.file(answerFile))); err != nil {
			return nil, err
		}
	}
	return results[:len(commands)], nil
}
