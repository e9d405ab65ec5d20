package window

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"strut/ui/internal/board"
	"strut/ui/internal/dialogs"
)

// foundCommand is an item of the menus, with the way to it.
type foundCommand struct {
	*fyne.MenuItem
	menu string
}

func allCommands(menu *fyne.Menu, path string) (all []foundCommand) {
	for _, item := range menu.Items {
		if item.ChildMenu != nil {
			all = append(all, allCommands(item.ChildMenu, path+" > "+item.Label)...)
		} else if !item.IsSeparator {
			all = append(all, foundCommand{item, path})
		}
	}
	return all
}

// matching keeps the commands that have every word of a query: first those that can run, and of them those whose names begin with it.
func matching(all []foundCommand, query string) []foundCommand {
	query = strings.ToLower(strings.TrimSpace(query))
	found := slices.DeleteFunc(slices.Clone(all), func(c foundCommand) bool {
		return slices.ContainsFunc(strings.Fields(query), func(word string) bool { return !strings.Contains(strings.ToLower(c.Label+" "+c.menu), word) })
	})
	rank := func(c foundCommand) int {
		name := strings.ToLower(c.Label)
		return slices.Index([]bool{name == query, !c.Disabled && strings.HasPrefix(name, query), !c.Disabled && strings.Contains(name, query), !c.Disabled, true}, true)
	}
	slices.SortStableFunc(found, func(a, b foundCommand) int { return rank(a) - rank(b) })
	return found
}

// findCommand runs any item of the menus by its name.
func (w *window) findCommand() {
	var all []foundCommand
	for _, menu := range w.frame.MainMenu().Items {
		all = append(all, allCommands(menu, menu.Label)...)
	}
	var list dialogs.List
	found, field := matching(all, ""), board.NewField("Type a command's name")
	d := &dialogs.Dialog{Title: "Find a command", Width: 520, List: &list, Fields: []*board.Field{field}}
	d.Choices = []dialogs.Choice{{Label: "Run", Do: func() { found[list.Chosen].Action() }}, dialogs.Cancel}
	d.Check = func() error {
		if len(found) == 0 {
			return errors.New("no command has that name")
		} else if found[list.Chosen].Disabled {
			return fmt.Errorf("%s does not apply to this sketch or selection", found[list.Chosen].Label)
		}
		return nil
	}
	d.Body = func(c *board.Column) {
		c.Widget(c.Take(board.FieldHeight), field)
		c.Gap(6)
		list.Compose(c, len(found), func(i int) board.Target {
			return board.Target{Name: found[i].menu + " > " + found[i].Label, Tap: func() { list.Chosen = i; field.OnSubmitted("") }}
		}, func(i int, r board.Rect) {
			font, aside := c.Body(), found[i].menu
			if found[i].Disabled {
				font.Color = c.Faint
			}
			if found[i].Shortcut != nil {
				aside += "   " + editorShortcut(found[i].Shortcut).String()
			}
			c.TextRight(&r, aside, c.Small())
			c.Text(r, found[i].Label, font)
		})
	}
	field.OnChanged = func(query string) {
		found, list = matching(all, query), dialogs.List{}
		d.Update()
	}
	field.OnArrow = func(step int) {
		list.Move(step, max(1, len(found)))
		d.Update()
	}
	w.dialogs.Show(d)
}
