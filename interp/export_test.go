package interp

// CompileAtOnce makes a fast path use machine code from its first step.
func (m *Machine) CompileAtOnce() { m.jit.warmUp = 0 }
