package crs

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// maxDepth is twice the nesting of a bound, compound system.
const maxDepth = 20

// node is KEYWORD[value, ..., child, ...]. Its methods take a nil node as one with nothing in it.
type node struct {
	keyword  string   // in capitals
	values   []string // quoted text, numbers and bare words, in order
	children []*node
}

// all returns the children with any of the keywords.
func (n *node) all(keywords ...string) (found []*node) {
	if n != nil {
		for _, child := range n.children {
			if slices.Contains(keywords, child.keyword) {
				found = append(found, child)
			}
		}
	}
	return found
}

func (n *node) child(keywords ...string) *node {
	if found := n.all(keywords...); len(found) > 0 {
		return found[0]
	}
	return nil
}

func (n *node) text(i int) string {
	if n == nil || i >= len(n.values) {
		return ""
	}
	return n.values[i]
}

// name returns the first value, fit to be shown and written out again.
func (n *node) name() string {
	const longest = 120
	name := []rune(strings.Map(func(r rune) rune {
		if r == '"' || !unicode.IsPrint(r) {
			return -1
		}
		return r
	}, n.text(0)))
	return string(name[:min(len(name), longest)])
}

// number is NaN unless the value is a finite number.
func (n *node) number(i int) float64 {
	value, err := strconv.ParseFloat(n.text(i), 64)
	if err != nil || math.IsInf(value, 0) {
		return math.NaN()
	}
	return value
}

// code returns the node's EPSG or Esri code, or 0.
func (n *node) code() int {
	for _, id := range n.all("AUTHORITY", "ID") {
		if code, err := strconv.Atoi(id.text(1)); err == nil && slices.Contains([]string{"epsg", "esri"}, simplify(id.text(0))) {
			return code
		}
	}
	return 0
}

// simplify leaves a name's letters and digits, in lower case, as dialects differ in all else.
func simplify(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

type scanner struct {
	text string
	at   int
}

// parseNode reads the first node. Esri puts a vertical system after it, which is not needed.
func parseNode(text string) (*node, error) {
	s := &scanner{text: text}
	keyword := s.word()
	return s.node(keyword, 0)
}

func (s *scanner) node(keyword string, depth int) (*node, error) {
	if depth > maxDepth {
		return nil, fmt.Errorf("it is nested more than %d deep", maxDepth)
	}
	if !s.take("[(") {
		return nil, s.expected("[")
	}
	n := &node{keyword: strings.ToUpper(keyword)}
	for more := true; more; more = s.take(",") {
		if err := s.item(n, depth); err != nil {
			return nil, err
		}
	}
	if !s.take("])") {
		return nil, s.expected("a comma or ]")
	}
	return n, nil
}

func (s *scanner) item(parent *node, depth int) error {
	if s.take(`"`) {
		text, err := s.quoted()
		parent.values = append(parent.values, text)
		return err
	}
	word := s.word()
	if !s.sees("[(") {
		parent.values = append(parent.values, word)
		return nil
	}
	child, err := s.node(word, depth+1)
	parent.children = append(parent.children, child)
	return err
}

// quoted reads up to the closing quote. A doubled quote stands for one.
func (s *scanner) quoted() (string, error) {
	for start := s.at; s.at < len(s.text); s.at++ {
		if strings.HasPrefix(s.text[s.at:], `""`) {
			s.at++
		} else if s.text[s.at] == '"' {
			s.at++
			return s.text[start : s.at-1], nil
		}
	}
	return "", errors.New("a quote is never closed")
}

const spaces = " \t\r\n"

func (s *scanner) word() string {
	s.skipSpaces()
	start := s.at
	for s.at < len(s.text) && strings.IndexByte(`[](),"`+spaces, s.text[s.at]) < 0 {
		s.at++
	}
	return s.text[start:s.at]
}

func (s *scanner) skipSpaces() { s.at = len(s.text) - len(strings.TrimLeft(s.text[s.at:], spaces)) }

func (s *scanner) sees(anyOf string) bool {
	s.skipSpaces()
	return s.at < len(s.text) && strings.IndexByte(anyOf, s.text[s.at]) >= 0
}

func (s *scanner) take(anyOf string) bool {
	seen := s.sees(anyOf)
	if seen {
		s.at++
	}
	return seen
}

func (s *scanner) expected(what string) error {
	if s.at == len(s.text) {
		return errors.New("it is cut short")
	}
	return fmt.Errorf("%s should come at byte %d", what, s.at+1)
}
