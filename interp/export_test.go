package interp

// CompileAtOnce makes a fast path use machine code from its first step.
func (m *Machine) CompileAtOnce() {
	switch c := m.core.(type) {
	case *fastPipe:
		c.fast.JIT.SkipWarmUp()
	case *fastIntegers:
		c.fast.JIT.SkipWarmUp()
	}
}
