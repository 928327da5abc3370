package conventions

import (
	"slices"
	"strconv"
	"strings"
	"testing"
)

// layers orders the folders from the top of the program to its bottom. A package
// may import from its own folder and from lower layers, but not from another
// folder of its layer. Tests may import anything.
var layers = [][]string{
	{"cmd", "internal/cmd", "internal/compat", "internal/conventions", "internal/e2e", "internal/testkit"},
	{"internal/app"},
	{"golden", "examples"},
	{"internal/project"},
	{"internal/cli"},
	{"verify"},
	{"translate"},
	{"internal/probe", "internal/equal"},
	{"format", "interp"},
	{"internal/tape", "internal/engine", "internal/commented"},
	{"internal/bytecode"},
	{"grammar"},
	{"internal/diag", "internal/limit", "internal/safefile", "internal/text"},
}

// importsByPackage returns the packages of this module that each one imports,
// apart from its tests. All are named by their folders.
func importsByPackage(t *testing.T) map[string][]string {
	t.Helper()
	imports := map[string][]string{}
	for _, file := range goFiles(t) {
		if file.isTest {
			continue
		}
		list := imports[file.folder]
		for _, spec := range file.Imports {
			path, _ := strconv.Unquote(spec.Path.Value)
			if folder, ours := strings.CutPrefix(path, "esokit/"); ours && !slices.Contains(list, folder) {
				list = append(list, folder)
			}
		}
		imports[file.folder] = list
	}
	return imports
}

// within reports whether a package is a folder or lies below it.
func within(pkg, folder string) bool { return strings.HasPrefix(pkg+"/", folder+"/") }

// layerOf returns the entry of [layers] that holds a package, and its row.
func layerOf(t *testing.T, pkg string) (folder string, depth int) {
	t.Helper()
	for depth, folders := range layers {
		for _, folder := range folders {
			if within(pkg, folder) {
				return folder, depth
			}
		}
	}
	t.Fatalf("%s is in no layer", pkg)
	return "", 0
}

func TestImportsRunDownwards(t *testing.T) {
	for pkg, imports := range importsByPackage(t) {
		folder, depth := layerOf(t, pkg)
		for _, imported := range imports {
			importedFolder, importedDepth := layerOf(t, imported)
			if importedFolder != folder && importedDepth <= depth {
				t.Errorf("%s imports %s, which is not in a lower layer", pkg, imported)
			}
		}
	}
}

// chainTo returns a chain of imports from a package into a folder, or nil.
func chainTo(imports map[string][]string, pkg, folder string) []string {
	if within(pkg, folder) {
		return []string{pkg}
	}
	for _, imported := range imports[pkg] {
		if rest := chainTo(imports, imported, folder); rest != nil {
			return append([]string{pkg}, rest...)
		}
	}
	return nil
}

// If these shared code with the translator, a wrong pass could verify itself.
func TestCheckersNeverUseTheTranslator(t *testing.T) {
	imports := importsByPackage(t)
	for _, checker := range []string{"interp", "internal/engine", "internal/probe", "verify/internal/prove", "verify/internal/search"} {
		if _, exists := imports[checker]; !exists {
			t.Errorf("there is no package %s", checker)
		}
		if chain := chainTo(imports, checker, "translate"); chain != nil {
			t.Errorf("%s uses the translator: %s", checker, strings.Join(chain, " imports "))
		}
	}
}

// In each of these folders, a package that is not listed belongs to one language
// or target. Only the stage's own table may import it.
var sharedByLanguages = map[string][]string{
	"format/internal":    {"columns", "deadcode", "printer"},
	"translate/internal": {"backend", "hub", "lang", "lift", "lower", "outline", "textgen"},
}

func TestLanguagesKnowNothingOfEachOther(t *testing.T) {
	for pkg, imports := range importsByPackage(t) {
		for folder, shared := range sharedByLanguages {
			for _, imported := range imports {
				name, inFolder := strings.CutPrefix(imported, folder+"/")
				if inFolder && within(pkg, folder) && !slices.Contains(shared, name) {
					t.Errorf("%s imports %s, which belongs to one language", pkg, imported)
				}
			}
		}
	}
}

func TestPackagesSayWhatTheyMayUse(t *testing.T) {
	comments := map[string]string{}
	for _, file := range goFiles(t) {
		if !file.isTest {
			comments[file.folder] += strings.Join(strings.Fields(file.Doc.Text()), " ")
		}
	}
	for pkg, comment := range comments {
		if !strings.Contains(comment, "may use") && !strings.Contains(comment, "uses no other") {
			t.Errorf("the comment of package %s must say its job, and what it may use", pkg)
		}
	}
}
