package tape

// Cells holds a fact about each cell of a tape, such as its [Value], for a pass that
// walks through code. The zero T must mean that nothing is known.
type Cells[T any] struct {
	// Pointer is where the pointer is, counted from any fixed cell. The offsets that
	// the methods take count from the pointer.
	Pointer int32
	// Rest is the fact about the cells that have not been set.
	Rest  T
	facts map[int32]T
}

// Get returns the fact about the cell at an offset.
func (c *Cells[T]) Get(offset int32) T {
	if fact, ok := c.facts[c.Pointer+offset]; ok {
		return fact
	}
	return c.Rest
}

// Set notes a fact about the cell at an offset.
func (c *Cells[T]) Set(offset int32, fact T) {
	if c.facts == nil {
		c.facts = map[int32]T{}
	}
	c.facts[c.Pointer+offset] = fact
}

// Forget drops all that is known.
func (c *Cells[T]) Forget() {
	// Clearing a map takes time for every entry that it has ever held, so only a
	// small one is worth keeping.
	if len(c.facts) > 8 {
		c.facts = nil
	}
	clear(c.facts)
	*c = Cells[T]{facts: c.facts}
}
