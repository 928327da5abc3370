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

// Lifting undoes a writer. A source that esokit wrote holds hundreds of commands
// for an operation such as ReadNumber, and lifting brings that one node back:
//
//  1. The source's language guesses programs that it may have been written from. That
//     is its guess.go, with the help of packages lift and lower.
//  2. A guess is written again, and counts only if that gives the source's commands.
//  3. The guess gets the conditions under which it does what those commands do.
//
// Step 2 makes lifting sound however wrong a guess is. Step 3 is needed because a
// translation is exact only under conditions, and goes on where its source fails.

// lift returns the program that the source was written from, if there is one that
// the user can accept. Otherwise it returns literal, the result of read, which may
// be nil. See [translator.findOriginal] for forced.
func (t *translator) lift(literal *hub.Program, forced bool) (*hub.Program, error) {
	if literal == nil || t.from.Guess == nil {
		return literal, nil
	}
	original, err := t.findOriginal(literal, forced)
	if err != nil {
		return nil, err
	}
	t.lifted = original != nil
	program := cmp.Or(original, literal)
	t.dump("lift", program)
	return program, nil
}

// findOriginal returns the first guess that is confirmed and acceptable, or nil.
//
// forced says that the target cannot branch, so that it cannot take the source's
// own commands. If the source reads numbers or pastes its input, the guess is then
// its only translation that reads at run time, and is taken whatever the user
// thinks of its conditions.
func (t *translator) findOriginal(literal *hub.Program, forced bool) (*hub.Program, error) {
	source, language := t.source(), t.file.Language()
	var commands []byte
	var lastResort *hub.Program
	for guess := range t.from.Guess(source, literal) {
		if t.ctx.Err() != nil {
			return nil, t.ctx.Err()
		}
		if commands == nil { // most sources give no guess, and are spared this
			var err error
			commands, err = commandsOf(t.file.Tree)
			if err != nil {
				break // no guess can be confirmed
			}
		}
		written := confirm(guess, language, commands)
		if written == nil {
			continue
		}
		likelyDiffers := inheritConditions(guess, written, language)

		onlyTranslation := forced && !guess.Broken() && guess.First(hub.ReadNumber, hub.Paste) != nil
		switch {
		case onlyTranslation && guess.Assumes(hub.CodesInRange):
			lastResort = cmp.Or(lastResort, guess) // a later guess may do without that condition
		case onlyTranslation:
			return guess, nil
		case !likelyDiffers && canSkipNULs(guess):
			skipNULs(guess)
			if !guess.Broken() && source.Tolerates(guess) {
				return guess, nil
			}
		}
	}
	return lastResort, nil
}

// commandsOf returns the text of a tree's commands alone.
func commandsOf(tree grammar.Tree) ([]byte, error) {
	return format.Tree(tree, format.Options{Minify: true})
}

// confirm writes a guess in a language. If that gives the commands, they do what the
// guess does on every run on which it does not fail, and confirm returns the guess
// as the writer prepared it. Otherwise it returns nil.
func confirm(guess *hub.Program, language grammar.Language, commands []byte) (written *hub.Program) {
	if !isWritable(guess) {
		return nil
	}
	// The source was written either without a codec or with one.
	for _, unicode := range [...]bool{false, true} {
		draft, err := languageOf(language).Write(guess, lang.WriteOptions{Target: language, Unicode: unicode})
		if err != nil || draft.From.Fails {
			return nil
		}
		if text, err := commandsOf(draft.Tree); err == nil && bytes.Equal(text, commands) {
			return draft.From
		}
		if !draft.From.Assumes(hub.TextIsASCII) {
			break // a codec would change nothing
		}
	}
	return nil
}

// isWritable reports whether a guess keeps the rules that writers rely on, as every
// reader's program does. For any other, a writer's code may mean something else.
func isWritable(guess *hub.Program) bool {
	// Bytes read characters only in a program that was narrowed because the high bits
	// never show. So no writer cuts those bits off.
	if guess.Model == hub.Byte && guess.First(hub.ReadChar) != nil {
		return false
	}
	hasRules := func(n *hub.Node) bool { return n.Kind == hub.Left || n.Kind.OnStack() || n.Kind.OnRing() }
	return guess.Find(hasRules) == nil || hub.Prepare(guess, hub.Characters).KeepsRules()
}

// inheritConditions gives a confirmed guess the conditions under which it does what
// the source's commands do. written is the result of confirm.
//
// It reports whether the guess is likely to differ from those commands all the same;
// see [assumeCodesInRange].
func inheritConditions(guess, written *hub.Program, language grammar.Language) (likelyDiffers bool) {
	for _, condition := range written.Conditions {
		switch condition.Kind {
		case hub.TapeFits: // that is about the AsPL author's interpreter, not about the commands
		case hub.NoNULWritten: // Pipe's commands skip the NUL that the guess would print
			condition.Kind = hub.NoNULSkipped
			guess.Assume(condition)
		default:
			guess.Assume(condition)
		}
	}

	printsBytes := language.Info().Bytes
	text, codes := hub.Characters, languageOf(language).Codes
	if written.Assumes(hub.TextIsASCII) {
		text = hub.ASCII
		if printsBytes {
			codes = hub.Byte.Values() // there is no codec
		}
	}
	analysed := written
	if written.Model == guess.Model {
		// Keep the body that the writer simplified under those conditions.
		guess.Body = written.Body
		guess.Floored = written.Floored
	} else {
		// The writer narrowed the cells, so its ranges are not those of the guess.
		analysed = hub.Prepare(guess, text)
	}

	likelyDiffers = assumeCodesInRange(guess, analysed, codes, text, printsBytes)
	if printsBytes && !guess.Assumes(hub.TextIsASCII) && !analysed.Ends {
		assumeValidUTF8(guess, analysed)
	}
	return likelyDiffers
}

// assumeCodesInRange adds a condition if the guess may print a value for which the
// source prints a wrong character, as Brainfuck prints "A" for 321. The source is
// right for the values in codes.
//
// It reports whether such a value is likely: the guess reads numbers, or analysis
// found a range that holds one. It is not likely if analysis merely found no bound.
func assumeCodesInRange(guess, analysed *hub.Program, codes, text hub.Range, printsBytes bool) (likely bool) {
	readsNumbers := guess.First(hub.ReadNumber) != nil
	for n := range hub.All(analysed.Body) {
		if n.Kind != hub.WriteChar {
			continue
		}
		// For a constant that is no character, the writer puts the bytes of U+FFFD.
		replaced := printsBytes && n.In.Exact() && !utf8.ValidRune(rune(n.In.Lo))
		if n.In.Within(codes) && !replaced {
			continue
		}
		guess.Assume(hub.Condition{Kind: hub.CodesInRange, Pos: n.Pos, N: min(codes.Hi, text.Hi)})
		likely = likely || readsNumbers || n.In.Exact() || n.In.Hi <= hub.Characters.Hi
	}
	return likely
}

// belowSurrogates holds the code points up to the first that is no character.
var belowSurrogates = hub.Range{Lo: 0, Hi: 0xd7ff}

// assumeValidUTF8 adds a condition if the guess may read or print something that is
// no character. The guess fails there, but the codec in the source goes on.
func assumeValidUTF8(guess, analysed *hub.Program) {
	first := analysed.Find(func(n *hub.Node) bool {
		return n.Kind == hub.ReadChar || n.Kind == hub.WriteChar && !n.In.Within(belowSurrogates)
	})
	if first != nil {
		guess.Assume(hub.Condition{Kind: hub.TextIsUTF8, Pos: first.Pos})
	}
}

// canSkipNULs reports whether [skipNULs] serves for a guess. Its test of a cell
// cannot help a WriteRing, or a WriteByte that prints the low byte of a wider cell.
func canSkipNULs(guess *hub.Program) bool {
	if !guess.Assumes(hub.NoNULSkipped) {
		return true
	}
	return guess.First(hub.WriteRing) == nil && (guess.Model <= hub.Byte || guess.First(hub.WriteByte) == nil)
}

// skipNULs rids a guess of the condition NoNULSkipped, if it has that, by making it
// print nothing for 0, as Pipe does.
//
//	WriteChar   =>   If{WriteChar}
func skipNULs(guess *hub.Program) {
	if !guess.Assumes(hub.NoNULSkipped) {
		return
	}
	guess.Body = hub.GuardWrites(guess.Body)
	guess.Conditions = slices.DeleteFunc(slices.Clone(guess.Conditions), func(c hub.Condition) bool {
		return c.Kind == hub.NoNULSkipped
	})
}
