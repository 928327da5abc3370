package translate_test

import (
	"bytes"
	"regexp"
	"strings"
	"testing"

	"esokit/grammar"
	"esokit/translate"
)

var passHeading = regexp.MustCompile(`(?m)^== ([^(\n]*[^(\n ])`)

// stagesOf returns the headings of a dump, parted by commas. It leaves out the
// passes of the hub and of lowering, which have their own tests.
func stagesOf(dump string) string {
	var names []string
	for _, match := range passHeading.FindAllStringSubmatch(dump, -1) {
		if name := match[1]; !strings.HasPrefix(name, "prepare/") && !strings.HasPrefix(name, "lower/") {
			names = append(names, name)
		}
	}
	return strings.Join(names, ",")
}

func TestDumpShowsEachStageOnce(t *testing.T) {
	ours, _ := convert(t, parse(t, grammar.Dhstix, sum), grammar.BF, translate.Options{})
	for _, c := range []struct {
		from *grammar.File
		to   grammar.Language
		want string
	}{
		{parse(t, grammar.Dhstix, sum), grammar.BF, "read,bf/lower,bf/spell"},
		// Lifting writes Brainfuck to confirm its guess, and that must not show.
		{ours, grammar.Dhstix, "read,lift,dhstix/prepare,dhstix/check input,dhstix/spell,dhstix/check output,dhstix/check tape"},
		{parse(t, grammar.PF, "_a\n/\n.\n"), grammar.PF, "read,pf/check ring,pf/prepare,pf/spell lines,pf/spell ring"},
		{parse(t, grammar.BF, bfHi), grammar.PF, "read,lift,evaluate"},
		{parse(t, grammar.BF, bfHi), grammar.Ook, "respell"},
	} {
		var dump strings.Builder
		_, got := convert(t, c.from, c.to, translate.Options{Dump: &dump})
		if stages := stagesOf(dump.String()); stages != c.want {
			t.Errorf("%v to %v: got %s, want %s", c.from.Language(), c.to, stages, c.want)
		}
		if _, want := convert(t, c.from, c.to, translate.Options{}); !bytes.Equal(got.Text, want.Text) {
			t.Errorf("%v to %v: the dump changed the translation", c.from.Language(), c.to)
		}
	}
}

func TestDumpShowsTheLiftedProgram(t *testing.T) {
	ours, _ := convert(t, parse(t, grammar.AsPL, "ip"), grammar.BF, translate.Options{})
	var dump strings.Builder
	convert(t, ours, grammar.AsPL, translate.Options{Dump: &dump})
	literal, lifted, _ := strings.Cut(dump.String(), "== lift\n")
	if strings.Contains(literal, "ReadNumber") || !strings.Contains(lifted, "ReadNumber") {
		t.Errorf("ReadNumber should first show after lifting:\n%.500s", lifted)
	}
}

func TestDumpOfC(t *testing.T) {
	for _, c := range []struct {
		lang       grammar.Language
		text, want string
	}{
		{grammar.Pipe, "<+", "== read\ncells: integers\nReadChar\nAdd 1\n== prepare/tidy"},
		{grammar.BF, ",.", "== shortcut (not through the hub)\n"},
	} {
		var dump strings.Builder
		toC(t, parse(t, c.lang, c.text), translate.Options{Dump: &dump})
		if !strings.HasPrefix(dump.String(), c.want) {
			t.Errorf("%v: got\n%s\nwant it to start with\n%s", c.lang, &dump, c.want)
		}
	}
}
