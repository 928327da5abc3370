package interp_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"esokit/grammar"
	"esokit/internal/testkit"
	"esokit/interp"
)

// watched runs a program with a watcher, for a few thousand steps at most.
func watched(t *testing.T, f *grammar.File, stdin string, w interp.Watcher) (outcome, interp.Profile) {
	t.Helper()
	var out strings.Builder
	m, err := interp.New(f, interp.Options{Stdin: strings.NewReader(stdin), Stdout: &out, MaxSteps: 5000, Watcher: &w})
	if err != nil {
		t.Fatal(err)
	}
	defer m.Close()
	var result outcome
	if err := m.Run(t.Context()); err != nil {
		result.Error = err.Error()
	}
	result.Stdout, result.Memory = out.String(), m.Memory(40)
	return result, m.Profile()
}

func TestProfile(t *testing.T) {
	for _, test := range []struct {
		lang          grammar.Language
		program, want string
	}{
		{grammar.BF, "[.]<++[>+++[-]<-]", `33 steps, 2 cells, "[>+++[-]<-]" 2 15, "[-]" 6 14`},
		{grammar.Pipe, "+##[^?];+", `12 steps, 2 cells, "[^?]" 3 9`},
		{grammar.AsPL, "[# a][k,+>,3]\n[k,+,0]", `8 steps, 4 cells, "[k,+>,3]" 3 7`},
		{grammar.AsPL, " ++-[j,2]", `6 steps, 1 cells, "-[j,2]" 2 4`},
		{grammar.PF, "* c\n>2\n~(^$;<):2", `5 steps, 3 cells, "~(^$;<):2" 2 4`},
	} {
		_, p := watched(t, parse(t, test.lang, test.program), "", interp.Watcher{})
		got := fmt.Sprintf("%d steps, %d cells", p.Steps, p.Cells)
		for _, l := range p.Loops {
			got += fmt.Sprintf(", %q %d %d", l.Source.Text[l.Start:l.End], l.Rounds, l.Steps)
		}
		if got != test.want {
			t.Errorf("%q:\ngot  %s\nwant %s", test.program, got, test.want)
		}
	}
}

func TestWatchingChangesNothing(t *testing.T) {
	for _, c := range testkit.Cases(t) {
		f, err := grammar.ParseString(c.Lang, "main", c.Program)
		if err != nil || len(c.Flags) > 0 || c.Exit != 0 || len(c.Files) > 0 {
			continue
		}
		var lines int64
		trace := interp.Watcher{Step: func(_ *interp.Machine, at interp.Place) error {
			if c.Lang != grammar.Pipe || at.Source.Text[at.Start:at.End] != ";" {
				lines++
			}
			return nil
		}}
		counted, profile := watched(t, f, c.Stdin, interp.Watcher{})
		traced, tracedProfile := watched(t, f, c.Stdin, trace)
		if diff := cmp.Diff(counted, traced) + cmp.Diff(fmt.Sprint(profile), fmt.Sprint(tracedProfile)); diff != "" {
			t.Errorf("%s: (-counted +traced)\n%s", c.Name, diff)
		}
		if lines != profile.Steps || counted.Error == "" && counted.Stdout != c.Stdout {
			t.Errorf("%s: %d lines for %d steps; printed %q, want %q", c.Name, lines, profile.Steps, counted.Stdout, c.Stdout)
		}
	}
}
