package files_test

import (
	"bytes"
	"errors"
	"testing"

	"strut/sketch/files"
)

// fuzz checks that any input gives a placed error, or a sketch that can be exported, saved and opened again unchanged.
func fuzz(f *testing.F, name string, seeds ...[]byte) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, data []byte) { wantOpenedOrPlaced(t, name, data) })
}

func wantOpenedOrPlaced(t *testing.T, name string, data []byte) {
	opened, err := files.Decode(name, data)
	if err != nil {
		if fault, placed := errors.AsType[*files.Error](err); !placed || fault.File != name {
			t.Fatalf("the error does not name the file: %v", err)
		}
		return
	}
	if opened.Sketch.RefLimit() > 10_000 {
		return // the same checks, only slower
	}
	saved := files.Encode(opened.Sketch)
	if again := files.Encode(decode(t, "saved.strut", string(saved)).Sketch); !bytes.Equal(saved, again) {
		t.Fatalf("saved as\n%s\nthen as\n%s", saved, again)
	}
	if drawing := files.EncodeDXF(opened.Sketch, files.Markup{}); bytes.Contains(drawing, []byte("\n 10\r\nNaN")) {
		t.Fatalf("NaN in\n%s", drawing)
	}
}

func FuzzStrut(f *testing.F) {
	fuzz(f, "a.strut", read(f, testdata+"/version1.strut"), read(f, testdata+"/version2.strut"), read(f, testdata+"/cases/space-three-spheres.strut"),
		read(f, testdata+"/version2-curves.strut"), read(f, testdata+"/version2-space.strut"), []byte(studied),
		[]byte(`{"strut":"1","points":[{"id":1,"x":"1,5","y":"2 cm","\u00e9":[{}]}],"constraints":[{"id":"k","kind":"fix","on":1}]}`))
}

func FuzzDXF(f *testing.F) {
	text := read(f, "testdata/bracket.dxf")
	fuzz(f, "a.dxf", text, binaryDXF(f, string(text), true), binaryDXF(f, string(text), false), []byte(drawing("", "", freeFormEntities)))
}

func FuzzSolveSpace(f *testing.F) { fuzz(f, "a.slvs", read(f, "testdata/hook.slvs")) }

func FuzzFrame(f *testing.F) {
	fuzz(f, "a.txt", read(f, testdata+"/cases/double-banana.txt"), []byte(corner))
}

func FuzzSVG(f *testing.F) { fuzz(f, "a.svg", read(f, "testdata/plate.svg")) }

// FuzzFreeCAD changes what is in the archive, since almost any change to the archive itself only breaks its checksums.
func FuzzFreeCAD(f *testing.F) {
	f.Add(read(f, "testdata/lever.xml"), read(f, "testdata/pad.brp"))
	f.Fuzz(func(t *testing.T, document, shape []byte) {
		wantOpenedOrPlaced(t, "a.FCStd", zipped(t, "Document.xml", string(document), "pad.brp", string(shape)))
	})
}
