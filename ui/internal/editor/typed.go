package editor

import (
	"errors"
	"regexp"
	"strings"

	"strut/sketch"
)

// A tolerance as people write it would otherwise pass for arithmetic: "40 +-1" for 39, and "50 +0.2/-0.1" for 48.
var unequalLimits = regexp.MustCompile(`\S\s*(?:\+\s*[\d.,]+\s*/\s*-|\s-\s*[\d.,]+\s*/\s*\+)\s*[\d.,]+$`)

// spelt returns typed text with ±, which few keyboards have.
func spelt(text string) (string, error) {
	text = strings.TrimPrefix(strings.TrimSpace(text), "=")
	if unequalLimits.MatchString(text) {
		return "", errors.New("a tolerance is the same both ways: type the middle value, as in 50.05 +-0.15")
	}
	return strings.Replace(text, "+-", "±", 1), nil
}

// Retyped returns a dimension with a value, and perhaps a tolerance, as they are typed in the window.
func Retyped(s *sketch.Sketch, c sketch.Constraint, text string) (sketch.Constraint, error) {
	text, err := spelt(text)
	if err != nil {
		return c, err
	}
	return s.Retyped(c, text)
}

// ParseValue reads a value that is typed where there is no dimension to take a tolerance.
func ParseValue(text string) (sketch.Value, error) {
	text, err := spelt(text)
	if _, _, toleranced := sketch.CutTolerance(text); toleranced || err != nil {
		return sketch.Value{}, errors.New("only a dimension has a tolerance: type the value alone, then double-click the dimension")
	}
	return sketch.ParseValue(text)
}
