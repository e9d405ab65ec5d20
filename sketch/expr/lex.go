package expr

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// AmbiguousError reports a number such as 1,234, whose comma may mark decimals or thousands.
type AmbiguousError struct {
	Number string
	// Decimal and Thousands are the whole text, rewritten for each reading.
	Decimal, Thousands string
}

func (e *AmbiguousError) Error() string {
	return fmt.Sprintf("%s is ambiguous: write %s or %s", e.Number,
		strings.Replace(e.Number, ",", ".", 1), strings.Replace(e.Number, ",", "", 1))
}

type tokenKind uint8

const (
	endToken tokenKind = iota
	numberToken
	wordToken
	signToken
)

type token struct {
	kind   tokenKind
	text   string
	number float64
	offset int
	spaced bool // white space comes before it
}

func (t token) whole() bool {
	return t.kind == numberToken && strings.Trim(t.text, "0123456789") == ""
}

var (
	numberPattern    = regexp.MustCompile(`^(\d+([.,]\d+)+|\d+\.?|[.,]\d+)([eE][-+]?\d+)?`)
	ambiguousPattern = regexp.MustCompile(`^[1-9]\d{0,2},\d{3}$`)
	groupedPattern   = regexp.MustCompile(`^[1-9]\d{0,2}((,\d{3})+\.\d+|(,\d{3}){2,})$`)
	dottedPattern    = regexp.MustCompile(`^[1-9]\d{0,2}(\.\d{3})+,\d+$`)
	signSpellings    = map[rune]string{'−': "-", '–': "-", '×': "*", '·': "*", '÷': "/", '≤': "<=", '≥': ">=", '≠': "!="}
)

func startsWord(r rune) bool { return r == '_' || unicode.IsLetter(r) && r != 'º' }

func continuesWord(r rune) bool { return startsWord(r) || unicode.IsDigit(r) || unicode.IsMark(r) }

// IsName reports whether an expression can refer to something called name.
func IsName(name string) bool {
	tokens, err := lex(name)
	return err == nil && len(tokens) == 2 && tokens[0].kind == wordToken && tokens[0].text == name && !isPi(name)
}

func lex(text string) ([]token, error) {
	var tokens []token
	for at, end := 0, 0; at < len(text); {
		r, size := utf8.DecodeRuneInString(text[at:])
		t := token{kind: signToken, text: text[at : at+size], offset: at, spaced: at > end}
		switch {
		case unicode.IsSpace(r):
			at += size
			continue
		case startsWord(r):
			if size = strings.IndexFunc(text[at:], func(r rune) bool { return !continuesWord(r) }); size < 0 {
				size = len(text) - at
			}
			t.kind, t.text = wordToken, text[at:at+size]
		case signSpellings[r] != "":
			t.text = signSpellings[r]
		case comparisons[text[at:min(at+2, len(text))]] != 0:
			size = min(2, len(text)-at)
			t.text = text[at : at+size]
		case r >= '0' && r <= '9' || r == '.' || r == ',':
			if digits := numberPattern.FindString(text[at:]); digits != "" {
				number, err := readNumber(text[:at], digits, text[at+len(digits):])
				if err != nil {
					return nil, err
				}
				t.kind, t.text, t.number, size = numberToken, digits, number, len(digits)
			}
		}
		tokens = append(tokens, t)
		at += size
		end = at
	}
	return append(tokens, token{offset: len(text)}), nil
}

func readNumber(before, digits, after string) (float64, error) {
	plain := strings.Replace(digits, ",", ".", 1)
	switch {
	case !strings.Contains(digits, ","):
	case ambiguousPattern.MatchString(digits):
		return 0, &AmbiguousError{digits, before + plain + after, before + strings.Replace(digits, ",", "", 1) + after}
	case groupedPattern.MatchString(digits):
		plain = strings.ReplaceAll(digits, ",", "")
	case dottedPattern.MatchString(digits):
		plain = strings.NewReplacer(".", "", ",", ".").Replace(digits)
	}
	number, err := strconv.ParseFloat(plain, 64)
	if err != nil && strings.Contains(digits, ",") && strings.Count(before, "(") > strings.Count(before, ")") {
		return 0, fmt.Errorf("%.40s is not a finite number; %s", digits, separatorHint)
	} else if err != nil {
		return 0, fmt.Errorf("%.40s is not a finite number", digits)
	}
	return number, nil
}
