package typeface

import (
	"math"
	"testing"
)

func TestDrawingSignsAreInTheEmbeddedFont(t *testing.T) {
	if line := Set("Ø°Δ… Größe длина γωνία"); !line.Plain {
		t.Error("the text needs another font")
	}
	if width := Set("00").Width; math.Abs(width-2*0.556) > 1e-3 {
		t.Errorf("two digits are %g em wide", width)
	}
}

func TestUnprintableTextIsReplaced(t *testing.T) {
	if got := Set("a\x00b\nc\xff").Text; got != "a b c\ufffd" {
		t.Errorf("got %q", got)
	}
}

func TestCombiningAccentTakesNoRoom(t *testing.T) {
	if apart, whole := Set("e\u0301").Width, Set("é").Width; math.Abs(apart-whole) > 1e-3 {
		t.Errorf("widths %g and %g", apart, whole)
	}
}

func TestOtherScriptsUseSystemFonts(t *testing.T) {
	line := Set("孔径")
	if _, covered := shared().ResolveFace('孔').NominalGlyph('孔'); !covered {
		t.Skip("no installed font has Chinese")
	}
	if line.Plain || len(line.Glyphs) != 2 || line.Glyphs[0].Glyph == line.Glyphs[1].Glyph || len(line.Glyphs[0].Outline) == 0 {
		t.Errorf("set as %+v", line)
	}
}

func TestHebrewRunsRightToLeft(t *testing.T) {
	if word, bet := Set("אב"), Set("ב"); word.Glyphs[0].Glyph != bet.Glyphs[0].Glyph {
		t.Error("the last letter is not leftmost")
	}
}
