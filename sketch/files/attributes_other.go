//go:build !linux && !darwin

package files

import "os"

// keepAttributes is not offered on this system.
func keepAttributes(*os.File, string) {}
