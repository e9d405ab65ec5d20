package main

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"os/exec"
	"time"
)

// gnuTime reports a command's peak memory. A child of this process cannot be
// asked directly, because Linux counts the parent's peak in with it.
const gnuTime = "/usr/bin/time"

// measure runs a command, and returns its output, how long it took, and its peak
// memory in megabytes; infinity where GNU time is not installed.
func measure(name string, args ...string) (out []byte, took time.Duration, megabytes float64, err error) {
	command := exec.Command(name, args...)
	if _, err := os.Stat(gnuTime); err == nil {
		command = exec.Command(gnuTime, append([]string{"-f", "peak %M", name}, args...)...)
	}
	var messages bytes.Buffer
	command.Stderr = &messages
	began := time.Now()
	out, err = command.Output()
	took, megabytes = time.Since(began), math.Inf(1)
	if _, last, found := bytes.Cut(messages.Bytes(), []byte("peak ")); found {
		var kilobytes float64
		if _, err := fmt.Sscan(string(last), &kilobytes); err == nil {
			megabytes = kilobytes * 1024 / 1e6
		}
	}
	return out, took, megabytes, err
}
