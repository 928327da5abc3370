package repl

import (
	"math/rand/v2"
	"testing"

	"esokit/grammar"
	"esokit/internal/testkit"
)

func TestAWholeProgramHasNoOpenLines(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for lang, pieces := range map[grammar.Language][]string{
		grammar.BF:        {"[", "[", "]", "+", " "},
		grammar.Pipe:      {"[", "]", "(", ")", "+", "?"},
		grammar.AsPL:      {"[", "[k,", "[o,", "]", "+", ",3"},
		grammar.Ook:       {"Ook. ", "Ook! ", "Ook? ", "Ook! Ook? "},
		grammar.ShortOok:  {".", "!", "?", "!?"},
		grammar.Pikalang:  {"pika ", "chu ", "pi "},
		grammar.Pipeslash: {"/|||||||/", "/||||||||/", "/|||/", "/", "|"},
		grammar.Dhstix:    {testkit.Dhstix("|"), testkit.Dhstix("+")},
		grammar.PF:        {"~(", ">", "):2", ";", "_a"},
	} {
		r := &repl{lang: lang}
		var open *openEntry
		var entry string
		for range testkit.Count(800, 3000) {
			line := ""
			for range random.IntN(4) {
				line += pieces[random.IntN(len(pieces))]
			}
			if open == nil {
				entry = line
			} else {
				entry = r.extend(entry, line)
			}
			open = r.stillOpen(open, line)
			complaint, whole := r.unfinished(entry)
			if whole && open != nil {
				t.Errorf("%v: %q is a whole program, but has the open lines %q", lang, entry, open.text)
				break
			}
			if complaint == nil || len(entry) > 200 {
				open = nil
			}
		}
	}
}

func TestFinishedLinesAreDropped(t *testing.T) {
	r := &repl{lang: grammar.BF}
	var open *openEntry
	for _, line := range []string{"+[", "[-]", ">[", "-", "]<"} {
		open = r.stillOpen(open, line)
	}
	if got := open.text; got != "+[" {
		t.Errorf("the open lines are %q", got)
	}
}
