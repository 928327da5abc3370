package esotr

import (
	"cmp"
	"os"
	"slices"
	"strings"
	"testing"

	"esokit/grammar"
	"esokit/translate"
)

func TestDocsAgreeOnDirections(t *testing.T) {
	page, err := os.ReadFile("../../../docs/translation.md")
	if err != nil {
		t.Fatal(err)
	}
	words := map[string]string{"exact": "exact", "fits or evaluated": "partial", "evaluated": "evaluated"}
	// The columns are in the order of the rows. A respelling may share its base's.
	var languages []grammar.Language
	var rows [][]string
	for line := range strings.Lines(string(page)) {
		if !strings.HasPrefix(line, "| **") {
			continue
		}
		if from, err := grammar.Lookup(strings.Split(line, "**")[1]); err == nil {
			languages = append(languages, from)
			rows = append(rows, strings.Split(line, "|")[2:])
		}
	}
	for _, from := range grammar.Languages() {
		row := slices.Index(languages, from)
		if row < 0 {
			row = slices.Index(languages, from.Info().Base)
		}
		if row < 0 {
			t.Fatalf("the docs have no row for %v", from)
		}
		for i, to := range languages {
			cell := strings.TrimSpace(rows[row][i])
			want := cmp.Or(words[cell], "note") // any other cell lists conditions
			if got := translate.Support(from, to); cell != "" && got != want || cell == "" && i != row {
				t.Errorf("%v to %v is %s, but %q in the docs", from, to, got, cell)
			}
		}
	}
}
