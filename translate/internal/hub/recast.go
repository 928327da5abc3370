package hub

// Recast returns a copy of p, which reads and writes characters, with another
// model and perhaps another console.
func Recast(p *Program, model Model, console Console) *Program {
	q := *p
	q.Model = model
	if console == OfBytes {
		q.Body = Rewrite(p.Body, func(n Node) Node {
			switch n.Kind {
			case ReadChar:
				n.Kind = ReadByte
			case WriteChar:
				n.Kind = WriteByte
			}
			return n
		})
	}
	return &q
}

// GuardWrites makes a program pass over NUL, as Pipe does.
func GuardWrites(body []Node) []Node {
	return Rewrite(body, func(n Node) Node {
		if n.Kind == WriteChar || n.Kind == WriteByte {
			return Node{Kind: If, Pos: n.Pos, Body: []Node{n}}
		}
		return n
	})
}
