package interp

import "esokit/interp/internal/fault"

// The limits that end a run, for [errors.Is]. These errors, like every fault
// of a program, also hold a [*grammar.Diagnostic], for [errors.As].
var (
	ErrStepLimit = fault.ErrStepLimit
	ErrCellLimit = fault.ErrCellLimit
)
