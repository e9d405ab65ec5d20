//go:build cgo

package ui

import (
	"fyne.io/fyne/v2"

	"strut/assets"
	"strut/ui/internal/window"
)

func (m manifest) openWindow(path string) error {
	d := m.Details
	return window.Run(fyne.AppMetadata{
		ID: d.ID, Name: d.Name, Version: d.Version, Build: d.Build, Migrations: m.Migrations,
		Icon: fyne.NewStaticResource("icon.png", assets.AppIconPNG()),
	}, path)
}
