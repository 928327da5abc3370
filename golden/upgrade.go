package golden

import (
	"bytes"
	"context"
	"errors"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"esokit/format"
	"esokit/grammar"
	"esokit/internal/text/printable"
	"esokit/interp"
	"esokit/translate"
)

// slowdown is the most steps that a translation is expected to take for each step
// of its source.
const slowdown = 1000

// An upgrade compares what an older edition recorded for a program with what
// the current edition writes.
type upgrade struct {
	*program
	edition       int
	recorded, now files
}

// classify separates the mismatches that the change of edition explains from those
// that still count. It explains none if the program or its output has changed.
func (u upgrade) classify(ctx context.Context, all []Mismatch) (mismatches []Mismatch, outdated []string) {
	_, recordsText := u.now[formattedFile] // without the text, only the result can be compared
	unchanged := (!recordsText || u.sameProgram()) && u.sameResult()
	for _, m := range all {
		switch name := filepath.Base(m.Path); {
		case name == editionFile || u.addedSince(name):
			// The older edition could not have written this, so it is not reported at all.
		case unchanged && u.explains(ctx, name):
			outdated = append(outdated, m.Path)
		default:
			mismatches = append(mismatches, m)
		}
	}
	return mismatches, outdated
}

// addedSince reports whether a file is the translation into a language that the
// older edition did not know.
func (u upgrade) addedSince(name string) bool {
	_, present := u.recorded[name]
	to, ok := targetOf(name)
	return ok && !present && introduced(to) > u.edition
}

// explains reports whether the older edition can have written a file, or left
// it out, for a program whose text and result are unchanged.
func (u upgrade) explains(ctx context.Context, name string) bool {
	if name == formattedFile || name == errorFile || name == notesFile {
		return true
	}
	to, isTranslation := targetOf(name)
	old, present := u.recorded[name]
	_, wanted := u.now[name]
	if !isTranslation || !present || !wanted {
		return false
	}
	return isRefusal(old) || u.stillRight(ctx, to, old)
}

// isRefusal reports whether a translation's file holds a message instead of a program.
func isRefusal(text []byte) bool {
	return bytes.HasPrefix(text, []byte(refusedPrefix)) || bytes.HasPrefix(text, []byte(failedPrefix))
}

// sameResult reports whether the program prints what it did, and ends as it
// did. A run-time error may have new words, but not a new position.
func (u upgrade) sameResult() bool {
	output, present := u.recorded[outputFile]
	oldPosition, _, _ := bytes.Cut(u.recorded[errorFile], []byte(": "))
	newPosition, _, _ := bytes.Cut(u.now[errorFile], []byte(": "))
	return present && bytes.Equal(output, u.now[outputFile]) && bytes.Equal(oldPosition, newPosition)
}

// sameProgram reports whether the recorded text is the program in an older
// layout: it has the same commands and comments, and esofmt leaves it as it is.
func (u upgrade) sameProgram() bool {
	old, present := u.recorded[formattedFile]
	if !present || bytes.Equal(old, u.now[formattedFile]) {
		return present
	}
	lang := u.file.Language()
	text := printable.Unescape(old)
	commands, err := format.Tree(u.file.Tree, format.Options{Minify: true})
	if err != nil || words(lang, text) != words(lang, printable.Unescape(u.now[formattedFile])) {
		return false
	}
	// The final newline may be the program's, or the one that programText adds.
	return slices.ContainsFunc([]string{text, strings.TrimSuffix(text, "\n")}, func(text string) bool {
		f, err := grammar.ParseString(lang, formattedFile, text)
		if err != nil {
			return false
		}
		again, err1 := format.Tree(f.Tree, format.Options{})
		minified, err2 := format.Tree(f.Tree, format.Options{Minify: true})
		return errors.Join(err1, err2) == nil && bytes.Equal(programText(again), old) && bytes.Equal(minified, commands)
	})
}

var asplJump = regexp.MustCompile(`\[j, ?\d+\]`)

// words returns the letters and digits of a program, which no layout changes.
// It leaves out AsPL's jumps, whose targets count characters.
func words(lang grammar.Language, text string) string {
	if lang == grammar.AsPL {
		text = asplJump.ReplaceAllString(text, "")
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return -1
	}, text)
}

// stillRight reports whether a recorded translation prints the program's output.
func (u upgrade) stillRight(ctx context.Context, to grammar.Language, recorded []byte) bool {
	old, ok := u.runTranslation(ctx, to, recorded)
	if !ok {
		return false
	}
	if u.agrees(ctx, to, old) {
		return true
	}
	// On an input that breaks the condition in a note, no edition's translation
	// prints the output. Then the recorded one must do what today's does.
	now, ok := u.runTranslation(ctx, to, u.now[translationFile(to)])
	return ok && bytes.Equal(old.output, now.output) && (old.err == nil) == (now.err == nil)
}

// runTranslation runs the text of a golden file on the program's input. It
// returns false if the text is no program.
func (u upgrade) runTranslation(ctx context.Context, lang grammar.Language, text []byte) (outcome, bool) {
	f, err := grammar.ParseString(lang, translationFile(lang), printable.Unescape(text))
	if err != nil || isRefusal(text) {
		return outcome{}, false
	}
	opts := translate.Options{Input: u.opts.Input, MaxSteps: max(u.opts.MaxSteps, defaultSteps(lang))}
	if u.outcome.stopped() {
		// The program may be endless, so more steps would only cost time.
		opts.MaxSteps = min(u.opts.MaxSteps, defaultSteps(lang))
	}
	return run(ctx, f, opts), true
}

// agrees reports whether a translation's run printed the program's output, as
// far as both runs went.
func (u upgrade) agrees(ctx context.Context, lang grammar.Language, got outcome) bool {
	want := u.outcome
	switch {
	case want.err != nil && bytes.HasPrefix(got.output, want.output):
		return true // nothing is promised beyond the point where the program failed
	case got.err == nil:
		return bytes.Equal(got.output, want.output)
	case !got.stopped() || !bytes.HasPrefix(want.output, got.output):
		return false
	}
	// A limit stopped the translation early. That is excused only if the source
	// runs so long that a correct translation could reach the limit.
	brief := u.opts
	brief.MaxSteps = defaultSteps(lang) / slowdown
	return want.stopped() || errors.Is(run(ctx, u.file, brief).err, interp.ErrStepLimit)
}
