// Package compat holds files that the released commands wrote, and tests that
// they still work. See docs/compatibility.md.
package compat

import (
	_ "embed"

	"github.com/rogpeppe/go-internal/txtar"
)

//go:embed testdata/suite.txtar
var suite []byte

// Suite returns the files of a golden suite that the release wrote, by path.
func Suite() map[string]string {
	files := map[string]string{}
	for _, f := range txtar.Parse(suite).Files {
		files[f.Name] = string(f.Data)
	}
	return files
}
