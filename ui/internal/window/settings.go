package window

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"strut/sketch"
	"strut/ui/internal/scene"
)

const recentFiles = 10

// settings is what the window remembers from one run to the next.
type settings struct{ fyne.Preferences }

// windowSize is the last one. Magnified, it is no more than a 1080p screen has room for: Fyne does not tell the screen's size.
func (s settings) windowSize(magnified float32) fyne.Size {
	size := fyne.NewSize(float32(s.FloatWithFallback("width", 1200)), float32(s.FloatWithFallback("height", 760)))
	if magnified > 1 {
		return size.Min(fyne.NewSize(1880/magnified, 960/magnified))
	}
	return size
}

func (s settings) setWindowSize(size fyne.Size) {
	s.SetFloat("width", float64(size.Width))
	s.SetFloat("height", float64(size.Height))
}

// unit is that of a new sketch.
func (s settings) unit() sketch.Unit {
	if unit := sketch.Unit(s.String("unit")); unit.Millimetres() > 0 {
		return unit
	}
	return sketch.Millimetre
}

func (s settings) setUnit(unit sketch.Unit) { s.SetString("unit", string(unit)) }

// recent lists the files that were last opened or saved, newest first.
func (s settings) recent() []string { return s.StringList("recent") }

func (s settings) remember(path string) {
	s.forget(path)
	recent := append([]string{path}, s.recent()...)
	s.SetStringList("recent", recent[:min(len(recent), recentFiles)])
}

func (s settings) forget(path string) {
	s.SetStringList("recent", slices.DeleteFunc(slices.Clone(s.recent()), func(other string) bool { return other == path }))
}

// appearance is the choice of theme, as the menu names it.
type appearance string

const (
	likeDesktop appearance = "As the desktop"
	light       appearance = "Light"
	dark        appearance = "Dark"
)

func (s settings) appearance() appearance {
	return appearance(s.StringWithFallback("theme", string(likeDesktop)))
}

func (s settings) setAppearance(a appearance) { s.SetString("theme", string(a)) }

func (s settings) dark(desktop fyne.ThemeVariant) bool {
	return s.appearance() == dark || s.appearance() != light && desktop == theme.VariantDark
}

// layer is a part of the drawing that the View menu can hide, as the menu names it.
type layer string

const (
	dimensionLayer layer = "Dimensions"
	symbolLayer    layer = "All relation symbols"
	nameLayer      layer = "Names"
	serialLayer    layer = "Automatic names"
	shadingLayer   layer = "Shading"
)

func (s settings) shows(l layer) bool {
	return !s.BoolWithFallback("hide "+string(l), l == symbolLayer || l == serialLayer)
}

func (s settings) toggle(l layer) { s.SetBool("hide "+string(l), s.shows(l)) }

func (s settings) layers() scene.Options {
	show := scene.Everything()
	show.Dimensions, show.Symbols = s.shows(dimensionLayer), s.shows(symbolLayer)
	show.Names, show.Serials, show.Shading = s.shows(nameLayer), s.shows(serialLayer), s.shows(shadingLayer)
	return show
}
