package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// program is NAME.EXT, with NAME.out beside it and perhaps NAME.in.
type program struct {
	name, path    string
	input, output []byte
}

// findPrograms returns the programs in dir: all, or the named ones in that order.
func findPrograms(dir string, names []string) ([]program, error) {
	files, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	var all []program
	for _, f := range files {
		ext := filepath.Ext(f.Name())
		if f.IsDir() || ext == ".in" || ext == ".out" {
			continue
		}
		p := program{name: strings.TrimSuffix(f.Name(), ext), path: filepath.Join(dir, f.Name())}
		p.output, err = os.ReadFile(filepath.Join(dir, p.name+".out"))
		if errors.Is(err, fs.ErrNotExist) {
			continue
		}
		if err != nil {
			return nil, err
		}
		p.input, err = os.ReadFile(filepath.Join(dir, p.name+".in"))
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
		all = append(all, p)
	}
	if len(all) == 0 {
		return nil, fmt.Errorf("%s holds no program with a .out file", dir)
	}
	if len(names) == 0 {
		return all, nil
	}
	var chosen []program
	for _, name := range names {
		i := slices.IndexFunc(all, func(p program) bool { return p.name == name })
		if i < 0 {
			return nil, fmt.Errorf("%s holds no program %q with a .out file", dir, name)
		}
		chosen = append(chosen, all[i])
	}
	return chosen, nil
}
