package dialogs

import (
	"io"
	"os"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/storage"
	"fyne.io/fyne/v2/storage/repository"

	"strut/sketch/files"
)

// ChooseOpen asks for a file with one of the extensions, starting in a folder.
func (s *Stack) ChooseOpen(folder string, extensions []string, chosen func(path string)) {
	chooser := dialog.NewFileOpen(func(file fyne.URIReadCloser, _ error) {
		if file != nil {
			chosen(file.URI().Path())
		}
	}, s.window)
	chooser.SetTitleText("Open a sketch or a drawing (" + strings.Join(extensions, " ") + ")")
	s.choose(chooser, folder, extensions, "")
}

// ChooseSave asks where to write, suggesting a path. The answer has that path's extension, and
// the user has agreed to replace the file if it exists. The file itself is not touched.
func (s *Stack) ChooseSave(title, suggestion string, chosen func(path string)) {
	chooser := dialog.NewFileSave(func(file fyne.URIWriteCloser, _ error) {
		if file != nil {
			chosen(file.URI().Path())
		}
	}, s.window)
	chooser.SetTitleText(title)
	chooser.SetFileName(filepath.Base(suggestion))
	extension := files.Ext(suggestion)
	s.choose(chooser, filepath.Dir(suggestion), []string{extension}, extension)
	if name, ok := s.window.Canvas().Focused().(fyne.Shortcutable); ok {
		name.TypedShortcut(&fyne.ShortcutSelectAll{})
	}
}

func (s *Stack) choose(chooser *dialog.FileDialog, folder string, extensions []string, saveAs string) {
	disk, _ := repository.ForScheme("file")
	if wrapped, ok := disk.(pathsOnly); ok {
		disk = wrapped.fileRepository
	}
	s.chooser = chooser.Hide
	chooser.SetOnClosed(func() { s.chooser = nil })
	if start, err := storage.ListerForURI(storage.NewFileURI(folder)); err == nil {
		chooser.SetLocation(start)
	}
	chooser.SetFilter(storage.NewExtensionFileFilter(extensions))
	chooser.SetView(dialog.ListView)
	repository.Register("file", pathsOnly{disk.(fileRepository), ""})
	chooser.Show() // asks for the user's usual folders by name: those take no extension
	repository.Register("file", pathsOnly{disk.(fileRepository), saveAs})
	size := s.window.Canvas().Size()
	chooser.Resize(fyne.NewSize(min(820, size.Width-40), min(560, size.Height-40)))
}

// fileRepository is what the chooser needs of Fyne's access to the disk.
type fileRepository interface {
	repository.WritableRepository
	repository.ListableRepository
	repository.HierarchicalRepository
}

// pathsOnly stands between the chooser and the disk. Fyne would otherwise empty the chosen file
// before the first byte of the new one exists. Nothing else in Strut uses Fyne's storage.
type pathsOnly struct {
	fileRepository
	extension string // that a name to save under must have
}

func (pathsOnly) Writer(u fyne.URI) (fyne.URIWriteCloser, error) { return location{u}, nil }
func (pathsOnly) Reader(u fyne.URI) (fyne.URIReadCloser, error)  { return location{u}, nil }

// Child completes a typed name here, so that the chooser asks about the file that is really replaced.
func (r pathsOnly) Child(folder fyne.URI, name string) (fyne.URI, error) {
	return storage.NewFileURI(typedPath(folder.Path(), name, r.extension)), nil
}

// typedPath is the file that a name means in a folder. It may be a whole path, or begin with ~/.
func typedPath(folder, name, extension string) string {
	if rest, found := strings.CutPrefix(name, "~/"); found {
		if home, err := os.UserHomeDir(); err == nil {
			name = filepath.Join(home, rest)
		}
	}
	if !filepath.IsAbs(name) {
		name = filepath.Join(folder, name)
	}
	if files.Ext(name) != extension {
		name += extension
	}
	return name
}

// location is a file that is never read or written.
type location struct{ uri fyne.URI }

func (l location) URI() fyne.URI           { return l.uri }
func (location) Close() error              { return nil }
func (location) Read([]byte) (int, error)  { return 0, io.EOF }
func (location) Write([]byte) (int, error) { return 0, io.ErrClosedPipe }
