package task

import (
	"context"
	"slices"
	"strings"
	"testing"

	"strut/ui/internal/task/tasktest"
)

func TestOnlyTheNewestResultOfASlotArrives(t *testing.T) {
	loop := tasktest.NewLoop(t)
	finished := 0
	g := &Group{Post: func(f func()) { loop.Post(func() { f(); finished++ }) }}
	slot := g.Slot()
	var got []int
	for i := range 3 {
		Run(slot, "", func(ctx context.Context, _ *Task) (int, error) {
			if i < 2 {
				<-ctx.Done()
			}
			return i, nil
		}, func(result int, _ error) { got = append(got, result) })
	}
	loop.Until("all three to end", func() bool { return finished == 3 })
	if !slices.Equal(got, []int{2}) || slot.Task() != nil {
		t.Errorf("results %v with %v in the slot, want only the last and none", got, slot.Task())
	}
}

func TestCancelAnswersAtOnceAndOnlyOnce(t *testing.T) {
	loop := tasktest.NewLoop(t)
	finished := false
	g := &Group{Post: func(f func()) { loop.Post(func() { f(); finished = true }) }}
	release := make(chan struct{})
	var answers []error
	Run(g.Slot(), "Exporting", func(context.Context, *Task) (int, error) {
		<-release // deaf to its context
		return 1, nil
	}, func(_ int, err error) { answers = append(answers, err) })
	g.Awaited().Cancel()
	if len(answers) != 1 || !Cancelled(answers[0]) || g.Awaited() != nil {
		t.Fatalf("after Cancel: answers %v, awaited %v", answers, g.Awaited())
	}
	close(release)
	loop.Until("the work to end", func() bool { return finished })
	if len(answers) != 1 {
		t.Errorf("the late result was delivered: %v", answers)
	}
}

func TestAPanicBecomesAnError(t *testing.T) {
	loop := tasktest.NewLoop(t)
	g := &Group{Post: loop.Post}
	var got error
	Run(g.Slot(), "", func(context.Context, *Task) (int, error) { panic("broken") }, func(_ int, err error) { got = err })
	if g.Awaited() != nil {
		t.Error("work without a label is awaited")
	}
	loop.Until("the error", func() bool { return got != nil })
	if !strings.Contains(got.Error(), "broken") {
		t.Errorf("error %q does not give the cause", got)
	}
}
