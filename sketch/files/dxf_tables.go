package files

import (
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
	body := dxfWriter{handles: w.handles}
	body.section("CLASSES", func() {})
	body.section("TABLES", func() { body.tables(s, w.layers) })
	body.section("BLOCKS", func() {
		body.layoutBlock("*Model_Space", modelSpaceHandle)
		body.layoutBlock("*Paper_Space", paperSpaceHandle)
	})
	body.section("ENTITIES", func() { body.Write(w.Bytes()) })
	body.section("OBJECTS", body.objects)
	body.tags(0, "EOF")

	// More programs read R2000, but only R2007 holds every script as plain text.
	release := "AC1015"
	if utf8.RuneCount(body.Bytes()) != body.Len() {
		release = "AC1021"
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
			9, "$HANDSEED", 5, body.handle(), 9, "$MEASUREMENT", 70, metric, 9, "$INSUNITS", 70, units)
	})
	return append(file.Bytes(), body.Bytes()...)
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
	for i, record := range records {
		handle := w.handle()
		if kind == "BLOCK_RECORD" {
			handle = []string{modelSpaceHandle, paperSpaceHandle}[i]
		}
		w.tags(0, kind, handleCode, handle, 330, owner, 100, "AcDbSymbolTableRecord", 100, "AcDb"+class+"TableRecord", 2, record[0])
		w.tags(record[1:]...)
	}
	w.tags(0, "ENDTAB")
}

func (w *dxfWriter) tables(s *sketch.Sketch, layers []string) {
	size, middle := s.Size(), s.Bounds().Center()
	if size == 0 {
		size = 100
	}
	w.table("VPORT", "Viewport", []any{"*Active", 70, 0, 10, 0.0, 20, 0.0, 11, 1.0, 21, 1.0, 12, middle.X, 22, middle.Y, 16, world.z, 40, 1.2 * size, 41, 1.5})
	solid := func(name string) []any { return []any{name, 70, 0, 3, "", 72, 65, 73, 0, 40, 0.0} }
	dash := size / 100
	w.table("LTYPE", "Linetype", solid("ByBlock"), solid("ByLayer"), solid("Continuous"),
		[]any{"DASHED", 70, 0, 3, "Dashed", 72, 65, 73, 2, 40, 1.5 * dash, 49, dash, 74, 0, 49, -dash / 2, 74, 0})
	var records [][]any
	for _, name := range layers {
		look := []any{62, 7, 6, "Continuous"}
		switch name {
		case constructionLayer:
			look = []any{62, 8, 6, "DASHED", 290, 0}
		case dimensionLayer:
			look = []any{62, 3, 6, "Continuous"}
		}
		records = append(records, append(append([]any{name, 70, 0}, look...), 370, -3, 390, plotStyleHandle))
	}
	w.table("LAYER", "Layer", records...)
	w.table("STYLE", "TextStyle", []any{"Standard", 70, 0, 40, 0.0, 41, 1.0, 50, 0.0, 71, 0, 42, 2.5, 3, "arial.ttf", 4, ""})
	w.table("VIEW", "View")
	w.table("UCS", "UCS")
	w.table("APPID", "RegApp", []any{"ACAD", 70, 0}, []any{annotationMark, 70, 0})
	w.table("DIMSTYLE", "DimStyle", []any{"Standard", 70, 0})
	w.table("BLOCK_RECORD", "Block", []any{"*Model_Space"}, []any{"*Paper_Space"})
}

func (w *dxfWriter) layoutBlock(name, owner string) {
	w.tags(0, "BLOCK", 5, w.handle(), 330, owner, 100, "AcDbEntity", 8, defaultLayer, 100, "AcDbBlockBegin", 2, name, 70, 0, 10, world.origin, 3, name, 1, "")
	w.tags(0, "ENDBLK", 5, w.handle(), 330, owner, 100, "AcDbEntity", 8, defaultLayer, 100, "AcDbBlockEnd")
}

func (w *dxfWriter) objects() {
	w.tags(0, "DICTIONARY", 5, rootHandle, 330, 0, 100, "AcDbDictionary", 281, 1, 3, "ACAD_GROUP", 350, groupsHandle, 3, "ACAD_PLOTSTYLENAME", 350, plotStylesHandle)
	w.tags(0, "DICTIONARY", 5, groupsHandle, 330, rootHandle, 100, "AcDbDictionary", 281, 1)
	w.tags(0, "ACDBDICTIONARYWDFLT", 5, plotStylesHandle, 330, rootHandle, 100, "AcDbDictionary", 281, 1, 3, "Normal", 350, plotStyleHandle,
		100, "AcDbDictionaryWithDefault", 340, plotStyleHandle)
	w.tags(0, "ACDBPLACEHOLDER", 5, plotStyleHandle, 330, plotStylesHandle)
}
