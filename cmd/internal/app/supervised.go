package app

import (
	"encoding/json"
	"fmt"
	"os"
)

// supervisorPipe is where the notes to the supervisor go, or nil if there is none.
// See supervise.
var supervisorPipe *os.File

// noteMark starts the line of a note, which shares its pipe with the runtime's output.
const noteMark = "\x00"

// A note tells the supervisor what to do if the runtime ends the process.
type note struct {
	OutOfMemory string `json:",omitempty"` // print this, in place of any earlier one
	Temporary   string `json:",omitempty"` // remove this file
}

func supervised() bool { return supervisorPipe != nil }

// userPath returns the path by which the process reaches what the user means by path.
func userPath(path string) string {
	if supervised() && (path == "/dev/stderr" || path == "/dev/fd/2") {
		return fmt.Sprintf("/dev/fd/%d", os.Stderr.Fd())
	}
	return path
}

func report(n note) {
	if supervised() {
		text, _ := json.Marshal(n)                                        // strings always can be
		_, _ = supervisorPipe.WriteString(noteMark + string(text) + "\n") // without a supervisor the process is killed
	}
}
