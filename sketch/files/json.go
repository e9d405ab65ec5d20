package files

import (
	"encoding/json"
	"errors"
	"iter"
	"regexp"
	"strings"
)

// node is one value in a text that is known to be valid JSON. Walking nodes
// allocates nothing, and keeps the place of each for messages.
type node struct {
	raw    string
	offset int
}

var nonFinite = regexp.MustCompile(`(?i)[:,\[]\s*([-+]?(nan|inf(inity)?))\s*[,}\]]`)

// parseJSON checks the syntax and returns the outermost value.
func parseJSON(data []byte, text string) (node, error) {
	if json.Valid(data) {
		start := skipSpace(text, 0)
		return node{strings.TrimSpace(text), start}, nil
	}
	err := json.Unmarshal(data, new(json.RawMessage))
	syntax, placed := errors.AsType[*json.SyntaxError](err)
	if !placed {
		return node{}, err
	}
	at := max(0, int(syntax.Offset)-1)
	line, before := lineAt(text, at), strings.TrimSpace(text[:at])
	switch word := nonFinite.FindStringSubmatch(text[max(0, at-12):min(len(text), at+24)]); {
	case word != nil:
		return node{}, lineError(line, "%s is not a finite number", word[1])
	case strings.Contains(err.Error(), "unexpected end"):
		return node{}, lineError(line, "malformed JSON: the file ends too soon; it may have been cut off")
	case strings.Contains(err.Error(), "after top-level") && text[at] == '{':
		return node{}, lineError(line, "a second sketch starts here; a file holds one (from a .jsonl, take one line)")
	case strings.HasSuffix(before, ",") && (text[at] == ']' || text[at] == '}'):
		return node{}, lineError(lineAt(text, len(before)), "malformed JSON: a comma with nothing after it")
	case text[at] == '/' || text[at] == '#':
		return node{}, lineError(line, "malformed JSON: it cannot hold comments")
	case text[at] == '\'' || strings.HasPrefix(text[at:], "“"):
		return node{}, lineError(line, `malformed JSON: text needs straight double quotes (")`)
	}
	return node{}, lineError(line, "malformed JSON: %v", err)
}

func skipSpace(text string, at int) int {
	for at < len(text) && (text[at] <= ' ' || text[at] == ',' || text[at] == ':') {
		at++
	}
	return at
}

func skipString(text string, at int) int {
	for at++; text[at] != '"'; at++ {
		if text[at] == '\\' {
			at++
		}
	}
	return at + 1
}

func skipValue(text string, at int) int {
	switch text[at] {
	case '"':
		return skipString(text, at)
	case '{', '[':
		for depth := 0; ; {
			switch text[at] {
			case '"':
				at = skipString(text, at) - 1
			case '{', '[':
				depth++
			case '}', ']':
				depth--
			}
			if at++; depth == 0 {
				return at
			}
		}
	}
	for at < len(text) && text[at] > ' ' && text[at] != ',' && text[at] != '}' && text[at] != ']' {
		at++
	}
	return at
}

// children yields the items of a list, or the names and values of an object in turn.
func (n node) children() iter.Seq[node] {
	return func(yield func(node) bool) {
		for at := skipSpace(n.raw, 1); at < len(n.raw)-1; {
			end := skipValue(n.raw, at)
			if !yield(node{n.raw[at:end], n.offset + at}) {
				return
			}
			at = skipSpace(n.raw, end)
		}
	}
}

func (n node) absent() bool   { return n.raw == "" || n.raw == "null" }
func (n node) isString() bool { return strings.HasPrefix(n.raw, `"`) }
func (n node) isList() bool   { return strings.HasPrefix(n.raw, "[") }
func (n node) isObject() bool { return strings.HasPrefix(n.raw, "{") }
func (n node) isNumber() bool {
	return n.raw != "" && (n.raw[0] == '-' || n.raw[0] >= '0' && n.raw[0] <= '9')
}

// text is the content of a string, or any other value as it is written.
func (n node) text() string {
	if !n.isString() {
		return n.raw
	}
	if !strings.Contains(n.raw, `\`) {
		return n.raw[1 : len(n.raw)-1]
	}
	var unescaped string
	_ = json.Unmarshal([]byte(n.raw), &unescaped) // the syntax has been checked
	return unescaped
}
