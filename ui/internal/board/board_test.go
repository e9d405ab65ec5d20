package board

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"
	"pgregory.net/rapid"

	"strut/assets"
	"strut/sketch"
)

func show(t testing.TB, compose func(*Pen)) *Board {
	test.NewTempApp(t)
	palette := NewPalette(false)
	tips := NewTips(&palette, func(time.Duration, func()) {})
	b := New(&Host{Palette: &palette, Tips: tips}, compose)
	b.Resize(fyne.NewSize(300, 200))
	return b
}

func mouse(x, y float32) *desktop.MouseEvent {
	return &desktop.MouseEvent{PointEvent: fyne.PointEvent{Position: fyne.NewPos(x, y)}, Button: desktop.MouseButtonPrimary}
}

func TestALongListDrawsOnlyWhatIsInView(t *testing.T) {
	var drawn []int
	b := show(t, func(p *Pen) {
		drawn = nil
		p.Column(0).Rows(100_000, 20, func(i int, r Rect) {
			drawn = append(drawn, i)
			p.Text(r, fmt.Sprint(i), p.Body())
		})
	})
	b.ScrollTo(1010)
	if drawn[0] != 50 || len(drawn) != 11 {
		t.Errorf("drew rows %v, want 50 to 60", drawn)
	}
	if b.ScrollTo(1e9); drawn[len(drawn)-1] != 99_999 || len(drawn) != 10 {
		t.Errorf("scrolled past the end: drew rows %v", drawn)
	}
}

func TestTheSmallestTargetIsPointedAtAndTapped(t *testing.T) {
	var log []string
	note := func(what string) func() { return func() { log = append(log, what) } }
	b := show(t, func(p *Pen) {
		p.Target(Rect{20, 20, 40, 20}, Target{Name: "button", Point: note("point button"), Tap: note("tap button")})
		p.Target(Rect{0, 0, 200, 100}, Target{Name: "card", Point: note("point card"), Tap: note("tap card")})
	})
	b.OnLeave = note("leave")
	b.MouseIn(mouse(5, 5))
	b.MouseMoved(mouse(30, 30))
	b.MouseDown(mouse(30, 30))
	b.Dragged(&fyne.DragEvent{PointEvent: mouse(34, 33).PointEvent}) // a shaky hand
	b.MouseUp(mouse(34, 33))
	b.DragEnd()
	b.MouseOut()
	if want := []string{"point card", "leave", "point button", "leave", "tap button"}; !slices.Equal(log, want) {
		t.Errorf("got %q, want %q", log, want)
	}
}

func TestAButtonThatChangesUnderThePressIsNotTapped(t *testing.T) {
	label, taps := "Remove AB", 0
	b := show(t, func(p *Pen) { p.Button(Rect{0, 0, 100, 28}, Button{Label: label, Tap: func() { taps++ }}) })
	b.MouseDown(mouse(10, 10))
	label = "Remove CD"
	if b.Tapped(&mouse(10, 10).PointEvent); taps != 0 {
		t.Error("the click went to a button that the user never pressed")
	}
}

func TestWrapKeepsAUnitWithItsNumber(t *testing.T) {
	test.NewTempApp(t)
	font := Font{}
	lines := font.Wrap("between 10 and 70 mm.", font.Width("between 10 and 70 "))
	if len(lines) != 2 || lines[1] != "70 mm." {
		t.Errorf("the lines are %q", lines)
	}
}

func TestWrapKeepsEveryLetterWithinTheWidth(t *testing.T) {
	test.NewTempApp(t)
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.StringOfN(rapid.RuneFrom([]rune("aWi é°  \n")), 0, 120, -1).Draw(t, "text")
		width := rapid.Float32Range(30, 300).Draw(t, "width")
		lines := Font{}.Wrap(text, width)
		letters := func(s string) string { return strings.Join(strings.Fields(s), "") }
		if letters(strings.Join(lines, "")) != letters(text) {
			t.Fatalf("%q became %q", text, lines)
		}
		for _, line := range append(lines, Font{}.Fit(text, width)) {
			if (Font{}).Width(line) > width+0.5 {
				t.Fatalf("%q is wider than %v", line, width)
			}
		}
	})
}

func TestEveryIconCanBeInked(t *testing.T) {
	test.NewTempApp(t)
	names := []string{Tick, Cross, Warning, Alarm, Info, Previous, Next, Folder}
	for _, kind := range sketch.Kinds() {
		if assets.Icon(kind.String()) == nil {
			t.Errorf("%v has no icon", kind)
		}
		names = append(names, kind.String())
	}
	for _, name := range names {
		if icon := Icon(name, rgb(0x123456)); icon == nil || !strings.Contains(string(icon.Content()), "#123456") {
			t.Errorf("%s did not take the colour", name)
		}
	}
}
