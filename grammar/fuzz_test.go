package grammar

import (
	"errors"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"
)

// fuzz checks that a parser gives a tree or a diagnostic, that no message can
// act on a terminal, and that the file can be saved again.
func fuzz(f *testing.F, lang Language) {
	for _, text := range samples {
		f.Add(text)
	}
	f.Add("\xff\xfe[\x00\x1b\x00\r\x00")
	f.Add("\xef\xbb\xbf\xe9\r\n|\t/")
	f.Add("\ufeff\ufeff\xe9")
	f.Fuzz(func(t *testing.T, saved string) {
		file, err := ParseString(lang, "fuzz", saved)
		if err != nil {
			d, ok := errors.AsType[*Diagnostic](err)
			if !ok {
				t.Fatalf("%v is no diagnostic", err)
			}
			checkDiagnostic(t, d)
			return
		}
		for _, d := range file.Warnings {
			checkDiagnostic(t, d)
		}
		if _, err := (&File{Tree: file.Tree}).Normalize(); err != nil {
			t.Fatalf("the tree cannot be written out: %v", err)
		}
		again, err := file.Encode([]byte(file.Text))
		if !strings.Contains(saved, "\r") && (err != nil || string(again) != saved) {
			t.Fatalf("saved again as %q, %v", again, err)
		}
	})
}

func checkDiagnostic(t *testing.T, d *Diagnostic) {
	if d.Code == "" {
		t.Fatalf("%v has no code", d)
	}
	all := d.Error() + d.Hint + d.Excerpt
	if !utf8.ValidString(all) || strings.ContainsFunc(all, unicode.IsControl) || len(all) > 1000 || d.Caret > utf8.RuneCountInString(d.Excerpt) {
		t.Fatalf("%#v", d)
	}
}

func FuzzBF(f *testing.F)        { fuzz(f, BF) }
func FuzzPipeslash(f *testing.F) { fuzz(f, Pipeslash) }
func FuzzPipe(f *testing.F)      { fuzz(f, Pipe) }
func FuzzAsPL(f *testing.F)      { fuzz(f, AsPL) }
func FuzzDhstix(f *testing.F)    { fuzz(f, Dhstix) }
func FuzzPF(f *testing.F)        { fuzz(f, PF) }
func FuzzOok(f *testing.F)       { fuzz(f, Ook) }
func FuzzShortOok(f *testing.F)  { fuzz(f, ShortOok) }
func FuzzPikalang(f *testing.F)  { fuzz(f, Pikalang) }
