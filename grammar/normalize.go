package grammar

import (
	"errors"
	"fmt"
	"reflect"
	"strings"

	"esokit/internal/diag"
	"esokit/internal/limit"
)

// Validate returns an error unless a tree, which may have been edited or built
// by hand, is a program. Offsets do not matter.
func Validate(tree Tree) error {
	if _, err := normalize(tree); err != nil {
		return invalidTree(err)
	}
	return nil
}

// Normalize validates a file, and returns it as [Parse] would give it: each loop is
// a node, even one that was put into the text of a [Piece], and every offset is right
// for its Source. The file itself is not changed. An error is a [*Diagnostic].
//
// If the tree was edited or built by hand, the result has a new Source. Its Text is
// the tree written out, and its name and encoding are the old ones. The packages that
// print, translate and run a file call Normalize first, so the positions that they
// report are in that text.
func (f *File) Normalize() (*File, error) {
	if f != nil && f.isNormal() {
		same := *f
		return &same, nil
	}
	normal, err := f.NormalizeTree()
	if err != nil {
		return nil, err
	}
	tree, text, err := reparse(normal.Tree.(syntaxTree))
	if err != nil {
		return nil, normal.diagnoseTree(err)
	}
	src := *normal.Source
	src.Text = text
	normal.Source = &src
	normal.Tree = tree
	normal.parsed = fingerprintOf(tree, text)
	return normal, nil
}

// NormalizeTree is the part of [File.Normalize] that needs no text: the result has a
// Source and a valid tree in which each loop is a node, but its offsets and the
// source's text are not brought up to date. That is all that printing a tree takes,
// and it saves writing a large one out twice.
func (f *File) NormalizeTree() (*File, error) {
	var normal File
	if f != nil {
		normal = *f
	}
	if normal.Source == nil {
		normal.Source = unnamedSource()
	}
	tree, err := normalize(normal.Tree)
	if err != nil {
		return nil, normal.diagnoseTree(err)
	}
	normal.Tree = tree
	return &normal, nil
}

// unnamedSource returns the source of a file that was built without one.
func unnamedSource() *Source { return &Source{Name: "program"} }

// isNormal reports whether a file, and each that it imports, is as it was parsed.
func (f *File) isNormal() bool {
	tree, ok := f.unedited()
	// No valid tree holds a NUL. Decoding refuses one, but a Source may be made by hand.
	return ok && strings.IndexByte(f.Text, 0) < 0 && importsAreNormal(tree)
}

func asSyntaxTree(tree Tree) (syntaxTree, bool) {
	t, ok := tree.(syntaxTree)
	return t, ok && !reflect.ValueOf(t).IsNil()
}

func normalize(tree Tree) (syntaxTree, error) {
	t, ok := asSyntaxTree(tree)
	if !ok {
		return nil, fmt.Errorf("got %#v, not a pointer to a tree", tree)
	}
	return t.normalize()
}

// reparse writes a valid tree out, and returns that text and the tree parsed from it.
func reparse(tree syntaxTree) (parsed syntaxTree, text string, err error) {
	text = tree.spell()
	if len(text) > maxSourceSize {
		return nil, "", errors.New("its text would be larger than " + limit.Bytes(maxSourceSize+1))
	}
	lang := tree.Language()
	p := &parsing{Source: &Source{Text: text}, lang: lang, row: lang.row(), fromTree: true}
	parsed, err = p.row.parse(p)
	if err != nil {
		return nil, "", err
	}
	return parsed, text, copyImports(parsed, tree)
}

var errItem = errors.New("an item must have exactly one of its fields set")

// invalidTree words what is wrong with a tree. It drops the position of a diagnostic,
// which is in no text that the user has.
func invalidTree(cause error) error {
	if d, ok := errors.AsType[*Diagnostic](cause); ok {
		cause = errors.New(d.Message)
	}
	return fmt.Errorf("invalid syntax tree: %w", cause)
}

func (s *Source) diagnoseTree(cause error) *Diagnostic {
	return s.DiagnoseAs(diag.InvalidTree, -1, invalidTree(cause).Error(), "")
}
