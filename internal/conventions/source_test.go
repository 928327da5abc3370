package conventions

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"strings"
	"sync"
	"testing"
)

var (
	repository = os.DirFS("../..")
	positions  = token.NewFileSet()
)

// A goFile is a parsed file of the repository.
type goFile struct {
	*ast.File
	folder string // such as "translate/internal/hub"
	isTest bool
}

// parseRepository ignores build tags, so the rules hold on every platform.
var parseRepository = sync.OnceValues(func() ([]goFile, error) {
	var files []goFile
	err := fs.WalkDir(repository, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		if entry.IsDir() && name != "." && isIgnoredByGo(entry.Name()) {
			return fs.SkipDir
		}
		if entry.IsDir() || path.Ext(name) != ".go" {
			return nil
		}
		text, err := fs.ReadFile(repository, name)
		if err != nil {
			return err
		}
		syntax, err := parser.ParseFile(positions, name, text, parser.ParseComments|parser.SkipObjectResolution)
		if err != nil {
			return err
		}
		files = append(files, goFile{syntax, path.Dir(name), strings.HasSuffix(name, "_test.go")})
		return nil
	})
	return files, err
})

func isIgnoredByGo(folder string) bool {
	return folder == "testdata" || strings.HasPrefix(folder, ".") || strings.HasPrefix(folder, "_")
}

func goFiles(t *testing.T) []goFile {
	t.Helper()
	files, err := parseRepository()
	if err != nil {
		t.Fatal(err)
	}
	if len(files) == 0 {
		t.Fatal("the repository has no Go files")
	}
	return files
}

func readFile(t *testing.T, name string) string {
	t.Helper()
	text, err := fs.ReadFile(repository, name)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}
