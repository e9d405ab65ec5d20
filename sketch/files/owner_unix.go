//go:build unix

package files

import (
	"io/fs"
	"os"
	"syscall"
)

// keepOwner gives f the owner of old, or failing that its group, as far as the system allows.
func keepOwner(f *os.File, old fs.FileInfo) {
	if stat, known := old.Sys().(*syscall.Stat_t); known && f.Chown(int(stat.Uid), int(stat.Gid)) != nil {
		_ = f.Chown(-1, int(stat.Gid))
	}
}
