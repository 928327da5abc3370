package bf

import (
	"esokit/format"
	"esokit/grammar"
	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
	"esokit/translate/internal/lower"
	"esokit/translate/internal/textgen"
)

func layOutBF(tree grammar.Tree, sections []lang.Section, _ format.Options) (grammar.Tree, error) {
	item := &tree.(*grammar.BFTree).Items[0]
	item.Pieces = lang.CommentedPieces(item.Pieces.List[0].Text, sections)
	return tree, nil
}

func writeBF(p *hub.Program, w lang.WriteOptions) (*lang.Draft, error) {
	low, from, err := lower.To(p, lower.Bytes, w.Unicode)
	if err != nil {
		return nil, err
	}
	var code lang.Speller
	code.Twice(w.Marker, func() { spellBF(&code, low.Body) })
	pieces, err := code.Pieces()
	if err != nil {
		return nil, err
	}
	tree := &grammar.BFTree{Items: []grammar.BFItem{{Pieces: pieces}}}
	tree.SetLanguage(w.Target)
	return &lang.Draft{Tree: tree, From: from}, nil
}

func spellBF(s *lang.Speller, body []hub.Node) {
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
			spellBF(s, n.Body)
			s.Marker.End(s.Size, n)
			s.Put("]")
		case hub.ReadByte:
			s.Put(",")
		case hub.WriteByte:
			s.Put(".")
		}
	}
}

func printInBF(output []byte, w lang.WriteOptions) (*lang.Draft, error) {
	pieces, err := lang.CodePieces(textgen.Brainfuck(output, w.Effort()))
	tree := &grammar.BFTree{Items: []grammar.BFItem{{Pieces: pieces}}}
	tree.SetLanguage(w.Target)
	return &lang.Draft{Tree: tree, From: &hub.Program{}}, err
}
