package app

import (
	"context"
	"fmt"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/urfave/cli/v2"
	"golang.org/x/term"
)

const (
	barDelay    = time.Second // work that is shorter shows nothing
	barInterval = 200 * time.Millisecond
	// Plain lines come after lineDelay, and then ever more seldom.
	lineDelay       = 10 * time.Second
	maxLineInterval = 10 * time.Minute
	// Work has overrun its forecast after overrunFactor times that, plus overrunGrace.
	overrunFactor, overrunGrace = 2, 5 * time.Second
)

// A Progress shows how far long work has come: as a bar if standard error is
// a terminal, and otherwise as occasional lines. It is safe for concurrent use.
type Progress struct {
	mu       sync.Mutex
	timer    *time.Timer // nil if quiet or closed
	terminal bool
	interval time.Duration
	stage    stage
	began    time.Time
	lines    bool // some have been printed
	notice   func(string)
	overrun  *time.Timer // says that the work has outlasted its forecast; or nil
}

// A stage is a stretch of work whose steps take about equally long.
type stage struct {
	label       string
	start       time.Time
	first       int64 // what was done at the start, as in a resumed build
	done, total int64
	expected    float64 // seconds, or 0
}

// NewProgress starts to show the progress of work that label names, such as
// "building". The caller must close it.
func NewProgress(c *cli.Context, label string) *Progress {
	p := &Progress{stage: stage{label: label, start: time.Now()}, began: time.Now(), notice: Notifier(c)}
	if Quiet(c) {
		return p
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.terminal = serving.Load() == nil && term.IsTerminal(int(os.Stderr.Fd()))
	p.interval = lineDelay
	if p.terminal {
		p.interval = barDelay
	}
	p.timer = time.AfterFunc(p.interval, p.show)
	context.AfterFunc(c.Context, p.Close) // Ctrl-C leaves no bar behind
	return p
}

// Set records that done of total steps are done. The time left is estimated
// from the pace since the first call with this total.
func (p *Progress) Set(done, total int64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.stage.advance(p.stage.label, done, total)
}

// SetStage is like Set, for work that has several labelled stages.
func (p *Progress) SetStage(label string, done, total int64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.stage.advance(label, done, total)
}

// Expect gives an estimate of the seconds that all the work takes. The time left
// starts from it, and goes over to the pace of the work as that becomes known. If the
// work takes much longer than the estimate, a notice says so.
func (p *Progress) Expect(seconds float64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.stage.expected = seconds
	if p.timer == nil {
		return
	}
	if p.overrun != nil {
		p.overrun.Stop()
	}
	const year = 365 * 24 * 3600
	allowed := time.Duration(overrunFactor*min(seconds, year)*float64(time.Second)) + overrunGrace
	p.overrun = time.AfterFunc(allowed-time.Since(p.began), func() {
		p.mu.Lock()
		defer p.mu.Unlock()
		if p.timer != nil {
			p.notice(fmt.Sprintf("this is taking longer than the %s that were forecast; it is at %s", Duration(seconds), p.stage.status(time.Now())))
		}
	})
}

// Close removes the bar, or ends the lines with one that says 100% if the work is
// done. It may be called more than once.
func (p *Progress) Close() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.timer != nil {
		p.timer.Stop()
		p.timer = nil
		if p.overrun != nil {
			p.overrun.Stop()
		}
		drawBar("")
		if p.lines && p.stage.total > 0 && p.stage.done >= p.stage.total {
			remark(tagProgress, p.stage.label+": 100% after "+Duration(time.Since(p.began).Seconds()))
		}
	}
}

func (p *Progress) show() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.timer == nil {
		return
	}
	if p.terminal {
		width, _, err := term.GetSize(int(os.Stderr.Fd()))
		if err != nil || width < 1 {
			width = 80
		}
		drawBar(p.stage.bar(time.Now(), width-1))
		p.interval = barInterval
	} else {
		remark(tagProgress, p.stage.label+": "+p.stage.status(time.Now()))
		p.lines = true
		p.interval = min(p.interval*3/2, maxLineInterval)
	}
	p.timer.Reset(p.interval)
}

func (s *stage) advance(label string, done, total int64) {
	// Reports from several threads may come a little out of order; a long
	// step back is a new stage.
	if label == s.label && s.total == 0 && s.expected > 0 {
		s.total = total // the work has been under way without a word
	} else if label != s.label || total != s.total || done < s.done/2 {
		*s = stage{label: label, start: time.Now(), first: done, total: total, expected: s.expected}
	}
	s.done = max(s.done, done)
}

func (s stage) fraction() float64 {
	if s.total <= 0 {
		return 0
	}
	return min(0.99, float64(s.done)/float64(s.total))
}

func (s stage) status(now time.Time) string {
	text := fmt.Sprintf("%d%%", int(100*s.fraction()))
	spent, share := now.Sub(s.start).Seconds(), float64(s.done-s.first)/float64(max(1, s.total-s.first))
	var left float64
	if share > 0 {
		left = spent * (1 - share) / share
	}
	if s.expected > spent { // the pace counts fully from a tenth of the work on
		trust := min(1, 10*share)
		left = trust*left + (1-trust)*(s.expected-spent)
	}
	if left <= 0 {
		return text + " after " + Duration(spent)
	}
	return text + ", " + Duration(left) + " left"
}

func (s stage) bar(now time.Time, width int) string {
	const cells = 30
	full := int(cells * s.fraction())
	text := fmt.Sprintf("%s [%s%s] %s", s.label, strings.Repeat("#", full), strings.Repeat(".", cells-full), s.status(now))
	if len(text) > width {
		text = s.label + " " + s.status(now)
	}
	return text[:min(len(text), width)]
}

// Duration writes a number of seconds as a person would, such as "3 min 20 s".
func Duration(seconds float64) string {
	const minute, hour, day, year = 60, 3600, 24 * 3600, 365 * 24 * 3600
	switch s := int64(min(seconds, 2*year) + 0.5); {
	case s < minute:
		return fmt.Sprintf("%d s", max(s, 1))
	case s < hour:
		return fmt.Sprintf("%d min %d s", s/minute, s%minute)
	case s < 2*day:
		return fmt.Sprintf("%d h %d min", s/hour, s%hour/minute)
	case s < 2*year:
		return fmt.Sprintf("%d days", s/day)
	default:
		return fmt.Sprintf("%.3g years", seconds/year)
	}
}
