//go:build !amd64 || !(linux || darwin)

package native

// Arena holds machine code.
type Arena struct{}

// Place always returns ErrUnavailable on this system.
func (*Arena) Place([]byte) (uintptr, error) { return 0, ErrUnavailable }

// Free releases all the code in the arena.
func (*Arena) Free() {}
