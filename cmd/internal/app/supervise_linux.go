package app

import (
	"bufio"
	"encoding/json"
	"errors"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"syscall"
)

// stderrVariable gives a supervised process the descriptor of the user's standard error.
const stderrVariable = "ORBITCAT_SUPERVISED"

// supervise runs the program as a child of this process if there is a resource limit
// on memory, and returns its exit status. Otherwise, and in the child, done is false.
//
// When the system refuses Go's runtime some memory, the runtime prints a trace of every
// goroutine and exits. That cannot be recovered from, nor foreseen, as one large slice is
// enough to cause it. So the child's descriptor 2, where the runtime writes, is a pipe to
// the parent, which prints a plain message in place of such a trace. The child's own
// notices and progress go straight to the user, by another descriptor.
func supervise(program string) (status int, done bool) {
	l := resourceLimit()
	if fd, err := strconv.Atoi(os.Getenv(stderrVariable)); err == nil {
		supervisorPipe, os.Stderr = os.Stderr, os.NewFile(uintptr(fd), "/dev/stderr")
		return 0, false
	}
	if l.ulimit == "" {
		return 0, false
	}
	runtime.LockOSThread() // the child is killed when the thread that started it ends
	defer runtime.UnlockOSThread()
	child, output, err := startChild()
	if err != nil { // as where /proc is missing: the work may well fit all the same
		return 0, false
	}
	go forwardSignals(child.Process)
	if len(os.Args) > 1 && os.Args[1] == "worker" { // which ends with its caller, but can watch only this process
		go watchParent(os.Getppid())
	}
	last := listen(output, "the program cannot start in "+l.String())
	_ = child.Wait() // its state says how it ended
	for _, path := range last.temporaries {
		removeAbandoned(path)
	}
	ended, _ := child.ProcessState.Sys().(syscall.WaitStatus)
	if ended.ExitStatus() != statusDone && lacksMemory(last.trace) {
		printLine(program + ": " + last.outOfMemory)
		return statusFailed, true
	}
	_, _ = os.Stderr.WriteString(last.trace) // of a fault that is not about memory
	if ended.Signaled() {
		return statusSignal + int(ended.Signal()), true
	}
	return ended.ExitStatus(), true
}

// startChild starts this program again, and returns what it writes to descriptor 2.
// The child also inherits the other open descriptors, as paths in /dev/fd need.
func startChild() (*exec.Cmd, io.Reader, error) {
	path, err := os.Executable()
	if err != nil {
		return nil, nil, err
	}
	stderr, err := syscall.Dup(syscall.Stderr)
	if err != nil {
		return nil, nil, err
	}
	const oneArena = "MALLOC_ARENA_MAX=1" // a build that links the C library would set 64 MB aside for each thread
	child := &exec.Cmd{Path: path, Args: os.Args, Stdin: os.Stdin, Stdout: os.Stdout,
		Env:         append(os.Environ(), oneArena, stderrVariable+"="+strconv.Itoa(stderr)),
		SysProcAttr: &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}}
	output, err := child.StderrPipe()
	if err == nil {
		err = child.Start()
	}
	return child, output, errors.Join(err, syscall.Close(stderr))
}

func forwardSignals(child *os.Process) {
	notifyOfStop()
	signal.Notify(signals, syscall.SIGQUIT)
	for s := range signals {
		_ = child.Signal(s) // it may have ended
	}
}

// lastWords is what a child has left on its descriptor 2.
type lastWords struct {
	outOfMemory string
	temporaries []string
	trace       string
}

// listen reads a child's notes and the runtime's output, until the child ends.
func listen(output io.Reader, outOfMemory string) lastWords {
	last := lastWords{outOfMemory: outOfMemory}
	var trace strings.Builder
	for lines := bufio.NewReader(output); ; {
		line, err := lines.ReadString('\n')
		line, text, isNote := strings.Cut(line, noteMark)
		trace.WriteString(line)
		var n note
		if isNote && json.Unmarshal([]byte(text), &n) == nil {
			if n.Temporary != "" {
				last.temporaries = append(last.temporaries, n.Temporary)
			} else {
				last.outOfMemory = n.OutOfMemory
			}
		}
		if err != nil {
			last.trace = trace.String()
			return last
		}
	}
}

// lacksMemory reports whether a trace is the runtime's for memory that it was refused.
// A new thread needs memory too, for its stack. The garbage collector does not check
// all that it is refused, and then faults; a fault of our own code would be a panic.
func lacksMemory(trace string) bool {
	const refusal = `(?m)^(fatal error|runtime(/cgo)?): .*(out of memory|cannot allocate|failed to reserve|cannot map pages|failed to create new OS thread|pthread_create failed)|^SIGSEGV: `
	return regexp.MustCompile(refusal).MatchString(trace)
}
