package main

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"time"
)

// launchFlag makes this program the launcher of one measured process. Linux
// starts a child's peak memory at its parent's, and the benchmark holds large
// graphs, so a fresh small process has to stand between them.
const launchFlag = "-launch"

// A sample is the cost of one run of a command.
type sample struct {
	Wall, CPU time.Duration
	Memory    int64 // peak resident bytes
	Stopped   bool  // at its time limit, so Wall is a lower bound and there is no answer
}

// launch takes a time limit (0 for none), a file for standard output and a
// command line. It runs the command and prints its sample as JSON.
func launch(args []string) error {
	if len(args) < 3 {
		return fmt.Errorf("usage: bench %s LIMIT OUTPUT COMMAND [ARGUMENT]", launchFlag)
	}
	limit, err := time.ParseDuration(args[0])
	if err != nil {
		return err
	}
	ctx := context.Background()
	if limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, limit)
		defer cancel()
	}
	out, err := os.Create(args[1])
	if err != nil {
		return err
	}
	cmd := exec.CommandContext(ctx, args[2], args[3:]...)
	cmd.Stdout, cmd.Stderr = out, os.Stderr
	start := time.Now()
	err = cmd.Run()
	s := sample{Wall: time.Since(start), Stopped: err != nil && ctx.Err() != nil}
	if err != nil && !s.Stopped {
		return err
	}
	s.CPU = cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
	s.Memory = peakMemory(cmd.ProcessState)
	if err := out.Close(); err != nil {
		return err
	}
	return json.NewEncoder(os.Stdout).Encode(s)
}
