package window

import (
	"os"
	"strings"
	"testing"

	"strut/ui/internal/editor"
)

func TestTheReferenceListsEveryCommandWithItsKey(t *testing.T) {
	page, err := os.ReadFile("../../../docs/tools.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range editor.Commands() {
		row := "| " + c.Name + " | `" + c.Shortcut.String() + "` |"
		if c.Shortcut.Key == "" {
			row = "| " + c.Name + " | |"
		}
		if !strings.Contains(string(page), row) {
			t.Errorf("docs/tools.md lacks the row %s", row)
		}
	}
}
