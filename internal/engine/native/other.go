//go:build !amd64 || !(linux || darwin)

package native

// Arena holds machine code.
type Arena struct{}

// Place always returns ErrUnavailable on this system.
func (*Arena) Place([]byte) (uintptr, error) { return 0, ErrUnavailable }

// Free releases all the code in the arena.
func (*Arena) Free() {}

// Available says whether this system can run generated code at all.
const Available = false

// call is never reached, because no code can be placed.
func call(_, _ uintptr, _ *Registers) (exit int) { return 0 }
