package hub

import "slices"

// Bodies lends room in which to put the bodies of nested blocks together. A body
// that grew by append alone would leave up to four times its size behind.
type Bodies struct{ spare [][]Node }

// Start returns an empty body to append to.
func (b *Bodies) Start() (body []Node) {
	if last := len(b.spare) - 1; last >= 0 {
		body, b.spare = b.spare[last], b.spare[:last]
	}
	return body
}

// Finish takes a body's room back, and returns a copy of just its size.
func (b *Bodies) Finish(body []Node) []Node {
	b.spare = append(b.spare, body[:0])
	if len(body) == 0 {
		return nil
	}
	finished := slices.Clone(body)
	clear(body)
	return finished
}
