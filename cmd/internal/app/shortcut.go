package app

import (
	"bytes"
	"context"
	"io"
	"time"

	"github.com/urfave/cli/v2"
)

const (
	maxShortcuts = 16
	// A shortcut has no progress, no memory budget and one thread. So it gets only a small
	// input, and if it takes longer than shortcutTime the whole command runs after all.
	shortcutBytes = 32 << 10
	shortcutTime  = 100 * time.Millisecond
)

// A Shortcut does for a new standard input what a command line has done before, without
// reading that line again. Reading it takes far longer than a count in a small graph.
type Shortcut interface {
	// Run returns the command's notices and summary. If it fails, it must have written
	// nothing: the whole command then runs, and reports any error in its own way.
	Run(ctx context.Context, in io.Reader, out io.Writer) (notices []string, summary string, err error)
	Close() error
}

// A shortcut is a Shortcut with the command that it stands for.
type shortcut struct {
	Shortcut
	command *cli.Command
	quiet   bool
}

// InWorker reports whether the command runs in a worker, which can use a Shortcut.
func InWorker() bool { return serving.Load() != nil }

// OfferShortcut has the worker use s when the current command line comes again. That
// line must name no file.
func OfferShortcut(c *cli.Context, s Shortcut) {
	w := serving.Load()
	for line := range w.shortcuts {
		if line == w.line || len(w.shortcuts) >= maxShortcuts {
			w.dropShortcut(line)
		}
	}
	w.shortcuts[w.line] = shortcut{s, c.Command, Quiet(c)}
}

func (w *worker) dropShortcut(line string) {
	_ = w.shortcuts[line].Close() // it has only read
	delete(w.shortcuts, line)
}

// takeShortcut answers the current command by its shortcut, and reports whether it could.
func (w *worker) takeShortcut(ctx context.Context) bool {
	s, ok := w.shortcuts[w.line]
	if !ok {
		return false
	}
	input, ok := w.peekInput(shortcutBytes)
	if !ok {
		return false
	}
	ctx, cancel := context.WithTimeout(ctx, shortcutTime)
	defer cancel()
	notices, summary, err := s.Run(ctx, bytes.NewReader(input), w)
	if err != nil {
		w.dropShortcut(w.line)
		return false
	}
	if !s.quiet {
		for _, notice := range notices {
			w.queue(tagNotice, Spell(s.command, notice, Python))
		}
		w.queue(tagSummary, summary)
	}
	return true
}
