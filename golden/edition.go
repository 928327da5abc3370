package golden

import (
	"bytes"
	"fmt"
	"path/filepath"
	"strconv"

	"esokit/golden/internal/edition"
	"esokit/grammar"
)

// These are variables so that tests can act as a later release.
var (
	currentEdition = edition.Current
	introduced     = edition.Introduced
)

// recordedEdition returns the edition that wrote a golden folder.
func recordedEdition(folder string, recorded files) (int, error) {
	text, ok := recorded[editionFile]
	if !ok {
		return edition.First, nil
	}
	path := filepath.Join(folder, editionFile)
	n, err := strconv.Atoi(string(bytes.TrimSpace(text)))
	switch {
	case err != nil || n < edition.First:
		return 0, fmt.Errorf("%s: not the number of an edition; --update rewrites it", path)
	case n > currentEdition:
		return 0, fmt.Errorf("%s: written by a newer esotr (edition %d; this is edition %d); upgrade, or rewrite the files with --update",
			path, n, currentEdition)
	}
	return n, nil
}

// newestEdition returns the newest edition that wrote the golden folder of any
// of the programs, or 0 if none has one. It passes over a folder that cannot be
// read, which is reported when its program is visited.
func newestEdition(programs []string) (newest int) {
	for _, path := range programs {
		if recorded, err := readFolder(path + suffix); err == nil && len(recorded) > 0 {
			n, _ := recordedEdition(path+suffix, recorded)
			newest = max(newest, n)
		}
	}
	return newest
}

// unknownTo reports whether a program has no golden folder because the edition
// that wrote the suite did not know its language.
func unknownTo(edition int, path string) bool {
	lang, _ := grammar.ForFile(path)
	if edition == 0 || introduced(lang) <= edition {
		return false
	}
	names, err := listFolder(path + suffix)
	return err == nil && len(names) == 0
}
