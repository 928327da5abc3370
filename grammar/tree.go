package grammar

import (
	"errors"
	"fmt"
	"iter"
	"reflect"

	"esokit/internal/diag"
)

// A Tree is a syntax tree: a [*BFTree], [*PipeTree], [*AsPLTree],
// [*DhstixTree] or [*PFTree]. Each of those is also a [Node].
type Tree interface {
	// Language returns the language in which the tree is written.
	Language() Language
}

// A syntaxTree is what the tree of every language can do.
type syntaxTree interface {
	Tree
	Node
	// normalize returns the tree itself if it has the shape that a parser gives,
	// or a copy in that shape, or what is wrong with it.
	normalize() (Tree, error)
	// tokens yields the tokens of a tree that was parsed from src.
	tokens(src *Source, yield func(Token) bool)
}

// A Node is a part of a program: a [*File], a tree, or one of these.
//
//	BFTree      *BFLoop, *Piece
//	PipeTree    *PipeLoop, *PipeScope, *Piece
//	AsPLTree    *AsPLBlock, *AsPLPlain
//	DhstixTree  *DhstixLoop, *DhstixGroup
//	PFTree      *PFLoop, *PFInstruction
type Node interface {
	// Pos returns the offset in the source at which the node starts.
	Pos() int
	// children visits the nodes that stand directly in this one.
	children(visit func(Node))
}

// Inspect walks a tree in the order of the source. It calls f(node), and if that
// returns true, it inspects each of the node's children and then calls f(nil).
// The function may change the node that it is given, children included.
func Inspect(node Node, f func(Node) bool) {
	var visit func(Node)
	visit = func(n Node) {
		if f(n) {
			n.children(visit)
			f(nil)
		}
	}
	if node != nil {
		visit(node)
	}
}

// Pos returns 0.
func (*File) Pos() int { return 0 }

func (f *File) children(visit func(Node)) {
	if tree, ok := f.Tree.(Node); ok {
		visit(tree)
	}
}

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

// A Token is a command or a comment, as it is written in the source.
type Token struct {
	Start, End int
	// Command is nil for a comment. It must not be changed.
	Command *Command
	// Text is a command's argument, or what a comment says. It is a part of the
	// token, and starts at TextStart.
	Text      string
	TextStart int
}

// Tokens yields the commands and comments of a parsed file, in order. A comment
// that stands inside a command comes after it.
func (f *File) Tokens() iter.Seq[Token] {
	return func(yield func(Token) bool) {
		if tree, ok := f.Tree.(syntaxTree); ok && f.Source != nil {
			more := true
			tree.tokens(f.Source, func(t Token) bool {
				more = more && yield(t)
				return more
			})
		}
	}
}

// yieldComment yields text, which starts at offset, unless it is only white space.
func yieldComment(offset int, text string, yield func(Token) bool) bool {
	start, words := trimmed(offset, text)
	return words == "" || yield(Token{Start: start, End: start + len(words), Text: words, TextStart: start})
}

// locate returns the span of the command with an index, or the end of the text.
func locate(tree syntaxTree, src *Source, index int) (start, end int) {
	start, end = len(src.Text), len(src.Text)
	tree.tokens(src, func(t Token) bool {
		if t.Command != nil {
			index--
			if index == -1 {
				start, end = t.Start, t.End
			}
		}
		return index >= 0
	})
	return start, end
}
