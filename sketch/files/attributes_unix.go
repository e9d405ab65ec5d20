//go:build linux || darwin

package files

import (
	"os"
	"slices"
	"strings"

	"golang.org/x/sys/unix"
)

const (
	accessList       = "system.posix_acl_access"
	longestAttribute = 1 << 16 // Linux's limit on a value, and on the list of names
)

// keepAttributes gives f the extended attributes of another file, as far as the system allows. On Linux its access list is one.
func keepAttributes(f *os.File, from string) {
	buffer := make([]byte, longestAttribute)
	size, err := unix.Listxattr(from, buffer)
	if err != nil {
		return
	}
	names := strings.Split(string(buffer[:size]), "\x00")
	if !slices.Contains(names, accessList) {
		_ = unix.Fremovexattr(int(f.Fd()), accessList) // which a new file inherits from its folder
	}
	for _, name := range names {
		if size, err := unix.Getxattr(from, name, buffer); err == nil {
			_ = unix.Fsetxattr(int(f.Fd()), name, buffer[:size], 0)
		}
	}
}
