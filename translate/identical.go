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
	first, errA := newTranslator(context.Background(), a, noLanguage, Options{Dialect: da, Strict: true})
	second, errB := newTranslator(context.Background(), b, noLanguage, Options{Dialect: db, Strict: true})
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

// canonicalForm returns a prepared hub program that does all that the source does,
// its failures included, or nil.
func (t *translator) canonicalForm() *hub.Program {
	literal, err := t.read()
	if err != nil || literal == nil {
		return nil
	}
	// Preparing drops moves and additions whose result is never printed, though
	// they may fail. So those are looked for in the program as it is written.
	if literal.MayLeaveTape() || literal.Find(isHuge) != nil {
		return nil
	}
	const forced = false
	p, err := t.lift(literal, forced)
	if err != nil || len(p.Conditions) > 0 {
		return nil
	}
	return hub.Prepare(p, hub.Characters)
}

// isHuge reports whether a node's constant is so large that a run of ordinary
// length could take it to an overflow, or to the limit on cells.
func isHuge(n *hub.Node) bool { return hub.Abs(n.N) > 1<<22 }
