package board

import (
	"fmt"
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"

	"strut/assets"
)

// The everyday icons, which are Fyne's. All other names are those of [assets.Icon].
const (
	Tick     = string(theme.IconNameConfirm)
	Cross    = string(theme.IconNameCancel)
	Warning  = string(theme.IconNameWarning)
	Alarm    = string(theme.IconNameError)
	Info     = string(theme.IconNameInfo)
	Previous = string(theme.IconNameNavigateBack)
	Next     = string(theme.IconNameNavigateNext)
	Folder   = string(theme.IconNameFolderOpen)
)

type inkedIcon struct {
	name string
	ink  color.NRGBA
}

// icons belongs to the UI goroutine.
var icons = map[inkedIcon]fyne.Resource{}

// Icon returns the named icon in a colour, or nil if there is none.
func Icon(name string, ink color.NRGBA) fyne.Resource {
	key := inkedIcon{name, ink}
	if icon, found := icons[key]; found {
		return icon
	}
	svg := assets.Icon(name)
	if builtIn := theme.DefaultTheme().Icon(fyne.ThemeIconName(name)); svg == nil && builtIn != nil {
		svg = builtIn.Content()
	}
	svg, err := canvas.RecolorSVG(svg, ink)
	if icons[key] = nil; err == nil {
		icons[key] = fyne.NewStaticResource(fmt.Sprintf("%s-%v.svg", name, ink), svg)
	}
	return icons[key]
}
