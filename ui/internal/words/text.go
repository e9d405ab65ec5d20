package words

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"strut/engine"
	"strut/sketch"
)

var (
	// mention is an id, with any word before it that says its shape. One in quotes is part of what the user typed.
	mention    = regexp.MustCompile(`("[^"]*")|(?:\b(?:point|line|circle|arc|ellipse|spline|plane) )?\b(` + automaticPattern + `)\b`)
	coordinate = regexp.MustCompile(`^([xyz]) of `)
	directions = strings.NewReplacer(" in X", " sideways", " in Y", " up and down", " in Z", " back and forth", "whole sketch", "the whole sketch", "piece with", "the piece with")
)

// Plain rewrites a text of the engine's without its automatic ids. The constraints are those that it may describe.
func (n *Names) Plain(text string, constraints ...sketch.Key) string {
	const most = 200
	for _, k := range constraints[:min(len(constraints), most)] {
		if c := n.Constraint(k); c.Kind != 0 && c.Kind != sketch.Equation && strings.Contains(text, n.Describe(c)) {
			text = regexp.MustCompile(regexp.QuoteMeta(n.Describe(c))+`\b`).ReplaceAllLiteralString(text, n.Rule(c))
		}
	}
	first, _ := utf8.DecodeRuneInString(text)
	opens := mention.FindStringIndex(text)
	plain := mention.ReplaceAllStringFunc(text, func(found string) string {
		id := sketch.ID(mention.FindStringSubmatch(found)[2])
		if r := n.Ref(id); r != 0 && n.Shape(r) != sketch.Variable {
			return n.Thing(r)
		} else if k := n.Key(id); k != 0 {
			return n.Rule(n.Constraint(k))
		}
		return found
	})
	if unicode.IsUpper(first) || opens != nil && opens[0] == 0 {
		return Sentence(plain)
	}
	return plain
}

// Capitalised puts the first letter in upper case, whatever the word.
func Capitalised(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	return string(unicode.ToUpper(first)) + text[size:]
}

// Sentence begins with a capital, unless it begins with a name, whose case matters.
func Sentence(text string) string {
	if rest, common := strings.CutPrefix(text, "the "); common {
		return "The " + rest
	}
	return text
}

// Counted writes a number with its noun: "1 hole", "3 holes".
func Counted(count int, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", count, noun)
}

// Motion describes one: "The left hole slides sideways".
func (n *Names) Motion(m engine.Motion) string {
	text, _, _ := strings.Cut(m.Description, " (") // the parameter is shown beside it
	if subject, rest, stretches := strings.Cut(text, " gets longer, moving "); stretches && subject == rest {
		text = subject + " gets longer"
	} else if size, subject, grows := strings.Cut(text, "radius of "); grows {
		text = subject + map[string]string{"": " grows", "major ": " gets longer", "minor ": " gets wider"}[size]
	}
	return Sentence(n.Plain(directions.Replace(text)))
}

// Motions describes all of a sketch's, so that no two read alike: where they would, by what drives each.
func (n *Names) Motions(motions []engine.Motion) (texts []string) {
	alike := map[string]int{}
	for i, m := range motions {
		texts = append(texts, n.Motion(m))
		alike[texts[i]]++
	}
	for i, text := range texts {
		if alike[text] > 1 {
			texts[i] += ", by the " + n.Plain(motions[i].Parameter.Name)
		}
	}
	return distinct(texts)
}

// Parameter names what drives a motion, briefly.
func (n *Names) Parameter(p engine.Parameter) string {
	if axis := coordinate.FindStringSubmatch(p.Name); axis != nil && mention.MatchString(p.Name) {
		return axis[1]
	} else if at := mention.FindStringIndex(p.Name); at != nil && at[0] > 0 {
		return strings.TrimSuffix(strings.TrimSuffix(strings.TrimSpace(p.Name[:at[0]]), " of"), " from")
	}
	return p.Name
}

// distinct numbers the texts that repeat an earlier one.
func distinct(texts []string) []string {
	seen := map[string]int{}
	for i, text := range texts {
		if seen[text]++; seen[text] > 1 {
			texts[i] = fmt.Sprintf("%s (%s)", text, ordinal(seen[text]))
		}
	}
	return texts
}

// Piece says in plain words how a piece that keeps its shape can still move; nothing if it can change shape.
func (n *Names) Piece(piece engine.Piece) string {
	can, found := map[engine.Group]string{
		engine.Translations:  "keeps its shape and direction, and can only slide",
		engine.Rotations:     "keeps its shape, and can only turn",
		engine.Displacements: "keeps its shape, and can only slide and turn",
		engine.Similarities:  "keeps its proportions, and can only be moved and scaled",
	}[piece.Group]
	if !found {
		return ""
	}
	return Sentence(n.Plain(directions.Replace(piece.Name))) + " " + can + "."
}
