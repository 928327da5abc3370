package translate

import (
	"context"

	"esokit/grammar"
	"esokit/internal/equal"
	"esokit/interp"
	"esokit/translate/internal/hub"
)

// Identical reports whether two programs have the same canonical form in the
// hub, and neither can fail in a way that the hub leaves out. They then write
// the same bytes and end in the same way for every input, short of an overflow
// of 64 bits. False proves nothing.
func Identical(a *grammar.File, da interp.Dialect, b *grammar.File, db interp.Dialect) bool {
	first, errA := newJob(context.Background(), a, Options{Dialect: da, Strict: true})
	second, errB := newJob(context.Background(), b, Options{Dialect: db, Strict: true})
	if errA != nil || errB != nil {
		return false
	}
	if da == db && equal.Commands(first.file, second.file) {
		return true
	}
	p := first.canonicalForm()
	if p == nil {
		return false
	}
	q := second.canonicalForm()
	return q != nil && p.Model == q.Model && p.Floored == q.Floored && hub.Equal(p.Body, q.Body)
}

// canonicalForm returns a prepared hub that does all that the program does, its
// failures included, or nil.
func (j *job) canonicalForm() *hub.Program {
	// Preparing drops moves and additions whose result is never printed, though
	// they may fail. So those are looked for in the program as it is written.
	written, err := languageOf(j.file.Language()).Read(j.source())
	if err != nil || written.MayLeaveTape() || written.Find(isHuge) != nil {
		return nil
	}
	p, err := j.read(false)
	if err != nil || len(p.Conditions) > 0 {
		return nil
	}
	return hub.Prepare(p, hub.Characters)
}

// isHuge reports whether a node's constant is so large that a run of ordinary
// length could take it to an overflow, or to the limit on cells.
func isHuge(n *hub.Node) bool { return hub.Abs(n.N) > 1<<22 }

// A Reading says what a program may read.
type Reading struct{ Bytes, Characters, Numbers bool }

// Reads says what a program may read. One of our own translations reads what
// its source did, although it may do so byte by byte.
func Reads(f *grammar.File, d interp.Dialect) (r Reading) {
	j, err := newJob(context.Background(), f, Options{Dialect: d})
	if err != nil {
		return Reading{true, true, true}
	}
	switch p, _ := j.read(true); {
	case p != nil:
		p = hub.Prepare(p, hub.Characters)
		return Reading{p.First(hub.ReadByte, hub.Paste) != nil, p.First(hub.ReadChar) != nil, p.First(hub.ReadNumber) != nil}
	case languageOf(f.Language()).ReadsInput != nil:
		return Reading{Bytes: languageOf(f.Language()).ReadsInput(j.file)}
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
	source, target := from.Info(), to.Info()
	switch writer := languageOf(to); {
	case source.Base == target.Base && writer.KeepsOwn:
		return "exact"
	case !writer.Straight || from == to:
		return "note"
	case source.Memory == grammar.Ring || target.Memory == grammar.Ring: // a ring has no loops to keep
		return "evaluated"
	}
	return "partial"
}
