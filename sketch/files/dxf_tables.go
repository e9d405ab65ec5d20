package files

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"strut/sketch"
)

// The handles of the records that others point to.
const (
	modelSpaceHandle = "1"
	paperSpaceHandle = "2"
	rootHandle       = "3"
	groupsHandle     = "4"
	plotStylesHandle = "5"
	plotStyleHandle  = "6"
	firstFreeHandle  = 0x20
)

// document wraps the entities written so far in the sections that CAD programs insist on.
func (w *dxfWriter) document(s *sketch.Sketch) []byte {
	entities := slices.Clone(w.Bytes())
	w.Reset()
	w.section("CLASSES", func() {})
	w.section("TABLES", func() { w.tables(s) })
	w.section("BLOCKS", func() {
		for _, b := range w.allBlocks() {
			w.block(b)
		}
	})
	w.section("ENTITIES", func() { w.Write(entities) })
	w.section("OBJECTS", w.objects)
	w.tags(0, "EOF")

	// More programs read R2000, but true colours need R2004, and only R2007 holds every script as plain text.
	release := "AC1015"
	if utf8.RuneCount(w.Bytes()) != w.Len() {
		release = "AC1021"
	} else if w.trueColors {
		release = "AC1018"
	}
	var file dxfWriter
	file.section("HEADER", func() {
		units, metric, box := 0, 1, s.Bounds()
		for code, u := range dxfUnits {
			if u.unit == s.Unit() && u.factor == 1 {
				units = code
			}
		}
		if s.Unit() == sketch.Inch || s.Unit() == sketch.Foot {
			metric = 0
		}
		file.tags(9, "$ACADVER", 1, release, 9, "$DWGCODEPAGE", 3, "ANSI_1252", 9, "$EXTMIN", 10, box.Min, 9, "$EXTMAX", 10, box.Max,
			9, "$HANDSEED", 5, w.handle(), 9, "$MEASUREMENT", 70, metric, 9, "$INSUNITS", 70, units)
	})
	return append(file.Bytes(), w.Bytes()...)
}

func (w *dxfWriter) section(name string, content func()) {
	w.tags(0, "SECTION", 2, name)
	content()
	w.tags(0, "ENDSEC")
}

// table writes a symbol table. Each record is its name, then its other tags.
func (w *dxfWriter) table(kind, class string, records ...[]any) {
	owner, handleCode := w.handle(), 5
	w.tags(0, "TABLE", 2, kind, 5, owner, 330, 0, 100, "AcDbSymbolTable", 70, len(records))
	if kind == "DIMSTYLE" {
		w.tags(100, "AcDbDimStyleTable")
		handleCode = 105
	}
	blocks := w.allBlocks()
	for i, record := range records {
		handle := w.handle()
		if kind == "BLOCK_RECORD" {
			handle = blocks[i].handle
		}
		w.tags(0, kind, handleCode, handle, 330, owner, 100, "AcDbSymbolTableRecord", 100, "AcDb"+class+"TableRecord", 2, record[0])
		w.tags(record[1:]...)
	}
	w.tags(0, "ENDTAB")
}

func (w *dxfWriter) tables(s *sketch.Sketch) {
	size, middle := s.Size(), s.Bounds().Center()
	if size == 0 {
		size = 100
	}
	w.table("VPORT", "Viewport", []any{"*Active", 70, 0, 10, 0.0, 20, 0.0, 11, 1.0, 21, 1.0, 12, middle.X, 22, middle.Y, 16, world.z, 40, 1.2 * size, 41, 1.5})
	if dash := size / 100; w.lineType(dashed) == "" {
		w.lineTypes = append(w.lineTypes, sketch.LineType{Name: dashed, Pattern: []float64{dash, -dash / 2}})
	}
	var records [][]any
	for _, t := range append([]sketch.LineType{{Name: "ByBlock"}, {Name: "ByLayer"}, {Name: continuous}}, w.lineTypes...) {
		period, elements := 0.0, []any(nil)
		for _, length := range t.Pattern {
			period, elements = period+math.Abs(length), append(elements, 49, length, 74, 0)
		}
		records = append(records, append([]any{t.Name, 70, 0, 3, "", 72, 65, 73, len(t.Pattern), 40, period}, elements...))
	}
	w.table("LTYPE", "Linetype", records...)
	records = nil
	for _, l := range w.layers {
		records = append(records, w.layerRecord(l))
	}
	w.table("LAYER", "Layer", records...)
	w.table("STYLE", "TextStyle", []any{"Standard", 70, 0, 40, 0.0, 41, 1.0, 50, 0.0, 71, 0, 42, 2.5, 3, "arial.ttf", 4, ""})
	w.table("VIEW", "View")
	w.table("UCS", "UCS")
	w.table("APPID", "RegApp", []any{"ACAD", 70, 0}, []any{annotationMark, 70, 0})
	// The sizes of arrows, extensions, text and gaps; level text; three decimals after a point, without trailing zeros.
	text := cmp.Or(w.textHeight, size/50)
	w.table("DIMSTYLE", "DimStyle", []any{"Standard", 70, 0, 41, text, 42, text / 4, 44, text / 2, 140, text, 147, text / 4, 73, 1, 74, 1, 78, 8, 79, 2, 179, 2, 271, 3, 278, int('.')})
	records = nil
	for _, b := range w.allBlocks() {
		records = append(records, []any{b.name})
	}
	w.table("BLOCK_RECORD", "Block", records...)
}

const dashed = "DASHED"

func (w *dxfWriter) layerRecord(l sketch.Layer) []any {
	if l == (sketch.Layer{Name: constructionLayer}) {
		l.Color, l.LineType, l.NoPlot = 8, dashed, true
	} else if l == (sketch.Layer{Name: dimensionLayer}) {
		l.Color = 3
	}
	flags, sign := 0, 1
	if l.Frozen {
		flags |= layerFrozen
	}
	if l.Locked {
		flags |= layerLocked
	}
	if l.Off {
		sign = -1
	}
	record := slices.Concat([]any{l.Name, 70, flags}, w.colorTags(cmp.Or(l.Color, sketch.Ink), sign), []any{6, cmp.Or(w.lineType(l.LineType), continuous)})
	if l.NoPlot {
		record = append(record, 290, 0)
	}
	return append(record, 370, -3, 390, plotStyleHandle)
}

func (w *dxfWriter) allBlocks() []dxfDimensionBlock {
	return append([]dxfDimensionBlock{{name: "*Model_Space", handle: modelSpaceHandle}, {name: "*Paper_Space", handle: paperSpaceHandle}}, w.blocks...)
}

func (w *dxfWriter) block(b dxfDimensionBlock) {
	anonymous := 0
	if w.owner = b.handle; strings.HasPrefix(b.name, "*D") {
		anonymous = 1
	}
	w.tags(0, "BLOCK", 5, w.handle(), 330, w.owner, 100, "AcDbEntity", 8, defaultLayer, 100, "AcDbBlockBegin", 2, b.name, 70, anonymous, 10, world.origin, 3, b.name, 1, "")
	w.markup(b.strokes, defaultLayer)
	w.tags(0, "ENDBLK", 5, w.handle(), 330, w.owner, 100, "AcDbEntity", 8, defaultLayer, 100, "AcDbBlockEnd")
}

func (w *dxfWriter) objects() {
	w.tags(0, "DICTIONARY", 5, rootHandle, 330, 0, 100, "AcDbDictionary", 281, 1, 3, "ACAD_GROUP", 350, groupsHandle, 3, "ACAD_PLOTSTYLENAME", 350, plotStylesHandle)
	w.tags(0, "DICTIONARY", 5, groupsHandle, 330, rootHandle, 100, "AcDbDictionary", 281, 1)
	w.tags(0, "ACDBDICTIONARYWDFLT", 5, plotStylesHandle, 330, rootHandle, 100, "AcDbDictionary", 281, 1, 3, "Normal", 350, plotStyleHandle,
		100, "AcDbDictionaryWithDefault", 340, plotStyleHandle)
	w.tags(0, "ACDBPLACEHOLDER", 5, plotStyleHandle, 330, plotStylesHandle)
}
