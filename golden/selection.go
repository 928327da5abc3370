package golden

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"esokit/grammar"
	"esokit/internal/safefile"
)

// selectionFile says what is recorded for the programs in and below its folder.
const selectionFile = "golden.record"

// A selection is what a golden folder holds besides the result of the run.
type selection struct {
	formatted bool
	targets   []grammar.Language
}

func everything() selection { return selection{true, targets} }

// Select stores with the suite in dir what it records, for every later check and
// update. The list is "all", or any of "output", "formatted" and the names of
// target languages, separated by commas or spaces.
//
// Output is always recorded, and the formatted text is recorded with any
// translation. Files that are no longer wanted become [Stale].
func Select(dir, list string) error {
	words := listWords(list)
	if _, err := parseSelection(words); err != nil {
		return err
	}
	if _, _, err := findSuite(dir); err != nil {
		return err
	}
	path := filepath.Join(dir, selectionFile)
	// In a suite from someone else, a link could make this overwrite any file.
	if info, err := os.Lstat(path); err == nil && !info.Mode().IsRegular() {
		return fmt.Errorf("%s: not a plain file; move it out of the way", path)
	}
	return safefile.Write(path, []byte("# What esotr golden records in this folder and below.\n"+strings.Join(words, " ")+"\n"))
}

// listWords splits a list at commas and white space, and drops its comments.
func listWords(list string) []string { return uncommentedWords(strings.ReplaceAll(list, ",", " ")) }

func parseSelection(words []string) (selection, error) {
	choices := "all, output, formatted"
	for _, to := range targets {
		choices += ", " + to.String()
	}
	if len(words) == 0 {
		return selection{}, errors.New("nothing to record; choose from " + choices)
	}
	var s selection
	for _, word := range words {
		to, _ := grammar.Lookup(word)
		switch {
		case strings.EqualFold(word, "output"):
		case strings.EqualFold(word, "formatted"):
			s.formatted = true
		case strings.EqualFold(word, "all"):
			s.targets = append(s.targets, targets...)
		case slices.Contains(targets, to):
			s.targets = append(s.targets, to)
		default:
			return selection{}, fmt.Errorf("cannot record %.40q; choose from %s", word, choices)
		}
	}
	// A later edition needs the formatted text to tell a changed program from a
	// changed translator.
	s.formatted = s.formatted || len(s.targets) > 0
	return s, nil
}

// selectionFor reads the nearest selection file in or above a program's folder,
// as far as the root of its repository. Without one, everything is recorded.
func selectionFor(program string) (selection, error) {
	for dir := filepath.Dir(program); ; dir = filepath.Join(dir, "..") {
		path := filepath.Join(dir, selectionFile)
		text, err := readSetting(path)
		if err != nil {
			return selection{}, err
		}
		if text != nil {
			s, err := parseSelection(listWords(string(text)))
			if err != nil {
				err = fmt.Errorf("%s: %w", path, err)
			}
			return s, err
		}
		if isRoot(dir) {
			return everything(), nil
		}
	}
}

// isRoot reports whether a folder is the top of a repository, or has no parent
// that can be read.
func isRoot(dir string) bool {
	if _, err := os.Lstat(filepath.Join(dir, ".git")); err == nil {
		return true
	}
	self, errSelf := os.Stat(dir)
	parent, errParent := os.Stat(filepath.Join(dir, "..") + string(filepath.Separator) + ".")
	return errSelf != nil || errParent != nil || os.SameFile(self, parent)
}
