// Package compat holds files that the released commands wrote, and tests that
// they still work. Each release has a folder in testdata, named after its
// commit. See docs/compatibility.md.
//
// It may use no other package of esokit, so that golden's tests can read its
// suites. Its own tests run the commands in internal/app.
package compat

import (
	"embed"
	"path"

	"github.com/rogpeppe/go-internal/txtar"
)

// Releases lists the released commits, oldest first.
var Releases = []string{"8caa4e3", "ac213d9"}

//go:embed testdata/*/suite.txtar
var suites embed.FS

// Suite returns the files of a golden suite that a release wrote, by path.
func Suite(release string) (map[string]string, error) {
	data, err := suites.ReadFile(path.Join("testdata", release, "suite.txtar"))
	if err != nil {
		return nil, err
	}
	files := map[string]string{}
	for _, f := range txtar.Parse(data).Files {
		files[f.Name] = string(f.Data)
	}
	return files, nil
}
