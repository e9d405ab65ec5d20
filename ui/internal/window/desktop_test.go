package window

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"
)

// patience is how long a condition may take to come true. Only a failing test waits that long.
const patience = 90 * time.Second

var binaryFolder string

func TestMain(m *testing.M) {
	status := m.Run()
	os.RemoveAll(binaryFolder)
	os.Exit(status)
}

var buildOnce = sync.OnceValues(func() (path string, err error) {
	if binaryFolder, err = os.MkdirTemp("", "strut-binary"); err != nil {
		return "", err
	}
	path = filepath.Join(binaryFolder, "strut")
	if output, err := exec.Command("go", "build", "-o", path, "strut").CombinedOutput(); err != nil {
		return "", fmt.Errorf("%w\n%s", err, output)
	}
	return path, nil
})

// binary builds the real program.
func binary(t testing.TB) string {
	path, err := buildOnce()
	if err != nil {
		t.Fatal(err)
	}
	return path
}

// xDesktop is an X server with a window manager and a home folder, all of its own.
type xDesktop struct {
	t           testing.TB
	home        string
	env         []string
	framebuffer string // the screen, as an XWD file
	runs        int
}

func newDesktop(t testing.TB) *xDesktop {
	for _, tool := range []string{"Xvfb", "xdotool", "openbox"} {
		if _, err := exec.LookPath(tool); err != nil {
			t.Skipf("%s is not installed; make test installs it", tool)
		}
	}
	binary(t)
	d := &xDesktop{t: t, home: t.TempDir()}
	d.framebuffer = filepath.Join(d.home, "Xvfb_screen0")
	server := exec.Command("Xvfb", "-displayfd", "1", "-screen", "0", "1600x1100x24", "-nolisten", "tcp", "-noreset", "-nocursor", "-fbdir", d.home)
	output, err := server.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	d.spawn(server, os.Interrupt)
	number, err := bufio.NewReader(output).ReadString('\n')
	if err != nil {
		t.Fatal("Xvfb did not start:", err)
	}
	d.env = []string{"PATH=" + os.Getenv("PATH"), "HOME=" + d.home, "DISPLAY=:" + strings.TrimSpace(number), "LANG=C.UTF-8", "FYNE_SCALE=1"}
	d.spawn(d.command("openbox", "--sm-disable"), os.Kill)
	d.until("the window manager", func() bool { return d.command("xdotool", "get_num_desktops").Run() == nil })
	return d
}

func (d *xDesktop) command(name string, args ...string) *exec.Cmd {
	cmd := exec.Command(name, args...)
	cmd.Env, cmd.Dir = d.env, d.home
	return cmd
}

// spawn starts a process that gets a signal when the test ends, and returns a channel that closes when it has ended.
func (d *xDesktop) spawn(cmd *exec.Cmd, stop os.Signal) <-chan struct{} {
	if err := cmd.Start(); err != nil {
		d.t.Fatal(err)
	}
	ended := make(chan struct{})
	go func() {
		cmd.Wait()
		close(ended)
	}()
	d.t.Cleanup(func() {
		cmd.Process.Signal(stop)
		<-ended
	})
	return ended
}

func (d *xDesktop) until(what string, holds func() bool) {
	d.t.Helper()
	for start := time.Now(); !holds(); time.Sleep(2 * time.Millisecond) {
		if time.Since(start) > patience {
			d.t.Fatal("waited in vain for", what)
		}
	}
}

func (d *xDesktop) xdotool(args ...string) string {
	d.t.Helper()
	output, err := d.command("xdotool", args...).Output()
	if err != nil {
		d.t.Fatalf("xdotool %v: %v", args, err)
	}
	return strings.TrimSpace(string(output))
}

// program is one run of the real binary, watched through its probe.
type program struct {
	*xDesktop
	process *os.Process
	ended   <-chan struct{}
	probe   *os.File
	unread  []byte
	window  string
	state   screenState
}

// launch starts the program, and returns when it has drawn its first frame.
func (d *xDesktop) launch(args ...string) *program {
	d.runs++
	probe, err := os.Create(filepath.Join(d.home, fmt.Sprint("probe-", d.runs)))
	if err != nil {
		d.t.Fatal(err)
	}
	p := &program{xDesktop: d, probe: probe}
	var log bytes.Buffer
	d.t.Cleanup(func() {
		if probe.Close(); d.t.Failed() {
			d.t.Logf("last state: %+v\nits output: %s", p.state, &log)
		}
	})
	cmd := d.command(binary(d.t), args...)
	cmd.Env, cmd.Stderr = append(cmd.Environ(), probeVariable+"="+probe.Name()), &log
	p.ended, p.process = d.spawn(cmd, os.Kill), cmd.Process
	p.await("the first frame", func(s screenState) bool { return s.Repaints > 0 })
	return p
}

// open is launch, and then gives the window the keyboard.
func (d *xDesktop) open(args ...string) *program {
	p := d.launch(args...)
	d.until("the window", func() bool {
		id, _ := d.command("xdotool", "search", "--onlyvisible", "--pid", strconv.Itoa(p.process.Pid)).Output()
		p.window = strings.TrimSpace(string(id))
		return p.window != ""
	})
	d.xdotool("windowactivate", "--sync", p.window)
	p.settle("the start", func(screenState) bool { return true })
	return p
}

// read takes the newest whole line of the probe.
func (p *program) read() screenState {
	more, _ := io.ReadAll(p.probe)
	p.unread = append(p.unread, more...)
	if end := bytes.LastIndexByte(p.unread, '\n'); end >= 0 {
		p.state = screenState{}
		if err := json.Unmarshal(p.unread[bytes.LastIndexByte(p.unread[:end], '\n')+1:end], &p.state); err != nil {
			p.t.Fatal(err)
		}
		p.unread = p.unread[end+1:]
	}
	return p.state
}

func (p *program) await(what string, holds func(screenState) bool) {
	p.t.Helper()
	p.until(what, func() bool {
		if p.hasEnded() {
			p.t.Fatal("the program ended before", what)
		}
		return holds(p.read())
	})
}

// settle is await, with the engine idle too.
func (p *program) settle(what string, holds func(screenState) bool) {
	p.t.Helper()
	p.await(what, func(s screenState) bool { return !s.Busy && holds(s) })
}

func (p *program) hasEnded() bool {
	select {
	case <-p.ended:
		return true
	default:
		return false
	}
}

func (p *program) kill() {
	p.process.Kill()
	<-p.ended
}

func (p *program) moveTo(at spot) {
	p.xdotool("mousemove", "--window", p.window, strconv.Itoa(at.X), strconv.Itoa(at.Y))
}

func (p *program) click(at spot) {
	p.moveTo(at)
	p.xdotool("click", "1")
}

// press clicks the first target, by name, whose name has the text in it.
func (p *program) press(text string) {
	p.t.Helper()
	var first string
	p.settle("the button "+text, func(s screenState) bool {
		first = ""
		for name := range s.Targets {
			if strings.Contains(name, text) && (first == "" || name < first) {
				first = name
			}
		}
		return first != ""
	})
	p.click(p.state.Targets[first])
}

// onCanvas is a position from the middle of the canvas.
func (p *program) onCanvas(x, y int) spot {
	return between(p.state.Canvas[0], p.state.Canvas[1]).plus(x, y)
}

func (s spot) plus(x, y int) spot { return spot{s.X + x, s.Y + y} }

func between(a, b spot) spot { return spot{(a.X + b.X) / 2, (a.Y + b.Y) / 2} }
