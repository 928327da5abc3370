// Package fault holds the run-time errors of a program. The code that meets one
// need not know the position, which the machine adds. It may use grammar and
// internal/diag.
package fault

import (
	"errors"
	"fmt"

	"esokit/grammar"
	"esokit/internal/diag"
)

// The causes of [StepLimit] and [CellLimit], which package interp exports.
var (
	ErrStepLimit = errors.New("step limit reached")
	ErrCellLimit = errors.New("cell limit reached")
)

// An Error is a run-time error that has yet to be located.
type Error struct {
	Code          string // a constant of package diag
	Message, Hint string
	// Cause may be nil. The located error wraps it, for [errors.Is].
	Cause error
}

func (f *Error) Error() string { return f.Message }

// At turns the fault into an error that holds a [*grammar.Diagnostic] at an offset.
func (f *Error) At(src *grammar.Source, offset int) error {
	d := src.DiagnoseAs(f.Code, offset, f.Message, f.Hint)
	if f.Cause == nil {
		return d
	}
	return &causedError{d, f.Cause}
}

type causedError struct {
	*grammar.Diagnostic
	cause error
}

func (e *causedError) Unwrap() []error { return []error{e.Diagnostic, e.cause} }

// Newf makes a fault whose message is formatted as by [fmt.Sprintf].
func Newf(code, hint, format string, args ...any) *Error {
	return &Error{Code: code, Message: fmt.Sprintf(format, args...), Hint: hint}
}

// StepLimit is the fault of a run that has taken all its steps.
func StepLimit(steps int64) *Error {
	return &Error{
		Code:    diag.StepLimit,
		Message: fmt.Sprintf("stopped at the limit of %d steps", steps),
		Hint:    "the program may never end; if it does, raise the limit with --max-steps",
		Cause:   ErrStepLimit,
	}
}

// CellLimit is the fault of a run that needs too many cells. memory is the
// subject of the message, such as "the tape".
func CellLimit(memory string, cells int) *Error {
	return &Error{
		Code:    diag.CellLimit,
		Message: fmt.Sprintf("%s would pass the limit of %d cells", memory, cells),
		Hint:    "look for a loop that runs away, or raise the limit with --max-cells",
		Cause:   ErrCellLimit,
	}
}

// ErrOverflow is the fault of an integer that would pass 64 bits.
var ErrOverflow = &Error{Code: diag.IntegerOverflow, Message: "integer overflow: the value would pass the limit of 64 bits"}
