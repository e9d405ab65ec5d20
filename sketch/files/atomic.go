package files

import (
	"bufio"
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"
)

const (
	temporaryPrefix = ".strut-saving-"
	abandonedAfter  = 24 * time.Hour
	maxLinks        = 40
)

// WriteAtomic replaces the file at path by what write produces. If write or the
// disk fails, or the process dies, the old file stays whole. Permissions, access lists,
// extended attributes, owner and symbolic links are kept. An error from write is returned as it is; others
// are an [*Error].
func WriteAtomic(path string, write func(io.Writer) error) error {
	var own error
	err := replace(path, func(w io.Writer) error {
		buffered := bufio.NewWriterSize(w, 1<<16)
		own = write(buffered)
		if err := buffered.Flush(); err != nil {
			own = nil
			return err
		}
		return own
	})
	if own != nil {
		return own
	}
	return inFile(path, err)
}

func replace(path string, write func(io.Writer) error) error {
	old, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return err
	case old.IsDir():
		return errors.New("this is a folder, not a file")
	case !old.Mode().IsRegular(): // a pipe or device is written to, never replaced
		return writeExisting(path, write)
	default: // renaming would get round a file's write protection
		if err := writeExisting(path, func(io.Writer) error { return nil }); err != nil {
			return err
		}
	}
	target, err := followLinks(path)
	if err != nil {
		return err
	}
	folder := filepath.Dir(target)
	temporary := filepath.Join(folder, temporaryPrefix+rand.Text())
	defer os.Remove(temporary)
	if err := create(temporary, target, old, write); err != nil {
		return err
	}
	if err := os.Rename(temporary, target); err != nil {
		return err
	}
	settleFolder(folder)
	return nil
}

func writeExisting(path string, write func(io.Writer) error) error {
	f, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	defer f.Close()
	return write(f)
}

// followLinks resolves symbolic links, also one whose target does not exist yet.
func followLinks(path string) (string, error) {
	for range maxLinks {
		folder, name := filepath.Split(path)
		folder, err := filepath.EvalSymlinks(folder + ".")
		if errors.Is(err, fs.ErrNotExist) {
			return "", errors.New("its folder does not exist")
		} else if err != nil {
			return "", err
		}
		path = filepath.Join(folder, name)
		target, err := os.Readlink(path)
		if err != nil {
			return path, nil
		}
		if path = target; !filepath.IsAbs(target) {
			path = folder + string(filepath.Separator) + target
		}
	}
	return "", errors.New("too many symbolic links")
}

// create writes a new file through to the disk, with the permissions and attributes of the target if old, which describes that, is not nil.
func create(path, target string, old fs.FileInfo, write func(io.Writer) error) error {
	mode := fs.FileMode(0o666)
	if old != nil {
		mode = old.Mode().Perm()
	}
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	defer f.Close()
	if old != nil {
		keepOwner(f, old)
		_ = f.Chmod(old.Mode()) // undoes the umask; some file systems have no permissions
		keepAttributes(f, target)
	}
	if err := write(f); err != nil {
		return err
	}
	if err := f.Sync(); err != nil {
		return err
	}
	return f.Close()
}

// settleFolder makes a rename last, and clears away what killed saves left behind.
// The file is already safe, so nothing here can fail the save.
func settleFolder(folder string) {
	f, err := os.Open(folder)
	if err != nil {
		return
	}
	defer f.Close()
	_ = f.Sync()
	names, _ := f.Readdirnames(0)
	for _, name := range names {
		if strings.HasPrefix(name, temporaryPrefix) {
			path := filepath.Join(folder, name)
			if info, err := os.Lstat(path); err == nil && time.Since(info.ModTime()) > abandonedAfter {
				_ = os.Remove(path)
			}
		}
	}
}
