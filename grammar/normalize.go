package grammar

import (
	"errors"
	"fmt"
	"reflect"

	"esokit/internal/diag"
)

// Validate returns an error unless a tree, which may have been edited or built
// by hand, is a program. Offsets do not matter.
func Validate(tree Tree) error {
	_, err := normalize(tree)
	return err
}

// Normalize validates a file, and returns it in the shape that [Parse] gives:
// it has a Source, and each loop is a node, even one that was put into the text
// of a [Piece]. The file itself is not changed. An error is a [*Diagnostic].
//
// The packages that print, translate and run a file call this first.
func (f *File) Normalize() (*File, error) {
	var whole File
	if f != nil {
		whole = *f
	}
	if whole.Source == nil {
		whole.Source = &Source{Name: "program"}
	}
	var err error
	whole.Tree, err = normalize(whole.Tree)
	if err != nil {
		return nil, whole.DiagnoseAs(diag.InvalidTree, -1, err.Error(), "")
	}
	return &whole, nil
}

func normalize(tree Tree) (Tree, error) {
	t, ok := tree.(syntaxTree)
	if !ok || reflect.ValueOf(t).IsNil() {
		return nil, fmt.Errorf("invalid syntax tree: got %#v, not a pointer to a tree", tree)
	}
	tree, err := t.normalize()
	if d, ok := errors.AsType[*Diagnostic](err); ok {
		err = errors.New(d.Message)
	}
	if err != nil {
		return nil, fmt.Errorf("invalid syntax tree: %w", err)
	}
	return tree, nil
}

var errItem = errors.New("an item must have exactly one of its fields set")
