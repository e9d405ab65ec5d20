// Package tasktest stands in for the UI goroutine in tests.
package tasktest

import (
	"testing"
	"time"
)

// Loop runs posted functions on the test's goroutine, when it is told to.
type Loop struct {
	t      testing.TB
	posted chan func()
	// Run calls each posted function. A benchmark may replace it to time them.
	Run func(f func())
}

// NewLoop returns an empty loop.
func NewLoop(t testing.TB) *Loop { return &Loop{t, make(chan func(), 1<<12), func(f func()) { f() }} }

// Post queues a function, from any goroutine.
func (l *Loop) Post(f func()) { l.posted <- f }

// Drain runs what is queued now, and waits for nothing.
func (l *Loop) Drain() {
	for range len(l.posted) {
		l.Run(<-l.posted)
	}
}

// Until runs what is posted until the condition holds. The test fails if it never does.
func (l *Loop) Until(what string, holds func() bool) {
	l.t.Helper()
	deadline := time.After(time.Minute)
	for !holds() {
		select {
		case f := <-l.posted:
			l.Run(f)
		case <-deadline:
			l.t.Fatal("waited in vain for", what)
		}
	}
}
