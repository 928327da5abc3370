package bf

import (
	"esokit/grammar"
	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
	"esokit/translate/internal/lower"
	"esokit/translate/internal/textgen"
)

// passes are the steps of write, in order.
var passes = []hub.Pass[*writer]{
	// This leaves only the nodes that Brainfuck has a command for, and Set 0.
	{Name: "lower", Run: (*writer).lower},
	{Name: "spell", Run: (*writer).spell},
}

// A writer is the state of one call of write.
type writer struct {
	hub.Unit
	opts  lang.WriteOptions
	draft *lang.Draft
}

func write(p *hub.Program, opts lang.WriteOptions) (*lang.Draft, error) {
	w := &writer{Unit: hub.Unit{Program: p}, opts: opts, draft: &lang.Draft{}}
	hub.RunPasses("bf", passes, w)
	if w.Err != nil {
		return nil, w.Err
	}
	return w.draft, nil
}

// lower rewrites the program for a tape of bytes; see [lower.To].
func (w *writer) lower() {
	w.Program, w.draft.From, w.Err = lower.To(w.Program, lower.Bytes, w.opts.Unicode)
}

// spell gives the draft its tree. It relies on lower.
//
//	Add 2; While{Move -1; Set 0}   =>   ++[<[-]]
func (w *writer) spell() {
	var code lang.Speller
	code.Twice(w.opts.Marker, func() { spellBody(&code, w.Program.Body) })
	pieces, err := code.Pieces()
	w.draft.Tree = flatTree(pieces, w.opts.Target)
	w.Err = err
}

func spellBody(s *lang.Speller, body []hub.Node) {
	for i := range body {
		n := &body[i]
		s.Marker.Start(s.Size, n)
		switch n.Kind {
		case hub.Move:
			s.Signed(n.N, ">", "<")
		case hub.Add:
			s.Signed(n.N, "+", "-")
		case hub.Set:
			s.Put("[-]")
		case hub.While:
			s.Put("[")
			spellBody(s, n.Body)
			s.Marker.End(s.Size, n)
			s.Put("]")
		case hub.ReadByte:
			s.Put(",")
		case hub.WriteByte:
			s.Put(".")
		}
	}
}

func writeConstant(output []byte, opts lang.WriteOptions) (*lang.Draft, error) {
	pieces, err := lang.CodePieces(textgen.Brainfuck(output, opts.Effort()))
	if err != nil {
		return nil, err
	}
	return &lang.Draft{Tree: flatTree(pieces, opts.Target), From: &hub.Program{}}, nil
}

// flatTree returns a tree whose one item holds all the code, brackets included. The
// formatter finds the loops.
func flatTree(code *grammar.Pieces, spelling grammar.Language) *grammar.BFTree {
	tree := &grammar.BFTree{Items: []grammar.BFItem{{Pieces: code}}}
	tree.SetLanguage(spelling)
	return tree
}

// addComments puts comments and line breaks into a tree from flatTree.
func addComments(tree grammar.Tree, sections []lang.Section) (grammar.Tree, error) {
	item := &tree.(*grammar.BFTree).Items[0]
	item.Pieces = lang.CommentedPieces(item.Pieces.List[0].Text, sections)
	return tree, nil
}
