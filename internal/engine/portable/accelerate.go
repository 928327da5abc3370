package portable

import "esokit/internal/engine/ir"

func accelerate[C ir.Cell](tape []C, base int, l *ir.Summary) {
	for i := range l.Zero {
		if linear(tape, base, &l.Zero[i]) != 0 {
			return
		}
	}
	for i := range l.Nonzero {
		if linear(tape, base, &l.Nonzero[i]) == 0 {
			return
		}
	}
	passes := ^C(0)
	for i := range l.Bounds {
		passes = min(passes, linear(tape, base, &l.Bounds[i]))
	}
	if c := l.Period; c != nil {
		periods := passes / linear(tape, base, &c.Length)
		for i := range c.Deltas {
			tape[base+int(c.Deltas[i].Off)] += periods * linear(tape, base, &c.Deltas[i].Value)
		}
	}
	for _, step := range l.Steps {
		tape[base+int(step.A)] += passes * C(step.K)
	}
}

// linear evaluates an expression without products.
func linear[C ir.Cell](tape []C, base int, e *ir.Expr) C {
	sum := C(e.Const)
	for _, t := range e.Terms {
		sum += C(t.K) * tape[base+int(t.A)]
	}
	return sum
}
