package app

import (
	"fmt"
	"os"
	"strings"
	"sync"

	"github.com/urfave/cli/v2"
)

// console keeps notices and the progress bar from garbling each other.
var console struct {
	sync.Mutex
	bar int // the width of the bar on the last line of standard error
}

// Quiet reports whether --quiet was given.
func Quiet(c *cli.Context) bool { return c.Bool("quiet") }

// Noticef prints a line on standard error, unless --quiet was given.
func Noticef(c *cli.Context, format string, args ...any) {
	Notifier(c)(fmt.Sprintf(format, args...))
}

// Summaryf is Noticef for a line that says what was read, found or written, and so
// warns of nothing.
func Summaryf(c *cli.Context, format string, args ...any) {
	if !Quiet(c) {
		remark(tagSummary, respell(c.Command, fmt.Sprintf(format, args...)))
	}
}

// Notifier returns a function that prints a line on standard error, unless
// --quiet was given. It is safe for concurrent use.
func Notifier(c *cli.Context) func(string) {
	if Quiet(c) {
		return func(string) {}
	}
	return func(line string) { remark(tagNotice, respell(c.Command, line)) }
}

// remark prints a line, or in a worker sends it as a message with the tag.
func remark(tag byte, line string) {
	if w := serving.Load(); w != nil {
		_ = w.send(tag, appendHarmless(nil, []byte(line))) // the output will meet the same failure
		return
	}
	printLine(line)
}

func printLine(line string) {
	console.Lock()
	defer console.Unlock()
	_, _ = os.Stderr.WriteString(eraseBar() + string(appendHarmless(nil, []byte(line))) + "\n") // there is nowhere to report a failure
}

// drawBar replaces the bar, or removes it if text is empty.
func drawBar(text string) {
	console.Lock()
	defer console.Unlock()
	if erase := eraseBar(); erase+text != "" {
		_, _ = os.Stderr.WriteString(erase + text) // there is nowhere to report a failure
	}
	console.bar = len(text)
}

// eraseBar returns the text that blanks the bar. It has no escape sequences,
// which not every console knows.
func eraseBar() string {
	if console.bar == 0 {
		return ""
	}
	blanks := strings.Repeat(" ", console.bar)
	console.bar = 0
	return "\r" + blanks + "\r"
}
