package board

import (
	"image/color"
	"slices"
	"sort"
	"strings"

	"fyne.io/fyne/v2"
)

// TextSize is the size of ordinary text.
const TextSize = 13

// maxShown bounds the characters of one line that are measured, however long a name in a file is.
const maxShown = 240

// Font is the look of text. A zero Size is [TextSize].
type Font struct {
	Color color.NRGBA
	Size  float32
	Bold  bool
}

func (f Font) size() float32 {
	if f.Size == 0 {
		return TextSize
	}
	return f.Size
}

func (f Font) style() fyne.TextStyle { return fyne.TextStyle{Bold: f.Bold} }

// LineHeight is the distance between the lines of a paragraph.
func (f Font) LineHeight() float32 { return float32(int(f.size()*1.4 + 0.5)) }

// Width measures one line.
func (f Font) Width(text string) float32 { return fyne.MeasureText(text, f.size(), f.style()).Width }

// fitting is how many of the characters fit a width with the suffix after them.
func (f Font) fitting(chars []rune, suffix string, width float32) int {
	return sort.Search(min(len(chars), maxShown), func(n int) bool { return f.Width(string(chars[:n+1])+suffix) > width })
}

// Fit shortens a line to a width, with an ellipsis.
func (f Font) Fit(text string, width float32) string {
	text = strings.ReplaceAll(text, "\n", " ")
	chars := []rune(text)
	if len(chars) <= maxShown && f.Width(text) <= width+0.5 {
		return text
	}
	return strings.TrimRight(string(chars[:f.fitting(chars, "…", width)]), " ") + "…"
}

// words splits a paragraph where a line may end, which is not between a number and its unit.
func words(paragraph string) (list []string) {
	for word := range strings.SplitSeq(paragraph, " ") {
		last := len(list) - 1
		afterNumber := last >= 0 && strings.TrimRight(list[last], "0123456789") != list[last]
		if afterNumber && slices.Contains([]string{"mm", "cm", "m", "ft"}, strings.TrimRight(word, ",.:;)")) {
			list[last] += " " + word
		} else {
			list = append(list, word)
		}
	}
	return list
}

// Wrap breaks text into lines no wider than width: between words, and inside those too long for a line.
func (f Font) Wrap(text string, width float32) []string {
	var lines []string
	for paragraph := range strings.SplitSeq(text, "\n") {
		line := ""
		for _, word := range words(paragraph) {
			if line != "" && f.Width(line+" "+word) <= width {
				line += " " + word
				continue
			}
			if line != "" {
				lines = append(lines, line)
			}
			chars := []rune(word)
			for len(chars) > maxShown || len(chars) > 1 && f.Width(string(chars)) > width {
				n := max(1, f.fitting(chars, "", width))
				lines, chars = append(lines, string(chars[:n])), chars[n:]
			}
			line = string(chars)
		}
		lines = append(lines, line)
	}
	return lines
}

// Text draws one line at the left of an area, shortened to fit, and returns its width.
func (p *Pen) Text(r Rect, text string, font Font) float32 {
	if !p.Sees(r) || text == "" || r.W <= 0 {
		return 0
	}
	text = font.Fit(text, r.W)
	size := fyne.MeasureText(text, font.size(), font.style())
	p.add(mark{kind: textMark, area: Rect{r.X, r.Y + (r.H-size.Height)/2, size.Width, size.Height}, text: text, font: font})
	return size.Width
}

// TextCentered draws one line in the middle of an area.
func (p *Pen) TextCentered(r Rect, text string, font Font) {
	p.Text(r.Centered(min(r.W, font.Width(text)), r.H), text, font)
}

// TextRight draws one line at the right of an area, and takes its room off the area.
func (p *Pen) TextRight(r *Rect, text string, font Font) {
	p.Text(r.CutRight(min(r.W, font.Width(text))), text, font)
}

// Readout is [Pen.TextRight] for numbers that keep changing. Fyne holds a texture of every string
// that it has drawn in the last minute, so each digit is drawn as a string of its own.
func (p *Pen) Readout(r *Rect, text string, font Font) {
	for text != "" {
		cut := strings.LastIndexAny(text, "0123456789") + 1
		if cut == len(text) {
			cut--
		}
		p.TextRight(r, text[cut:], font)
		text = text[:cut]
	}
}
