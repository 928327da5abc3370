package translate

import (
	"bytes"
	"cmp"
	"iter"
	"slices"
	"unicode/utf8"

	"esokit/format"
	"esokit/grammar"
	"esokit/translate/internal/hub"
	"esokit/translate/internal/lower"
)

// maxLiftedText bounds the memory that a source takes as tokens.
const maxLiftedText = 16 << 20

// read returns the program that the source came from, if one of our writers
// made it and the source does just what that program does. Otherwise it returns
// the source as it stands.
//
// Going back brings the conditions of the way there. If the options object to
// those, or the source differs from the first program in what it prints, read
// goes back only if that is needed: the target can take no other form.
func (j *job) read(needed bool) (*hub.Program, error) {
	source := languageOf(j.file.Language())
	general, err := source.read(j)
	if err != nil || source.guess == nil {
		return general, err
	}
	var commands []byte
	var lastResort *hub.Program
	for p := range source.guess(j, general) {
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
		} else if !differs && passOverNUL(p) && !p.Broken() && j.tolerates(p) {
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
	p.Body = guardWrites(p.Body)
	p.Conditions = slices.DeleteFunc(slices.Clone(p.Conditions), func(q hub.Condition) bool { return q.Kind == hub.NoNULSkipped })
	return p.First(hub.Dump) == nil && (p.Model <= hub.Byte || p.First(hub.WriteByte) == nil)
}

// tolerates reports whether the options leave room for a program's conditions.
func (j *job) tolerates(p *hub.Program) bool {
	return (!j.Strict || len(p.Conditions) == 0) && (!j.Unicode || !p.Assumes(hub.TextIsASCII))
}

// confirm returns p as written in a language, if that has the given commands,
// and else nil. They then do what p does wherever p does not fail.
func confirm(p *hub.Program, lang grammar.Language, commands []byte) *draft {
	// A writer takes a byte that reads a character for one that never shows it.
	if p.Model == hub.Byte && p.First(hub.ReadChar) != nil {
		return nil
	}
	special := p.Find(func(n *hub.Node) bool { return n.Kind == hub.Left || n.Kind.OnStack() || n.Kind.OnRing() })
	if special != nil && !hub.Prepare(p, hub.Characters).KeepsRules() {
		return nil
	}
	for _, unicode := range [...]bool{false, true} {
		d, err := languageOf(lang).write(p, writeOptions{lang: lang, unicode: unicode})
		if err != nil || d.from.Fails {
			return nil
		}
		if text, err := format.Tree(d.tree, format.Options{Minify: true}); err == nil && bytes.Equal(text, commands) {
			return d
		}
		if !d.from.Assumes(hub.TextIsASCII) {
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
func inherit(p *hub.Program, d *draft, lang grammar.Language) (differs bool) {
	text, codes, inBytes := hub.Characters, languageOf(lang).codes, lang.Info().Bytes
	if d.from.Assumes(hub.TextIsASCII) {
		text = hub.ASCII
		if inBytes {
			codes = hub.Byte.Values()
		}
	}
	// The writer may have narrowed the cells, and then its ranges are not p's.
	prepared := d.from
	if prepared.Model != p.Model {
		prepared = hub.Prepare(p, text)
	} else { // keep what was found under those conditions
		p.Body, p.Floored = prepared.Body, prepared.Floored
	}
	for _, condition := range d.from.Conditions {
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

// guessLowered yields the programs that may have been lowered to low.
func guessLowered(low []hub.Node, m lower.Machine, floored bool) iter.Seq[*hub.Program] {
	return func(yield func(*hub.Program) bool) {
		for body, model := range lower.Guesses(low, m) {
			p := &hub.Program{Body: body}
			ring := p.First(hub.Dump) != nil
			p.Floored = floored || ring || p.First(hub.Left) != nil
			numbers := p.First(hub.ReadNumber, hub.WriteNumber) != nil
			if n := p.First(hub.ReadNumber); n != nil && m != lower.Integers {
				p.Assume(hub.Condition{Kind: hub.NumbersRead, Pos: n.Pos})
			}
			wraps := model != hub.Integer && !numbers && p.Stacks() == 0
			if wraps && !yield(recast(p, model, hub.OfBytes)) ||
				!ring && !yield(recast(p, hub.Integer, hub.OfCharacters)) ||
				!ring && wraps && !yield(recast(p, model, hub.OfCharacters)) {
				return
			}
		}
	}
}

// recast returns a copy of p, which reads and writes characters, with another
// model and perhaps another console.
func recast(p *hub.Program, model hub.Model, console hub.Console) *hub.Program {
	q := *p
	q.Model = model
	if console == hub.OfBytes {
		q.Body = hub.Rewrite(p.Body, func(n hub.Node) hub.Node {
			switch n.Kind {
			case hub.ReadChar:
				n.Kind = hub.ReadByte
			case hub.WriteChar:
				n.Kind = hub.WriteByte
			}
			return n
		})
	}
	return &q
}
