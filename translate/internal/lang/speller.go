package lang

import (
	"errors"
	"strings"

	"esokit/grammar"
	"esokit/internal/limit"
	"esokit/translate/internal/hub"
)

var errOutputLimit = errors.New("the translation is larger than the output limit of " + limit.Bytes(limit.Output))

// A Speller is how writers put text together. Past the limit it takes no more.
type Speller struct {
	text      strings.Builder
	Size      int
	Measuring bool // it keeps only the size
	Full      bool
	Marker    *Marker // nil while it measures
}

// Twice spells a text first only to measure it. One that is too large is then
// never built, and any other never has to grow.
func (s *Speller) Twice(m *Marker, spell func()) {
	s.Measuring = true
	spell()
	if !s.Full {
		s.text.Grow(s.Size)
		s.Size, s.Measuring, s.Marker = 0, false, m
		spell()
	}
}

func (s *Speller) Put(text string) { s.Repeat(text, 1) }

func (s *Speller) Repeat(text string, n int64) {
	s.Full = s.Full || n > int64((limit.Output-s.Size)/max(len(text), 1))
	if s.Full {
		return
	}
	s.Size += int(n) * len(text)
	if s.Measuring {
		return
	}
	for range n {
		s.text.WriteString(text)
	}
}

// Signed repeats one text for a positive n, and another for a negative one.
func (s *Speller) Signed(n int64, up, down string) {
	if n < 0 {
		up = down
	}
	s.Repeat(up, hub.Abs(n))
}

func (s *Speller) Result() (string, error) {
	if s.Full {
		return "", errOutputLimit
	}
	return s.text.String(), nil
}

// Pieces returns the text as code.
func (s *Speller) Pieces() (*grammar.Pieces, error) {
	code, err := s.Result()
	return &grammar.Pieces{List: []grammar.Piece{{Text: code}}}, err
}

func CodePieces(code string) (*grammar.Pieces, error) {
	var s Speller
	s.Put(code)
	return s.Pieces()
}
