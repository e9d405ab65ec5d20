package files

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/htmlindex"
)

// element is one of an XML document. The methods of a nil one find nothing.
type element struct {
	xml.StartElement
	children []*element
	text     []byte // of a style sheet
	line     int
}

var (
	xmlEncoding = regexp.MustCompile(`^\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)`)
	xmlEntity   = regexp.MustCompile(`<!ENTITY\s+([\w.-]+)\s+(?:"([^"]*)"|'([^']*)')`)
)

// parseXML reads a document's elements. The entities that it declares are plain text: none is fetched, or expanded in turn.
func parseXML(text []byte) (*element, error) {
	if !utf8.Valid(text) {
		declared := xmlEncoding.FindSubmatch(text[:min(len(text), 200)])
		if declared != nil {
			if page, err := htmlindex.Get(string(declared[1])); err == nil && !bytes.HasPrefix(bytes.ToLower(declared[1]), []byte("utf")) {
				text, _ = page.NewDecoder().Bytes(text) // a bad byte becomes U+FFFD
			}
		}
		if err := requireUTF8(string(text)); err != nil {
			return nil, err
		}
	}
	decoder := xml.NewDecoder(bytes.NewReader(text))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	decoder.Entity = map[string]string{"nbsp": "\u00a0"}
	open := []*element{{}}
	for count := 0; ; {
		line, _ := decoder.InputPos()
		token, err := decoder.Token()
		if syntax, malformed := errors.AsType[*xml.SyntaxError](err); malformed {
			return nil, lineError(syntax.Line, "malformed XML: %.120s", syntax.Msg)
		} else if err == io.EOF && len(open[0].children) > 0 {
			return open[0].children[0], nil
		} else if err != nil {
			return nil, lineError(line, "malformed XML: %.120v", err)
		}
		switch parent := open[len(open)-1]; token := token.(type) {
		case xml.StartElement:
			if count++; count > maxRecords {
				return nil, lineError(line, "it has more than the limit of 2,000,000 elements")
			} else if len(open) > MaxXMLDepth {
				return nil, lineError(line, "elements are nested deeper than the limit of %d levels", MaxXMLDepth)
			}
			child := &element{StartElement: token, line: line}
			parent.children, open = append(parent.children, child), append(open, child)
		case xml.EndElement:
			open = open[:len(open)-1]
		case xml.CharData:
			if parent.Name.Local == "style" {
				parent.text = append(parent.text, token...)
			}
		case xml.Directive:
			if len(open) > 1 {
				continue
			}
			references := bytes.Count(text, []byte("&"))
			for _, entity := range xmlEntity.FindAllSubmatch(token, -1) {
				if decoder.Entity[string(entity[1])] = string(entity[2]) + string(entity[3]); references*len(entity[0]) > MaxBytes {
					return nil, lineError(line, "its entities could make it larger than the limit of %d MB", MaxBytes>>20)
				}
			}
		}
	}
}

// attr returns an attribute by its name without a prefix, or "".
func (e *element) attr(name string) string {
	if e != nil {
		for _, a := range e.Attr {
			if a.Name.Local == name {
				return a.Value
			}
		}
	}
	return ""
}

// all lists the children that have a name.
func (e *element) all(name string) (found []*element) {
	if e != nil {
		for _, child := range e.children {
			if child.Name.Local == name {
				found = append(found, child)
			}
		}
	}
	return found
}

// child returns the first that has a name, or nil.
func (e *element) child(name string) *element {
	if found := e.all(name); found != nil {
		return found[0]
	}
	return nil
}

// fault names the element in an error.
func (e *element) fault(format string, args ...any) error {
	name := e.Name.Local
	if id := e.attr("id"); id != "" {
		name += fmt.Sprintf(" %.80q", id)
	}
	return lineError(e.line, "%s: %s", strings.ToValidUTF8(name, "?"), fmt.Sprintf(format, args...))
}
