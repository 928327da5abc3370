package hub

// MayGrowTape reports whether a node may need ever more tape.
func MayGrowTape(n *Node) bool {
	return n.Kind.IsLoop() && n.Shift() != 0 || n.Kind == Push || n.Kind.OnRing()
}

// FirstPos returns the position of the first node of some kinds, or -1 for the
// whole file.
func FirstPos(p *Program, is func(Kind) bool) int32 {
	if p != nil {
		if n := p.Find(func(n *Node) bool { return is(n.Kind) }); n != nil {
			return n.Pos
		}
	}
	return -1
}
