package grammar

// A pool hands out parts of larger slices, which saves allocations.
type pool[T any] struct {
	free []T
	size int // of the last slice
}

// take returns n zero values, with no room to append to.
func (p *pool[T]) take(n int) []T {
	if n == 0 {
		return nil
	}
	if n > len(p.free) {
		const firstSize, maxSize = 8, 4096
		p.size = min(2*p.size+firstSize, maxSize)
		p.free = make([]T, max(n, p.size))
	}
	taken := p.free[:n:n]
	p.free = p.free[n:]
	return taken
}

func (p *pool[T]) new(value T) *T {
	taken := &p.take(1)[0]
	*taken = value
	return taken
}
