package grammar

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
	normalize() (syntaxTree, error)
	// spell writes a normalized tree out as a text that parses to the same commands,
	// comments and lines.
	spell() string
	// hash adds every field of every node to h. The tree need not be valid.
	hash(h *hasher)
	// tokens yields the tokens of a tree that was parsed from text.
	tokens(text string, yield func(Token) bool)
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
	// [File.End] says where it ends.
	Pos() int
	// end is [File.End], for a file that has a source and a tree.
	end(f *File) int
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

// End returns the offset just after a node of the file, so that the node is written
// as Text[node.Pos():f.End(node)]. A loop includes its brackets, a line of pythonf--k
// leaves out its line end, and a tree is the whole text. A comment that stands inside
// a command of a respelling has the span of that command.
//
// Like [Node.Pos], it holds for a file from [Parse] or [File.Normalize], until its
// tree is edited.
func (f *File) End(node Node) int {
	if f.Source == nil || f.Tree == nil {
		return node.Pos()
	}
	return node.end(f)
}

// Pos returns 0.
func (*File) Pos() int { return 0 }

func (*File) end(f *File) int { return len(f.Text) }

func (f *File) children(visit func(Node)) {
	if tree, ok := f.Tree.(Node); ok {
		visit(tree)
	}
}
