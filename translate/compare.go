package translate

import (
	"context"

	"esokit/grammar"
	"esokit/internal/hub"
	"esokit/interp"
)

// hubOf reads a program for a question about it, or returns nil.
func hubOf(f *grammar.File, opts Options) *hub.Program {
	j := &job{context.Background(), f, opts}
	if j.checkDialect() != nil {
		return nil
	}
	p, _ := j.read(false)
	return p
}

// Identical reports whether two programs have the same canonical form in the
// hub, and so write the same bytes for every input, short of an overflow of 64
// bits. False proves nothing.
func Identical(a *grammar.File, da interp.Dialect, b *grammar.File, db interp.Dialect) bool {
	if da == db && sameCommands(a, b) {
		return true
	}
	var forms [2]*hub.Program
	for i, f := range [...]*grammar.File{a, b} {
		p := hubOf(f, Options{Dialect: [...]interp.Dialect{da, db}[i], Strict: true})
		if p == nil || len(p.Provisos) > 0 {
			return false
		}
		// Preparing moves a program along the tape, and so away from its left end.
		if forms[i] = hub.Prepare(p, hub.Characters); forms[i].Overhangs && forms[i].Span.Bounded() {
			return false
		}
	}
	p, q := forms[0], forms[1]
	return p.Model == q.Model && p.Floored == q.Floored && hub.Equal(p.Body, q.Body)
}

// sameCommands leaves out pythonf--k, where one name may import two files.
func sameCommands(a, b *grammar.File) bool {
	x, isBF := a.Tree.(*grammar.BFTree)
	if y, alsoBF := b.Tree.(*grammar.BFTree); isBF && alsoBF {
		return x.Commands() == y.Commands()
	}
	return a.Language() == b.Language() && a.Language() != grammar.PF && a.Text == b.Text
}

// A Reading says what a program may read.
type Reading struct{ Bytes, Characters, Numbers bool }

// Reads says what a program may read. One of our own translations reads what
// its source did, although it may do so byte by byte.
func Reads(f *grammar.File, d interp.Dialect) (r Reading) {
	p := hubOf(f, Options{Dialect: d})
	switch {
	case p != nil:
		p = hub.Prepare(p, hub.Characters)
		return Reading{p.First(hub.ReadByte, hub.Paste) != nil, p.First(hub.ReadChar) != nil, p.First(hub.ReadNumber) != nil}
	case f.Language() == grammar.PF:
		return Reading{Bytes: readsInput(f)}
	}
	return Reading{true, true, true}
}

// Support says in a word how programs fare from one language into another:
//
//   - "exact": all are translated, without a note.
//   - "note": all are translated, and some are exact only under a condition.
//   - "partial": some keep their loops; the others are evaluated, or refused.
//   - "evaluated": they are evaluated, or refused.
func Support(from, to grammar.Language) string {
	isBF := func(l grammar.Language) bool { return l == grammar.BF || l == grammar.Pipeslash }
	switch {
	case isBF(from) && isBF(to), from == to && (to == grammar.Pipe || to == grammar.Dhstix):
		return "exact"
	case to == grammar.Dhstix:
		return "partial"
	case to == grammar.PF && from != to:
		return "evaluated"
	}
	return "note"
}
