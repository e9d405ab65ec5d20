package cli

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

// progressPeriod is how long work lasts before it shows, and how often its line is redrawn.
const progressPeriod = 200 * time.Millisecond

// progress keeps one line on a terminal that says what a long command is doing.
type progress struct {
	stage   atomic.Pointer[string]
	done    chan struct{}
	drawing sync.WaitGroup
}

// startProgress draws nothing unless out is a terminal.
func startProgress(out io.Writer) *progress {
	p := &progress{done: make(chan struct{})}
	p.show("Starting")
	if f, isFile := out.(*os.File); isFile {
		if info, err := f.Stat(); err == nil && info.Mode()&os.ModeCharDevice != 0 {
			p.drawing.Go(func() { p.draw(out) })
		}
	}
	return p
}

func (p *progress) draw(out io.Writer) {
	ticker, started, width := time.NewTicker(progressPeriod), time.Now(), 0
	defer ticker.Stop()
	for {
		select {
		case <-ticker.C:
			line := fmt.Sprintf("%s... %.1f s (Ctrl+C cancels)", *p.stage.Load(), time.Since(started).Seconds())
			width = max(width, len(line))
			fmt.Fprintf(out, "\r%-*s", width, line)
		case <-p.done:
			if width > 0 {
				fmt.Fprintf(out, "\r%s\r", strings.Repeat(" ", width))
			}
			return
		}
	}
}

func (p *progress) show(stage string) { p.stage.Store(&stage) }

func (p *progress) count(stage string, done, total int) {
	p.show(fmt.Sprintf("%s %d of %d", stage, done, total))
}

// stop wipes the line.
func (p *progress) stop() {
	close(p.done)
	p.drawing.Wait()
}
