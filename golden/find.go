package golden

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"esokit/grammar"
)

// suffix turns a program's path into that of its golden folder.
const suffix = ".golden"

func hidden(name string) bool { return strings.HasPrefix(name, ".") }

func isProgram(path string) bool {
	_, ok := grammar.ForFile(path)
	return ok
}

// findSuite is like [find], but fails for a folder with no programs and no golden folders.
func findSuite(dir string) (programs, orphans []string, err error) {
	programs, orphans, err = find(dir)
	if err == nil && len(programs)+len(orphans) == 0 {
		err = fmt.Errorf("%s: no programs in this folder", dir)
	}
	return programs, orphans, err
}

// find returns the programs under dir, and the golden folders whose program is gone.
// It follows no link but dir itself.
func find(dir string) (programs, orphans []string, err error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, nil, err
	}
	// Entries are sorted, so a program comes before its golden folder.
	for _, entry := range entries {
		path := filepath.Join(dir, entry.Name())
		program, golden := strings.CutSuffix(path, suffix)
		switch {
		case hidden(entry.Name()):
		case entry.Type().IsRegular() && isProgram(path):
			programs = append(programs, path)
		case entry.IsDir() && golden && isProgram(program):
			if !slices.Contains(programs, program) {
				orphans = append(orphans, path)
			}
		case entry.IsDir():
			morePrograms, moreOrphans, err := find(path)
			if err != nil {
				return nil, nil, err
			}
			programs = append(programs, morePrograms...)
			orphans = append(orphans, moreOrphans...)
		}
	}
	return programs, orphans, nil
}
