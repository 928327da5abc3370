// Package golden keeps golden files for a folder of programs: for each, its
// formatted text, its translations and its output.
//
//	cat.b                 a program, in the folder or any folder below it
//	cat.in                its input, if it has one (cat.b.in comes first)
//	cat.flags             its flags, such as --cell 16 (cat.b.flags comes first)
//	golden.record         what to record, if not everything; see [Select]
//	cat.b.golden/
//	    formatted.txt     what esofmt makes of it
//	    output.txt        what it prints
//	    to-pipe.txt       a translation or its refusal; one for each other language
//	    notes.txt         the translations' notes, if there are any
//	    error.txt         why it failed or was stopped, if it was
//	    edition.txt       the edition of the translator that wrote these, unless the first
//
// Files of the current edition must match exactly. Those of an older one may
// differ if the program and its output are unchanged, and each recorded
// translation still prints that output.
//
// The files hold nothing that git or a white-space hook would change: \xNN
// stands for a byte that is not plain text or is white space at the end of a
// line, and a last line that starts with a backslash marks an odd ending.
//
// The package may use translate, format, interp, grammar and the helpers in
// internal, but nothing in internal/app.
package golden

import (
	"bytes"
	"context"
	"fmt"

	"esokit/grammar"
	"esokit/internal/text/printable"
)

// A Kind says what is wrong with a golden file.
type Kind uint8

const (
	// Changed says that the file holds something else than its program gives.
	Changed Kind = iota + 1
	// Missing says that the file should exist, and does not.
	Missing
	// Stale says that no program gives the file any more.
	Stale
)

// String returns the kind as one word in lower case.
func (k Kind) String() string {
	if k < Changed || k > Stale {
		return fmt.Sprintf("Kind(%d)", uint8(k))
	}
	return [...]string{Changed: "changed", Missing: "missing", Stale: "stale"}[k]
}

// A Mismatch is a golden file that is not as it should be.
type Mismatch struct {
	Kind Kind
	Path string
	// Diff is a unified diff from a changed file to what it should hold.
	Diff []byte
	// Note, if it is not nil, says that the run is probably not the one that was
	// meant: the program kept reading past the end of input until a limit stopped
	// it. From [Update], it may instead say that the program has no commands.
	Note *grammar.Diagnostic
}

// String returns the kind and the path on one line, and then any diff. It has
// no final newline, and is safe on a terminal.
func (m Mismatch) String() string {
	line := m.Kind.String() + ": " + printable.Line(m.Path)
	if len(m.Diff) == 0 {
		return line
	}
	return line + "\n" + printable.Lines(string(bytes.TrimSuffix(m.Diff, []byte("\n"))))
}

// Check compares the golden files under dir with what the programs give now,
// and changes nothing.
//
// It goes on after a program that cannot be read, and returns the errors joined,
// along with the mismatches of the others. A folder without programs is an error.
func Check(ctx context.Context, dir string) ([]Mismatch, error) {
	report, err := Compare(ctx, dir)
	return report.Mismatches, err
}

// A Report is what [Compare] found.
type Report struct {
	Mismatches []Mismatch
	// Outdated holds the paths that pass only because an older edition wrote
	// the suite. [Update] would refresh them.
	Outdated []string
	// Warnings are about the programs that have text but no commands.
	Warnings []*grammar.Diagnostic
}

// Compare is like [Check], and also says which files are outdated.
func Compare(ctx context.Context, dir string) (Report, error) {
	return (&suite{}).visit(ctx, dir)
}

// Update is like [Check], but mends the mismatches that it returns: it writes
// changed and missing files, and removes stale ones. It brings the files of an
// older edition to the current one, and returns those too.
func Update(ctx context.Context, dir string) ([]Mismatch, error) {
	report, err := (&suite{update: true}).visit(ctx, dir)
	return report.Mismatches, err
}

// T is the part of [testing.TB] that [Test] needs.
type T interface {
	Helper()
	Context() context.Context
	Errorf(format string, args ...any)
	Logf(format string, args ...any)
}

// Test runs [Check] and fails t for each mismatch, or with update runs [Update].
func Test(t T, dir string, update bool) {
	t.Helper()
	report, err := (&suite{update: update}).visit(t.Context(), dir)
	for _, m := range report.Mismatches {
		if update {
			t.Logf("updated %s", m.Path)
		} else {
			t.Errorf("%v", m)
		}
		if m.Note != nil {
			t.Logf("%v; %s", m.Note, m.Note.Hint)
		}
	}
	for _, warning := range report.Warnings {
		t.Logf("%v; %s", warning, warning.Hint)
	}
	if n := len(report.Outdated); n > 0 {
		t.Logf("golden files from an older edition that still pass: %d; an update would refresh them", n)
	}
	if err != nil {
		t.Errorf("%v", err)
	}
}
