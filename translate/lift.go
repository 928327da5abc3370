package translate

import (
	"bytes"
	"cmp"
	"slices"
	"unicode/utf8"

	"esokit/format"
	"esokit/grammar"
	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
)

// read returns the program that the source came from, if one of our writers
// made it and the source does just what that program does. Otherwise it returns
// the source as it stands.
//
// Going back brings the conditions of the way there. If the options object to
// those, or the source differs from the first program in what it prints, read
// goes back only if that is needed: the target can take no other form.
func (j *job) read(needed bool) (*hub.Program, error) {
	source := languageOf(j.file.Language())
	general, err := source.Read(j.source())
	if err != nil || source.Guess == nil {
		return general, err
	}
	var commands []byte
	var lastResort *hub.Program
	for p := range source.Guess(j.source(), general) {
		if j.ctx.Err() != nil {
			return nil, j.ctx.Err()
		}
		if commands == nil {
			commands, err = format.Tree(j.file.Tree, format.Options{Minify: true})
			if err != nil {
				break
			}
		}
		d := confirm(p, j.file.Language(), commands)
		if d == nil {
			continue
		}
		differs := inherit(p, d, j.file.Language())
		// No other form of these fits such a target, and they cannot be evaluated.
		if needed && !p.Broken() && p.First(hub.ReadNumber, hub.Paste) != nil {
			j.lifted = true
			if !p.Assumes(hub.CodesInRange) {
				return p, nil
			}
			lastResort = cmp.Or(lastResort, p)
		} else if !differs && passOverNUL(p) && !p.Broken() && j.source().Tolerates(p) {
			j.lifted = true
			return p, nil
		}
	}
	return cmp.Or(lastResort, general), nil
}

// passOverNUL makes a program from Pipe exact, if it can, by leaving out the
// NULs that Pipe does not print.
func passOverNUL(p *hub.Program) bool {
	if !p.Assumes(hub.NoNULSkipped) {
		return true
	}
	p.Body = hub.GuardWrites(p.Body)
	p.Conditions = slices.DeleteFunc(slices.Clone(p.Conditions), func(q hub.Condition) bool { return q.Kind == hub.NoNULSkipped })
	return p.First(hub.Dump) == nil && (p.Model <= hub.Byte || p.First(hub.WriteByte) == nil)
}

// confirm returns p as written in a language, if that has the given commands,
// and else nil. They then do what p does wherever p does not fail.
func confirm(p *hub.Program, target grammar.Language, commands []byte) *lang.Draft {
	// A writer takes a byte that reads a character for one that never shows it.
	if p.Model == hub.Byte && p.First(hub.ReadChar) != nil {
		return nil
	}
	special := p.Find(func(n *hub.Node) bool { return n.Kind == hub.Left || n.Kind.OnStack() || n.Kind.OnRing() })
	if special != nil && !hub.Prepare(p, hub.Characters).KeepsRules() {
		return nil
	}
	for _, unicode := range [...]bool{false, true} {
		d, err := languageOf(target).Write(p, lang.WriteOptions{Target: target, Unicode: unicode})
		if err != nil || d.From.Fails {
			return nil
		}
		if text, err := format.Tree(d.Tree, format.Options{Minify: true}); err == nil && bytes.Equal(text, commands) {
			return d
		}
		if !d.From.Assumes(hub.TextIsASCII) {
			break
		}
	}
	return nil
}

// firstSurrogate is the lowest code point that is no character.
const firstSurrogate = 0xd800

// inherit gives p the conditions under which it does what its translation does.
//
// One of them is about values that the translation prints as a wrong character:
// Brainfuck prints 321 as "A". The result says that p is likely to print such a
// value, because it reads numbers or has a range that holds one. It is false if
// the analysis merely found no bound.
func inherit(p *hub.Program, d *lang.Draft, target grammar.Language) (differs bool) {
	text, codes, inBytes := hub.Characters, languageOf(target).Codes, target.Info().Bytes
	if d.From.Assumes(hub.TextIsASCII) {
		text = hub.ASCII
		if inBytes {
			codes = hub.Byte.Values()
		}
	}
	// The writer may have narrowed the cells, and then its ranges are not p's.
	prepared := d.From
	if prepared.Model != p.Model {
		prepared = hub.Prepare(p, text)
	} else { // keep what was found under those conditions
		p.Body, p.Floored = prepared.Body, prepared.Floored
	}
	for _, condition := range d.From.Conditions {
		if condition.Kind == hub.NoNULWritten {
			condition.Kind = hub.NoNULSkipped
		}
		if condition.Kind != hub.TapeFits {
			p.Assume(condition)
		}
	}
	numbers := p.First(hub.ReadNumber) != nil
	for n := range hub.All(prepared.Body) {
		// A value that is known to be no character was written as U+FFFD.
		if n.Kind == hub.WriteChar && (!n.In.Within(codes) || inBytes && n.In.Exact() && !utf8.ValidRune(rune(n.In.Lo))) {
			p.Assume(hub.Condition{Kind: hub.CodesInRange, Pos: n.Pos, N: min(codes.Hi, text.Hi)})
			differs = differs || numbers || n.In.Exact() || n.In.Hi <= hub.Characters.Hi
		}
	}
	// Brainfuck's codec goes on where a character would be an error.
	if !inBytes || p.Assumes(hub.TextIsASCII) || prepared.Ends {
		return differs
	}
	if n := prepared.Find(func(n *hub.Node) bool {
		return n.Kind == hub.ReadChar || n.Kind == hub.WriteChar && !n.In.Within(hub.Range{Lo: 0, Hi: firstSurrogate - 1})
	}); n != nil {
		p.Assume(hub.Condition{Kind: hub.TextIsUTF8, Pos: n.Pos})
	}
	return differs
}
