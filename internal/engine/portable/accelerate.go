package portable

import "esokit/internal/engine/ir"

// accelerate does the rounds of a summary at once, if its guards hold.
func accelerate[C ir.Cell](t cells[C], base int, s *ir.Summary) {
	for i := range s.Zero {
		if value(t, base, &s.Zero[i]) != 0 {
			return
		}
	}
	for i := range s.Nonzero {
		if value(t, base, &s.Nonzero[i]) == 0 {
			return
		}
	}
	rounds := ^C(0)
	for i := range s.Bounds {
		rounds = min(rounds, value(t, base, &s.Bounds[i]))
	}
	if period := s.Period; period != nil {
		periods := rounds / value(t, base, &period.Length)
		for i := range period.Deltas {
			*t.at(base + int(period.Deltas[i].Off)) += periods * value(t, base, &period.Deltas[i].Value)
		}
	}
	for _, step := range s.Steps {
		*t.at(base + int(step.A)) += rounds * C(step.K)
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
