package portable

import "esokit/internal/engine/ir"

func accelerate[C ir.Cell](t cells[C], base int, l *ir.Summary) {
	for i := range l.Zero {
		if value(t, base, &l.Zero[i]) != 0 {
			return
		}
	}
	for i := range l.Nonzero {
		if value(t, base, &l.Nonzero[i]) == 0 {
			return
		}
	}
	passes := ^C(0)
	for i := range l.Bounds {
		passes = min(passes, value(t, base, &l.Bounds[i]))
	}
	if c := l.Period; c != nil {
		periods := passes / value(t, base, &c.Length)
		for i := range c.Deltas {
			*t.at(base + int(c.Deltas[i].Off)) += periods * value(t, base, &c.Deltas[i].Value)
		}
	}
	for _, step := range l.Steps {
		*t.at(base + int(step.A)) += passes * C(step.K)
	}
}

// value evaluates an expression without products.
func value[C ir.Cell](t cells[C], base int, e *ir.Expr) C {
	sum := C(e.Const)
	for _, term := range e.Terms {
		sum += C(term.K) * *t.at(base + int(term.A))
	}
	return sum
}
