package golden

import (
	"errors"
	"fmt"
	"io/fs"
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

// findSuite is [find], for which a folder without programs is an error.
func findSuite(dir string) (programs, orphans []string, err error) {
	programs, orphans, err = find(dir)
	if err == nil && len(programs)+len(orphans) == 0 {
		err = fmt.Errorf("%s: no programs in this folder", dir)
	}
	return programs, orphans, err
}

// find returns the programs under dir, and the golden folders that have none.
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
			programs, orphans = append(programs, morePrograms...), append(orphans, moreOrphans...)
		}
	}
	return programs, orphans, nil
}

// list returns the names of the files in a golden folder. It refuses links,
// through which a folder from someone else could have any file overwritten.
func list(folder string) ([]string, error) {
	info, err := os.Lstat(folder)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, nil
	case err != nil:
		return nil, err
	case !info.IsDir():
		return nil, fmt.Errorf("%s: not a plain folder; move it out of the way", folder)
	}
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	var names []string
	for _, entry := range entries {
		if hidden(entry.Name()) {
			continue
		}
		if !entry.Type().IsRegular() {
			return nil, fmt.Errorf("%s: not a plain file; move it out of the golden folder", filepath.Join(folder, entry.Name()))
		}
		names = append(names, entry.Name())
	}
	return names, nil
}
