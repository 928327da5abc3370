package translate

import (
	"context"

	"esokit/grammar"
	"esokit/internal/hub"
	"esokit/interp"
)

// newQuery returns a job for a question about a program, or nil if the dialect
// is not valid.
func newQuery(f *grammar.File, opts Options) *job {
	j := &job{context.Background(), f, opts}
	if j.checkDialect() != nil {
		return nil
	}
	return j
}

// Identical reports whether two programs have the same canonical form in the
// hub, and neither can fail in a way that the hub leaves out. They then write
// the same bytes and end in the same way for every input, short of an overflow
// of 64 bits. False proves nothing.
func Identical(a *grammar.File, da interp.Dialect, b *grammar.File, db interp.Dialect) bool {
	if da == db && sameCommands(a, b) {
		return true
	}
	p := canonicalForm(a, da)
	if p == nil {
		return false
	}
	q := canonicalForm(b, db)
	return q != nil && p.Model == q.Model && p.Floored == q.Floored && hub.Equal(p.Body, q.Body)
}

// canonicalForm returns a prepared hub that does all that the program does, its
// failures included, or nil.
func canonicalForm(f *grammar.File, d interp.Dialect) *hub.Program {
	j := newQuery(f, Options{Dialect: d, Strict: true})
	if j == nil {
		return nil
	}
	// Preparing drops moves and additions whose result is never printed, though
	// they may fail. So those are looked for in the program as it is written.
	written, err := languageOf(f.Language()).read(j)
	if err != nil || written.MayLeaveTape() || written.Find(isHuge) != nil {
		return nil
	}
	p, err := j.read(false)
	if err != nil || len(p.Provisos) > 0 {
		return nil
	}
	return hub.Prepare(p, hub.Characters)
}

// isHuge reports whether a node's constant is so large that a run of ordinary
// length could take it to an overflow, or to the limit on cells.
func isHuge(n *hub.Node) bool { return hub.Abs(n.N) > 1<<22 }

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
	var p *hub.Program
	if j := newQuery(f, Options{Dialect: d}); j != nil {
		p, _ = j.read(true)
	}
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
	case to == grammar.Dhstix && from != grammar.PF:
		return "partial"
	case to == grammar.Dhstix, to == grammar.PF && from != to:
		return "evaluated"
	}
	return "note"
}
