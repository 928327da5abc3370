package esotr

import (
	"os"
	"strings"
	"testing"

	"esokit/grammar"
	"esokit/translate"
)

func TestDocsAgreeOnDirections(t *testing.T) {
	page, err := os.ReadFile("../../docs/translation.md")
	if err != nil {
		t.Fatal(err)
	}
	words := map[string]string{"exact": "exact", "fits or evaluated": "partial", "evaluated": "evaluated"}
	rows := 0
	for line := range strings.Lines(string(page)) {
		if !strings.HasPrefix(line, "| **") {
			continue
		}
		cells := strings.Split(line, "|")[1:]
		from, err := grammar.Lookup(strings.Trim(cells[0], " *"))
		if err != nil {
			continue
		}
		rows++
		for i, to := range grammar.Languages() {
			want, ok := words[strings.TrimSpace(cells[i+1])]
			if !ok {
				want = "note" // the cell lists conditions
			}
			if got := translate.Support(from, to); from != to && got != want {
				t.Errorf("%v to %v is %s, but %s in the docs", from, to, got, want)
			}
		}
	}
	if rows != len(grammar.Languages()) {
		t.Errorf("the docs have %d rows", rows)
	}
}
