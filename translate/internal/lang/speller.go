package lang

import (
	"errors"
	"fmt"
	"strings"

	"esokit/grammar"
	"esokit/internal/limit"
	"esokit/translate/internal/hub"
)

// ErrOutputLimit is wrapped by the error for a text that would be past [limit.Output].
var ErrOutputLimit = errors.New("larger than the output limit of " + limit.Bytes(limit.Output))

// A Speller puts the text of a translation together. Past the limit on output it
// takes no more, and [Speller.Result] fails.
type Speller struct {
	text strings.Builder
	// Size is the number of bytes so far.
	Size int
	// Measuring says that the speller only counts bytes.
	Measuring bool
	// Full says that the text has met the limit.
	Full bool
	// Marker is nil while the speller measures.
	Marker *Marker
}

// Twice calls spell to measure a text, and then again to build it and to mark it.
// So a text that is too large is never built, and any other never has to grow.
func (s *Speller) Twice(m *Marker, spell func()) {
	s.Measuring = true
	spell()
	if s.Full {
		return
	}
	s.text.Grow(s.Size)
	s.Size = 0
	s.Measuring = false
	s.Marker = m
	spell()
}

// Put appends text.
func (s *Speller) Put(text string) { s.Repeat(text, 1) }

// Repeat appends text n times.
func (s *Speller) Repeat(text string, n int64) {
	room := (limit.Output - s.Size) / max(len(text), 1)
	if s.Full || n > int64(room) {
		s.Full = true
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

// Signed appends up n times, or for a negative n down -n times.
func (s *Speller) Signed(n int64, up, down string) {
	if n < 0 {
		s.Repeat(down, hub.Abs(n))
	} else {
		s.Repeat(up, n)
	}
}

// Result returns the text, unless it has met the limit.
func (s *Speller) Result() (string, error) {
	if s.Full {
		return "", fmt.Errorf("the translation is %w", ErrOutputLimit)
	}
	return s.text.String(), nil
}

// Pieces is like Result, but returns the text as one piece of code.
func (s *Speller) Pieces() (*grammar.Pieces, error) {
	code, err := s.Result()
	return &grammar.Pieces{List: []grammar.Piece{{Text: code}}}, err
}

// CodePieces returns code as one piece, unless it is past the limit on output.
func CodePieces(code string) (*grammar.Pieces, error) {
	var s Speller
	s.Put(code)
	return s.Pieces()
}
