// Package locale keeps Fyne from printing an error at every start under the locale C.UTF-8,
// which is the usual one on servers and in containers, and which Fyne cannot parse.
//
// Fyne reads the locale while its packages initialise. Go initialises ready packages in the order of
// their paths, so this one runs before text/template, which Fyne waits for, as long as it imports no more.
package locale

import (
	"os"
	"strings"
)

func init() {
	for _, name := range [...]string{"LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"} {
		if value := os.Getenv(name); value != "" {
			if value == "C" || strings.HasPrefix(value, "C.") {
				os.Setenv("LANGUAGE", "en")
			}
			return
		}
	}
}
