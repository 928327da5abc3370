package grammar

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"esokit/internal/diag"
	"esokit/internal/limit"
)

// LoadImports reads the files that a pythonf--k program imports. It looks
// beside the program, whose name it takes for a path, and then in the working
// directory. Together they may hold maxSize bytes; 0 means 64 MiB.
//
// In the other languages it does nothing. Without it, running or translating
// an import is an error.
func (f *File) LoadImports(maxSize int64) error {
	tree, ok := f.Tree.(*PFTree)
	if !ok || tree == nil {
		return nil
	}
	if maxSize <= 0 {
		maxSize = limit.Source
	}
	if f.Source == nil {
		f.Source = unnamedSource()
	}
	im := importer{File: f, bytesLeft: maxSize, loaded: map[string]*File{}}
	for in, inLoop := range tree.instructions {
		if in == nil {
			return f.diagnoseTree(errItem)
		}
		if in.Op != '$' {
			continue
		}
		if !strings.HasPrefix(in.Text, "$") {
			return f.diagnoseTree(in.fault(in.check(inLoop)))
		}
		var err error
		in.Import, err = im.load(in)
		if err != nil {
			return err
		}
		if inLoop && in.Import.Tree.(*PFTree).hasLoop() {
			return f.DiagnoseAs(diag.NestedLoop, in.Offset, "loops cannot be nested, and this import holds one", "move the import out of the loop")
		}
	}
	return nil
}

func (t *PFTree) hasLoop() bool {
	return slices.ContainsFunc(t.Lines, func(line PFLine) bool { return line.Loop != nil })
}

// An importer reads the files that one program imports.
type importer struct {
	*File
	bytesLeft    int64
	instructions int              // in all the files that it has read
	loaded       map[string]*File // by path, so that a file is parsed once
}

// load returns the file that an instruction imports.
func (im *importer) load(in *PFInstruction) (*File, error) {
	name := in.Text[1:]
	if lang, _ := ForFile(name); lang != PF {
		name += ".pf"
	}
	paths := []string{filepath.Join(filepath.Dir(im.Name), name), filepath.Clean(name)}
	if filepath.IsAbs(name) {
		paths = paths[1:]
	}
	for _, path := range paths {
		if file, ok := im.loaded[path]; ok {
			return file, nil
		}
		switch info, err := os.Stat(path); {
		case errors.Is(err, fs.ErrNotExist):
		case err != nil:
			return nil, im.DiagnoseAs(diag.CannotImport, in.Offset, fmt.Sprintf("cannot import %s: %v", quote(name), errors.Unwrap(err)), "")
		case !info.Mode().IsRegular():
			return nil, im.DiagnoseAs(diag.CannotImport, in.Offset, fmt.Sprintf("cannot import %s: it is not a regular file", quote(name)), "")
		case info.Size() > im.bytesLeft || im.instructions > limit.Items:
			return nil, im.DiagnoseAs(diag.SourceLimit, in.Offset, "the imports together are past the source size limit", "raise the limit with --max-size")
		default:
			im.bytesLeft -= info.Size()
			return im.parse(in, path, info.Size())
		}
	}
	return nil, im.DiagnoseAs(diag.CannotImport, in.Offset, fmt.Sprintf("cannot import %s: no such file", quote(name)),
		"only .pf files can be imported, from beside this file or from the working directory")
}

func (im *importer) parse(in *PFInstruction, path string, size int64) (*File, error) {
	r, err := os.Open(path)
	if err != nil {
		return nil, im.DiagnoseAs(diag.CannotImport, in.Offset, "cannot import: "+err.Error(), "")
	}
	defer r.Close()
	src, err := Read(path, r, size+1)
	if err != nil {
		return nil, err
	}
	file, err := Parse(PF, src)
	if err != nil {
		return nil, err
	}
	im.loaded[path] = file
	if len(im.Warnings) < limit.Warnings {
		im.Warnings = append(im.Warnings, file.Warnings...)
	}
	for in := range file.Tree.(*PFTree).instructions {
		im.instructions++
		if in.Op == '$' {
			return file, file.DiagnoseAs(diag.NestedImport, in.Offset, "an imported file cannot import", "import both files from the main program")
		}
	}
	return file, nil
}

// imports lists the instructions of a valid tree that are a "$", or whose Import is set.
// The trees of other languages have none.
func imports(tree Tree) (found []*PFInstruction) {
	pf, ok := tree.(*PFTree)
	if !ok {
		return nil
	}
	for in := range pf.instructions {
		if in.Op == '$' || in.Import != nil {
			found = append(found, in)
		}
	}
	return found
}

// importsAreNormal reports whether each file that an unedited tree imports is unedited
// too, and is one that the tree can import.
func importsAreNormal(tree Tree) bool {
	checked := map[*File]bool{}
	for _, in := range imports(tree) {
		if in.Import == nil {
			continue
		}
		if in.Op != '$' {
			return false
		}
		if checked[in.Import] {
			continue
		}
		imported, ok := in.Import.unedited()
		if !ok || imported.Language() != PF || len(imports(imported)) > 0 {
			return false
		}
		checked[in.Import] = true
	}
	return true
}

// copyImports normalizes the files that the valid tree from imports, and gives them to
// the tree to, which was parsed from its text.
func copyImports(to, from Tree) error {
	normalized := map[*File]*File{}
	targets := imports(to)
	for i, in := range imports(from) {
		if in.Import != nil && normalized[in.Import] == nil {
			file, err := in.Import.Normalize()
			if err != nil {
				return err
			}
			normalized[in.Import] = file
		}
		targets[i].Import = normalized[in.Import]
	}
	return nil
}
