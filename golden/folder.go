package golden

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"esokit/internal/safefile"
	"esokit/internal/text/diff"
)

// files holds the contents of a golden folder, by file name.
type files map[string][]byte

// listFolder returns the names of the files in a golden folder. It refuses links:
// in a suite from someone else, a link could make an update overwrite any file.
func listFolder(folder string) ([]string, error) {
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

// readFolder returns the files in a golden folder, which need not exist.
func readFolder(folder string) (files, error) {
	names, err := listFolder(folder)
	if err != nil {
		return nil, err
	}
	recorded := files{}
	for _, name := range names {
		text, err := os.ReadFile(filepath.Join(folder, name))
		if err != nil {
			return nil, err
		}
		// A golden file spells CR as \x0d, so a real one comes from git's conversion of line ends.
		recorded[name] = bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n"))
	}
	return recorded, nil
}

// differences compares the files in a golden folder with those that belong in it.
func differences(folder string, recorded, now files) (mismatches []Mismatch) {
	for _, name := range slices.Sorted(maps.Keys(now)) {
		path := filepath.Join(folder, name)
		switch have, present := recorded[name]; {
		case !present:
			mismatches = append(mismatches, Mismatch{Kind: Missing, Path: path})
		case !bytes.Equal(have, now[name]):
			mismatches = append(mismatches, Mismatch{Kind: Changed, Path: path, Diff: diff.Unified(path, path, have, now[name])})
		}
	}
	for _, name := range slices.Sorted(maps.Keys(recorded)) {
		if _, wanted := now[name]; !wanted {
			mismatches = append(mismatches, Mismatch{Kind: Stale, Path: filepath.Join(folder, name)})
		}
	}
	return mismatches
}

// repair removes a stale file, or writes want into a changed or missing one.
func repair(m Mismatch, want []byte) error {
	if m.Kind == Stale {
		return os.Remove(m.Path)
	}
	if err := os.MkdirAll(filepath.Dir(m.Path), 0o777); err != nil {
		return err
	}
	return safefile.Write(m.Path, want)
}
