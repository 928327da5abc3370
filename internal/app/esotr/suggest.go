package esotr

import (
	"os"
	"strings"
)

// nearest returns the name that is closest to a misspelt word, if any is close.
func nearest(word string, names []string) (best string, found bool) {
	maxEdits := min(2, len(word)/2)
	least := maxEdits + 1
	for _, name := range names {
		if d := distance(word, name); d < least {
			best = name
			found = true
			least = d
		}
	}
	return best, found
}

// distance counts the insertions, deletions and replacements that turn a into b.
// This is Levenshtein's distance, computed with one row of its table at a time.
func distance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0]++
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			above := row[j+1]
			row[j+1] = min(diagonal, row[j]+1, above+1)
			diagonal = above
		}
	}
	return row[len(b)]
}

// commandNames returns the names of the commands.
func commandNames() []string {
	var names []string
	for _, c := range commands() {
		names = append(names, c.name)
	}
	return names
}

// strayCommand returns an error if an operand was probably meant for a command:
// it is a command's name, or a plain word that names no file.
func strayCommand(word string) error {
	if _, ok := lookupCommand(word); ok {
		return usagef("the command %q comes before its flags", word)
	}
	if _, err := os.Stat(word); err == nil || strings.ContainsAny(word, `-./\`) {
		return nil
	}
	if word == "fmt" || word == "format" {
		return usagef("unknown command %q; esofmt is the formatter", word)
	}
	names := commandNames()
	if name, ok := nearest(word, names); ok {
		return usagef("unknown command %q; did you mean %q?", word, name)
	}
	return usagef("unknown command %q; the commands are %s", word, strings.Join(names, ", "))
}
