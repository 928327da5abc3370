//go:build amd64 && (linux || darwin)

package native

// Available says whether this system can run generated code at all.
const Available = true

// call runs the prologue at start, which then jumps to target.
//
//go:noescape
func call(start, target uintptr, r *Registers) (exit int)
