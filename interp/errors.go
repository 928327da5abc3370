package interp

import (
	"errors"
	"fmt"

	"esokit/grammar"
	"esokit/internal/diag"
)

// The limits that end a run, for [errors.Is]. These errors, like every fault
// of a program, also hold a [*grammar.Diagnostic], for [errors.As].
var (
	ErrStepLimit = errors.New("step limit reached")
	ErrCellLimit = errors.New("cell limit reached")
)

// A fault is a run-time error that has yet to be located.
type fault struct {
	code          string
	message, hint string
	cause         error
}

func (f *fault) Error() string { return f.message }

func (f *fault) at(src *grammar.Source, offset int) error {
	d := src.DiagnoseAs(f.code, offset, f.message, f.hint)
	if f.cause == nil {
		return d
	}
	return &causedError{d, f.cause}
}

type causedError struct {
	*grammar.Diagnostic
	cause error
}

func (e *causedError) Unwrap() []error { return []error{e.Diagnostic, e.cause} }

func faultf(code, hint, format string, args ...any) *fault {
	return &fault{code: code, message: fmt.Sprintf(format, args...), hint: hint}
}

func stepLimit(steps int64) *fault {
	return &fault{
		code:    diag.StepLimit,
		message: fmt.Sprintf("stopped at the limit of %d steps", steps),
		hint:    "the program may never end; if it does, raise the limit with --max-steps",
		cause:   ErrStepLimit,
	}
}

// cellLimit takes the subject of its message, such as "the tape".
func cellLimit(memory string, cells int) *fault {
	return &fault{
		code:    diag.CellLimit,
		message: fmt.Sprintf("%s would pass the limit of %d cells", memory, cells),
		hint:    "look for a loop that runs away, or raise the limit with --max-cells",
		cause:   ErrCellLimit,
	}
}

var errOverflow = &fault{code: diag.IntegerOverflow, message: "integer overflow: the value would pass the limit of 64 bits"}
