// Package app holds what catbuild and catquery share: the command line's
// conventions, exit statuses, notices, progress and safe output files.
package app

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"runtime/pprof"
	"strings"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/urfave/cli/v2"
)

// The exit statuses. A run that a signal stops has 128 plus the signal's number.
const (
	statusDone   = 0
	statusFailed = 1
	statusUsage  = 2
	statusSignal = 128
)

// grace is how long a command has to stop by itself after Ctrl-C.
const grace = 700 * time.Millisecond

// A Program is a set of subcommands.
//
// A subcommand's help is made of its Usage (one line), its UsageText (the
// synopsis, one a line, or else ArgsUsage), its Description (which ends with
// "Examples:" and indented commands) and its flags. Every subcommand is given
// --quiet and --threads, and every flag with "colour" in its name an alias
// with "color". Its context is cancelled by Ctrl-C.
type Program struct {
	Name        string
	Usage       string
	Description string
	Commands    []*cli.Command

	// NewCommands, if not nil, stands for Commands, and gives the program its worker.
	// A command keeps the values of its flags, so each run needs new ones.
	NewCommands func() []*cli.Command
}

// Main runs the program with the process's arguments, and exits. Called by the
// name orca, as through a link, it runs its subcommand of that name.
func Main(p Program) {
	args := os.Args[1:]
	if p.NewCommands != nil {
		p.Commands = p.NewCommands()
	}
	if name := strings.ToLower(filepath.Base(os.Args[0])); (name == "orca" || name == "orca.exe") && p.command("orca") != nil {
		args = append([]string{"orca"}, args...)
	}
	status, done := supervise(p.Name)
	if !done {
		status = p.main(args)
	}
	os.Exit(status)
}

func (p Program) main(args []string) int {
	ctx, received := watchSignals()
	var err error
	if p.NewCommands != nil && len(args) == 1 && args[0] == "worker" {
		err = p.serve(ctx)
	} else {
		err = p.run(ctx, args)
	}
	switch {
	case err == nil:
		return statusDone
	case received.Load() != 0:
		return statusSignal + int(received.Load())
	case closedPipe(err):
		return statusDone
	}
	name, _ := p.splitCommand(args)
	printLine(p.Name + ": " + respell(p.command(name), err.Error()))
	if !errors.As(err, new(usageError)) {
		return statusFailed
	}
	topic := p.Name
	if p.command(name) != nil {
		topic += " " + name
	}
	printLine(fmt.Sprintf("Run '%s --help' for usage.", topic))
	return statusUsage
}

func (p Program) run(ctx context.Context, args []string) error {
	p.Commands = append(p.Commands[:len(p.Commands):len(p.Commands)], completionCommand(&p), flagsCommand(&p))
	name, args := p.splitCommand(args)
	switch name {
	case "":
		return Usagef("a command is needed: %s", List(p.commandNames(), "or"))
	case "--version", "-version", "version":
		return printText(versionLine(p.Name))
	case "--help", "-help", "-h", "help":
		if len(args) == 0 {
			return printText(p.help())
		}
		name, args = args[0], []string{"--help"}
	}
	cmd := p.command(name)
	if cmd == nil && strings.HasPrefix(name, "-") {
		return Usagef("a command must come before %s; without one there are only --help and --version", name)
	} else if cmd == nil {
		return Usagef("unknown command %q%s", name, Suggest(name, append(p.commandNames(), "version", "help")))
	}
	addCommonFlags(cmd)
	args, err := flagsFirst(cmd.Flags, args)
	switch {
	case errors.Is(err, errHelp):
		return printText(p.commandHelp(cmd))
	case errors.Is(err, errVersion):
		return printText(versionLine(p.Name))
	case err != nil:
		return err
	}
	cmd.HideHelp = true
	cmd.OnUsageError = func(_ *cli.Context, err error, _ bool) error { return usageError{err} }
	action, flags := cmd.Action, cmd.Flags
	cmd.Flags = namedOnce(flags)
	cmd.Action = func(c *cli.Context) error {
		cmd.Flags = flags
		if err := useThreads(c); err != nil {
			return err
		}
		if err := protectFiles(c); err != nil {
			return err
		}
		if cmd.Hidden { // it does no work of its own
			return action(c)
		}
		return profiled(func() error { return withMemory(c, action) })
	}
	runner := &cli.App{
		Name: p.Name, Commands: []*cli.Command{cmd}, HideHelp: true, HideVersion: true,
		DisableSliceFlagSeparator: true, // a vertex's name may hold a comma
		ExitErrHandler:            func(*cli.Context, error) {},
	}
	return runner.RunContext(ctx, append([]string{p.Name, cmd.Name}, args...))
}

func (p Program) command(name string) *cli.Command {
	for _, cmd := range p.Commands {
		if cmd.HasName(name) {
			return cmd
		}
	}
	return nil
}

func (p Program) commandNames() []string {
	var names []string
	for _, cmd := range p.Commands {
		if !cmd.Hidden {
			names = append(names, cmd.Name)
		}
	}
	return names
}

// signals gets the signals that stop the program.
var signals = make(chan os.Signal, 2)

// watchSignals returns a context that Ctrl-C cancels, and the number of the
// signal once there has been one. A command that is slow to stop, or that waits
// for input, is ended from here.
func watchSignals() (context.Context, *atomic.Int32) {
	signal.Ignore(syscall.SIGPIPE) // so that a write returns the error, and temporary files are removed
	notifyOfStop()
	ctx, cancel := context.WithCancel(context.Background())
	received := new(atomic.Int32)
	go func() {
		first := <-signals
		for serving.Load().ignores(first) {
			first = <-signals
		}
		number, _ := first.(syscall.Signal)
		received.Store(int32(number))
		cancel()
		again := signals
		if supervised() { // one Ctrl-C comes twice: from the terminal and from the supervisor
			again = nil
		}
		select {
		case <-again:
		case <-time.After(grace):
		}
		removeTemporaries()
		os.Exit(statusSignal + int(number))
	}()
	return ctx, received
}

// notifyOfStop relays the signals that ask the process to stop.
func notifyOfStop() {
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // nohup has it ignored
		signal.Notify(signals, syscall.SIGHUP)
	}
}

// profiled runs work, writing a CPU profile to the file that
// ORBITCAT_CPUPROFILE names, if any.
func profiled(work func() error) error {
	path := os.Getenv("ORBITCAT_CPUPROFILE")
	if path == "" {
		return work()
	}
	f, err := Create(path)
	if err != nil {
		return err
	}
	defer f.Discard()
	if err := pprof.StartCPUProfile(f); err != nil {
		return err
	}
	err = work()
	pprof.StopCPUProfile()
	if errors.As(err, new(usageError)) { // the file may have turned out to be an input
		return err
	}
	return errors.Join(err, f.Commit())
}

func printText(text string) error {
	_, err := io.WriteString(Stdout(), text)
	return err
}
