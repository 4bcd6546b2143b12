package app

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/urfave/cli/v2"
)

// A worker that holds more than retireBytes after a command ends, which gives all its
// memory back. After commands shorter than briefCommand, it looks only once in briefCommands.
const (
	retireBytes   = 96 << 20
	briefCommand  = 5 * time.Millisecond
	briefCommands = 256
)

// serving is the worker that this process is, or nil.
var serving atomic.Pointer[worker]

// A worker runs one command after another for the Python package, which thereby saves
// the start of a process for each call. It is the hidden subcommand "worker".
//
// It ends after a command that failed or was large, so that the next starts afresh. It
// also ends with its input, and with the process that started it.
type worker struct {
	*conversation
	program   Program
	busy      atomic.Bool
	line      string              // the current command's arguments
	shortcuts map[string]shortcut // by line
}

// serve is the subcommand "worker".
func (p Program) serve(ctx context.Context) error {
	w := &worker{conversation: newConversation(os.Stdin, os.Stdout), program: p, shortcuts: make(map[string]shortcut)}
	// The parent is noted before the greeting, which fails if it has gone already.
	go watchParent(os.Getppid())
	if err := w.send(tagReady, nil); err != nil {
		return err
	}
	serving.Store(w)
	os.Stdout = os.Stderr // nothing else may write into the conversation
	for served := 1; ; served++ {
		request, err := w.nextRequest()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		start := time.Now()
		w.busy.Store(true)
		succeeded := w.answer(ctx, request)
		w.busy.Store(false)
		switch {
		case ctx.Err() != nil:
			return ctx.Err()
		case !succeeded:
			return nil // the caller has been told
		case (time.Since(start) > briefCommand || served%briefCommands == 0) && Resident() > retireBytes:
			return w.send(tagLast, nil)
		}
		if err := w.send(tagDone, nil); err != nil {
			return err
		}
	}
}

// answer runs one command and reports whether it succeeded. If not, it tells the caller why.
func (w *worker) answer(ctx context.Context, request string) bool {
	folder, line, _ := strings.Cut(request, "\x00")
	w.line = line
	if w.takeShortcut(ctx) {
		return w.skipInput() == nil
	}
	args := strings.Split(line, "\x00")
	p := w.program
	p.Commands = p.NewCommands()
	err := inFolder(folder, func() error { return p.runOnce(ctx, args) })
	if err == nil {
		err = w.skipInput()
	}
	if err != nil && ctx.Err() == nil {
		w.fail(p.command(args[0]), err.Error())
	}
	return err == nil
}

// runOnce runs a command, and undoes what that did to the process.
func (p Program) runOnce(ctx context.Context, args []string) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	defer forgetFiles()
	return p.run(ctx, args)
}

// inFolder does work in the caller's working folder, if it has one, and then leaves
// that, as Windows cannot remove a folder that a process is in.
func inFolder(folder string, work func() error) error {
	if folder == "" {
		return work()
	}
	if err := os.Chdir(folder); err != nil {
		return err
	}
	defer func() { _ = os.Chdir(filepath.VolumeName(folder) + string(filepath.Separator)) }() // staying does no other harm
	return work()
}

// fail sends a command's error, with the keywords that it names.
func (w *worker) fail(cmd *cli.Command, message string) {
	failure := struct {
		Text     string
		Keywords []string
	}{Text: Spell(cmd, message, Python), Keywords: []string{}}
	for _, part := range Parts(cmd, message) {
		if part.Option != nil {
			failure.Keywords = append(failure.Keywords, part.Option.Keyword)
		}
	}
	content, _ := json.Marshal(failure) // strings cannot fail
	_ = w.send(tagFailure, content)     // there is nobody else to tell
}

// reportFatal gives the reason why the process is about to exit in the middle of a command.
func reportFatal(program string, cmd *cli.Command, message string) {
	if w := serving.Load(); w != nil {
		w.fail(cmd, message)
		return
	}
	printLine(program + ": " + respell(cmd, message))
}

// ignores reports whether a signal is none of the worker's business: Ctrl-C at a
// terminal reaches it even while Python is doing something else.
func (w *worker) ignores(received os.Signal) bool {
	return w != nil && received == os.Interrupt && !w.busy.Load()
}

// watchParent stops the program, as a signal would, when its parent process has ended.
func watchParent(parent int) {
	if runtime.GOOS == "windows" { // where any process can be waited for, and an orphan keeps its parent's number
		process, err := os.FindProcess(parent)
		if err == nil {
			_, err = process.Wait()
		}
		if err != nil {
			return
		}
	} else {
		for os.Getppid() == parent {
			time.Sleep(250 * time.Millisecond)
		}
	}
	signals <- syscall.SIGHUP
}

// Stdin returns what a command reads as the file "-".
func Stdin() io.Reader {
	if w := serving.Load(); w != nil {
		return w
	}
	return os.Stdin
}

// Stdout returns what a command writes as the file "-".
func Stdout() io.Writer {
	if w := serving.Load(); w != nil {
		return w
	}
	return os.Stdout
}
