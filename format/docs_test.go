package format_test

import (
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"esokit/format"
	"esokit/grammar"
)

// The manual shows each rule as a block of two columns: before and after.
func TestManualShowsRealLayouts(t *testing.T) {
	page, err := os.ReadFile("../docs/esofmt.md")
	if err != nil {
		t.Fatal(err)
	}
	blocks := regexp.MustCompile("(?s)```layout(?: --width (\\d+))?( --reflow)?\n(.*?)```").FindAllStringSubmatch(string(page), -1)
	if len(blocks) == 0 {
		t.Fatal("the manual has no layouts")
	}
	for _, block := range blocks {
		var before, after string
		for line := range strings.Lines(block[3]) {
			left, right, _ := strings.Cut(strings.TrimSuffix(line, "\n"), "│")
			before += strings.TrimRight(left, " ") + "\n"
			after += strings.TrimPrefix(right, " ") + "\n"
		}
		before = strings.TrimRight(before, "\n") + "\n"
		after = strings.TrimRight(after, "\n") + "\n"
		width, _ := strconv.Atoi(block[1])
		if got := reformat(t, parse(t, grammar.BF, before), format.Options{Width: width, Reflow: block[2] != ""}).Text; got != after {
			t.Errorf("%q becomes %q, but %q in the manual", before, got, after)
		}
	}
}
