package verify

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"esokit/grammar"
	"esokit/internal/probe"
	"esokit/internal/testkit"
)

func TestDescribesInputs(t *testing.T) {
	for input, want := range map[string]string{
		"a\xff\n":                `the input "a\xff\n"`,
		strings.Repeat("a", 613): `an input of 613 bytes: "a" 613 times`,
		"x" + strings.Repeat("é\n", 50) + "\xff":  `an input of 152 bytes: "x", then "é\n" 50 times, then "\xff"`,
		strings.Repeat("\x01bcdefghijklmno\n", 9): `an input of 144 bytes that starts with "\x01bcdefghijklmno\n\x01bcdefghijklm"`,
	} {
		if got := describe([]byte(input)); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestShowsWhereOutputsPart(t *testing.T) {
	var numbers string
	for n := range 5000 {
		numbers += fmt.Sprintln(n + 1)
	}
	long := "first\n" + strings.Repeat("é", 300)
	for _, c := range []struct{ name, a, b, want string }{
		{"within a character", long + "é" + strings.Repeat("\x00", 50), long + "ê", `the outputs part at byte 608 (line 2, column 301), after ..."` +
			strings.Repeat("é", 36) + "\"\na then prints \"é" + strings.Repeat(`\x00`, 11) + "\"...\nb then prints \"ê\""},
		{"one of many lines", numbers, strings.Replace(numbers, "\n100\n", "\n", 1),
			"the outputs part at byte 291 (line 100, column 3)\n--- a\n+++ b\n@@ -97,7 +97,6 @@\n 97\n 98\n 99\n-100\n 101\n 102\n 103"},
		{"many lines", "", numbers, "the outputs part at byte 1 (line 1, column 1)\na then prints nothing more\n" +
			`b then prints "1\n2\n3\n4\n5\n6\n7\n8\n9\n10\n11\n12\n13\n14\n1"...`},
	} {
		common := 0
		for common < min(len(c.a), len(c.b)) && c.a[common] == c.b[common] {
			common++
		}
		r := Report{OutputA: []byte(c.a), OutputB: []byte(c.b)}
		r.showOutputs("a", "b", common)
		if got := strings.Join(r.details, "\n"); got != c.want {
			t.Errorf("%s: got\n%s\nwant\n%s", c.name, got, c.want)
		}
	}
}

func TestLocatesStretches(t *testing.T) {
	source := &grammar.Source{Name: "a", Text: "é+語\n\n-語語 é\n."}
	var spans []probe.Span
	var want []Stretch
	for start := range source.Text {
		for last, c := range source.Text[start:] {
			spans = append(spans, probe.Span{Start: start, End: start + last + len(string(c))})
			want = append(want, Stretch{source.Position(start), source.Position(start + last)})
		}
	}
	spans = append(spans, probe.Span{Start: 2, End: 99})
	want = append(want, Stretch{source.Position(2), source.Position(len(source.Text) - 1)})
	if got := locate(source, spans); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestProgressNamesEachStage(t *testing.T) {
	parse := func(text string) Program {
		f, err := grammar.ParseString(grammar.BF, "a.b", text)
		if err != nil {
			t.Fatal(err)
		}
		return Program{File: f}
	}
	for other, want := range map[string][]string{
		",[.,]":           {"testing", "shrinking the counterexample"},
		">>,[>,]<[.[-]<]": {"testing", "trying for a proof", "searching for a rare input"},
	} {
		var stages []string
		_, err := Programs(t.Context(), parse(">,[>,]<[.<]"), parse(other), Options{MaxSteps: int64(testkit.Count(100_000, 0)), Progress: func(status string) {
			name, _, _ := strings.Cut(status, ",")
			stages = append(stages, name)
		}})
		stages = slices.Compact(stages)
		if err != nil || !slices.Equal(stages, want) {
			t.Errorf("%s: got %q, %v; want %q", other, stages, err, want)
		}
	}
}
