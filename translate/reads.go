package translate

import (
	"context"

	"esokit/grammar"
	"esokit/interp"
	"esokit/translate/internal/hub"
)

// A Reading says what a program may read.
type Reading struct{ Bytes, Characters, Numbers bool }

// Reads says what a program may read. One of our own translations reads what
// its source did, although it may do so byte by byte.
func Reads(f *grammar.File, d interp.Dialect) (r Reading) {
	anything := Reading{Bytes: true, Characters: true, Numbers: true}
	t, err := newTranslator(context.Background(), f, noLanguage, Options{Dialect: d})
	if err != nil {
		return anything
	}
	p, err := t.read()
	if err == nil {
		const forced = true // what the original reads counts, whatever its conditions
		p, err = t.lift(p, forced)
	}
	if err != nil || p == nil {
		if t.from.ReadsInput == nil {
			return anything
		}
		return Reading{Bytes: t.from.ReadsInput(t.file)}
	}
	p = hub.Prepare(p, hub.Characters)
	return Reading{
		Bytes:      p.First(hub.ReadByte, hub.Paste) != nil,
		Characters: p.First(hub.ReadChar) != nil,
		Numbers:    p.First(hub.ReadNumber) != nil,
	}
}
