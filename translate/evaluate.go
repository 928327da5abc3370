package translate

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"

	"esokit/grammar"
	"esokit/internal/diag"
	"esokit/internal/limit"
	"esokit/interp"
	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
)

// An evaluation is a run of the source, whose output takes the source's place.
type evaluation struct {
	*translator
	// program is the source in the hub, or nil if [translator.read] gave none.
	program *hub.Program
	// cause is what kept the target from taking the program. It is nil if the source
	// is evaluated for another reason.
	cause   *lang.Obstacle
	console recorder
}

// evaluate runs the source and returns its output. The result gets a note that says
// so, unless the source is a constant, which loses nothing by being evaluated.
func (t *translator) evaluate(program *hub.Program, cause *lang.Obstacle) ([]byte, error) {
	t.dumpShortcut("evaluate")
	e := &evaluation{translator: t, program: program, cause: cause}
	// A constant in pythonf--k may copy its input to memory, but never prints that.
	anyInputServes := program == nil && t.file.Language().Info().Memory == grammar.Ring
	if t.Input != nil || anyInputServes {
		e.console.input = bytes.NewReader(t.Input)
	}
	opts := interp.Options{Dialect: t.Dialect, Stdin: &e.console, Stdout: &e.console, MaxSteps: e.maxSteps(), MaxCells: t.MaxCells}
	if err := e.check(interp.Run(t.ctx, t.file, opts)); err != nil {
		return nil, err
	}

	t.result.Evaluated = !e.isConstant()
	if e.console.wasRead && program != nil {
		t.addNote(diag.EvaluatedWithInput, "the program was evaluated: the translation prints its output for the given input, and reads nothing")
	} else if t.result.Evaluated {
		t.addNote(diag.Evaluated, "the program was evaluated: the translation only prints its output")
	}
	return e.console.output, nil
}

func (e *evaluation) maxSteps() int64 { return cmp.Or(e.MaxSteps, limit.EvalSteps) }

// isConstant reports whether the source is run only because its reader said that
// it is a constant. No other target would then spare the run.
func (e *evaluation) isConstant() bool { return e.program == nil && !e.Eval }

// check returns the translation's error for a run that ended with err, or nil.
func (e *evaluation) check(err error) error {
	pos := int32(wholeFile)
	problem := "cannot evaluate this program"
	if e.cause != nil {
		pos = e.cause.Pos
		problem = fmt.Sprintf("%v %s, and the program cannot be evaluated", e.to, e.cause.What)
	}
	// With Eval the advice names one more flag, and so each refusal has another code.
	advice := "translate it to bf, pipeslash, pipe or aspl"
	inputUnknown, tooMuchOutput, tooManySteps := diag.InputUnknown, diag.TooMuchOutput, diag.TooManySteps
	if e.Eval {
		advice += " without --eval"
		inputUnknown, tooMuchOutput, tooManySteps = diag.EvalInputUnknown, diag.EvalTooMuchOutput, diag.EvalTooManySteps
	}

	switch {
	case e.ctx.Err() != nil:
		return e.ctx.Err()
	case e.console.wasRead && e.console.input == nil:
		// To pythonf--k every program is an obstacle, so the read is the better place to show.
		if e.cause == nil || e.to.Info().Memory == grammar.Ring {
			pos = hub.FirstPos(e.program, func(k hub.Kind) bool { return k.IsRead() || k == hub.Paste })
		}
		return e.refuse(inputUnknown, pos, problem+": its input is not known", "give the input with --input FILE, or "+advice)
	case e.console.full && e.isConstant():
		message := "the program prints more than the evaluation limit of " + limit.Bytes(limit.EvalOutput)
		return e.file.DiagnoseAs(diag.EvaluationLimit, wholeFile, message, "a program that reads no input is translated as its output; shorten its loops")
	case e.console.full:
		return e.refuse(tooMuchOutput, pos, problem+": it prints more than the limit of "+limit.Bytes(limit.EvalOutput), advice)
	case errors.Is(err, interp.ErrStepLimit) && !e.isConstant():
		message := fmt.Sprintf("%s: it does not end within %d steps", problem, e.maxSteps())
		return e.refuse(tooManySteps, pos, message, "raise --max-steps if it does end, or "+advice)
	}
	return err
}

var errTooMuchOutput = errors.New("too much output")

// A recorder is the console of a program that the translator runs.
type recorder struct {
	input   io.Reader // nil if the input is not known
	wasRead bool
	output  []byte
	full    bool // the output has met its limit
}

func (r *recorder) Read(p []byte) (int, error) {
	r.wasRead = true
	if r.input == nil {
		return 0, io.ErrNoProgress
	}
	return r.input.Read(p)
}

func (r *recorder) Write(p []byte) (int, error) {
	r.full = len(r.output)+len(p) > limit.EvalOutput
	if r.full {
		return 0, errTooMuchOutput
	}
	r.output = append(r.output, p...)
	return len(p), nil
}
