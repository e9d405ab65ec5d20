// Package ui is the program's face: its window, and its commands for a terminal.
// Built without cgo it has the commands alone.
package ui

import (
	"fmt"
	"os"

	"github.com/BurntSushi/toml"

	"strut/ui/internal/cli"
)

// manifest is FyneApp.toml.
type manifest struct {
	Details struct {
		ID, Name, Version string
		Build             int
	}
	Migrations map[string]bool
}

// Main runs the command line and returns the exit status. manifestText is that of FyneApp.toml.
func Main(manifestText string, args []string) int {
	var m manifest
	if _, err := toml.Decode(manifestText, &m); err != nil {
		fmt.Fprintln(os.Stderr, "strut: FyneApp.toml:", err)
		return 2
	}
	return cli.Run(args, os.Stdout, os.Stderr, cli.Options{Version: m.Details.Version, OpenWindow: m.openWindow})
}
