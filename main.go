// Strut is a sketcher that explains its constraints. Run it with --help for the commands.
package main

import (
	_ "embed"
	"os"

	"strut/ui"
)

// An installed binary cannot find FyneApp.toml, so it carries its own copy.
//
//go:embed FyneApp.toml
var manifest string

func main() { os.Exit(ui.Main(manifest, os.Args[1:])) }
