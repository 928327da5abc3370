package hub

// LeavesZero reports whether the node is sure to end on a cell that is 0.
func (n *Node) LeavesZero() bool { return n.Kind.IsLoop() || n.Kind == Set && n.N == 0 }
