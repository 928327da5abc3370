package hub

import "slices"

// Bodies is a pool of buffers in which to build the bodies of nested blocks. A body
// that grew by append alone would leave up to four times its size as garbage.
type Bodies struct{ spare [][]Node }

// Start returns an empty body to append to.
func (b *Bodies) Start() (body []Node) {
	if last := len(b.spare) - 1; last >= 0 {
		body = b.spare[last]
		b.spare = b.spare[:last]
	}
	return body
}

// Finish returns a copy of a body that has just its size, and takes the buffer back.
func (b *Bodies) Finish(body []Node) []Node {
	b.spare = append(b.spare, body[:0])
	if len(body) == 0 {
		return nil
	}
	finished := slices.Clone(body)
	clear(body)
	return finished
}
