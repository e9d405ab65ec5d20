//go:build !cgo

package ui

import "errors"

func (manifest) openWindow(string) error {
	return errors.New(`this program was built without cgo, and so without the window. Its commands work: try "strut check FILE", or "strut --help" for them all`)
}
