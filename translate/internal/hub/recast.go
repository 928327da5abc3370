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

// GuardWrites returns a copy of body that writes nothing for NUL, as Pipe does.
//
//	WriteChar   =>   If{WriteChar}
func GuardWrites(body []Node) []Node {
	return Rewrite(body, func(n Node) Node {
		if n.Kind == WriteChar || n.Kind == WriteByte {
			return Node{Kind: If, Pos: n.Pos, Body: []Node{n}}
		}
		return n
	})
}

// AsBytes recasts p, which must not be prepared, as a program of bytes. It returns nil
// unless that does the same on a console of characters: no Add leaves the range of a
// byte unless it is marked as one that Wraps, and no codec is needed. The result may
// have the condition that its text is ASCII.
func AsBytes(p *Program) *Program {
	q := Recast(p, Byte, OfBytes)
	if !q.AddsStayWithin(Byte.Values(), ASCII) {
		return nil
	}
	prepared, codec := PrepareFor(q, OfCharacters, false)
	q.Conditions = prepared.Conditions
	if codec || q.Broken() {
		return nil
	}
	return q
}
