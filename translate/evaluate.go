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

var errTooMuchOutput = errors.New("too much output")

// A transcript is both ends of an evaluated program's console.
type transcript struct {
	input  io.Reader // nil if not known
	read   bool
	output []byte
	full   bool
}

func (t *transcript) Read(p []byte) (int, error) {
	t.read = true
	if t.input == nil {
		return 0, io.ErrNoProgress
	}
	return t.input.Read(p)
}

func (t *transcript) Write(p []byte) (int, error) {
	t.full = len(t.output)+len(p) > limit.EvalOutput
	if t.full {
		return 0, errTooMuchOutput
	}
	t.output = append(t.output, p...)
	return len(p), nil
}

// evaluates reports whether the source is to be run, after reading it gave err.
func (j *job) evaluates(err error) bool {
	return errors.Is(err, lang.ErrConstant) || j.Eval && (err == nil || errors.Is(err, hub.ErrTooLarge))
}

// evaluate runs the source and returns its output. The source's hub p is nil
// for a constant, and blocked is nil unless that is why it is run.
func (j *job) evaluate(p *hub.Program, to grammar.Language, blocked *lang.Obstacle, result *Result) ([]byte, error) {
	t := &transcript{}
	constant := p == nil && !j.Eval
	if j.Input != nil || p == nil && j.file.Language().Info().Memory == grammar.Ring {
		t.input = bytes.NewReader(j.Input)
	}
	steps := cmp.Or(j.MaxSteps, limit.EvalSteps)
	err := interp.Run(j.ctx, j.file, interp.Options{Dialect: j.Dialect, Stdin: t, Stdout: t, MaxSteps: steps, MaxCells: j.MaxCells})

	pos, because := int32(-1), "cannot evaluate this program"
	if blocked != nil {
		pos, because = blocked.Pos, fmt.Sprintf("%v %s, and the program cannot be evaluated", to, blocked.What)
	}
	elsewhere := "translate it to bf, pipeslash, pipe or aspl"
	inputUnknown, tooMuchOutput, tooManySteps := diag.InputUnknown, diag.TooMuchOutput, diag.TooManySteps
	if j.Eval {
		inputUnknown, tooMuchOutput, tooManySteps = diag.EvalInputUnknown, diag.EvalTooMuchOutput, diag.EvalTooManySteps
		elsewhere += " without --eval"
	}
	switch {
	case j.ctx.Err() != nil:
		return nil, j.ctx.Err()
	case t.read && t.input == nil:
		if blocked == nil || to.Info().Memory == grammar.Ring {
			pos = hub.FirstPos(p, func(k hub.Kind) bool { return k.IsRead() || k == hub.Paste })
		}
		return nil, j.refuse(inputUnknown, pos, because+": its input is not known", "give the input with --input FILE, or "+elsewhere)
	case t.full && constant:
		return nil, j.file.DiagnoseAs(diag.EvaluationLimit, -1, "the program prints more than the evaluation limit of "+limit.Bytes(limit.EvalOutput), "a program that reads no input is translated as its output; shorten its loops")
	case t.full:
		return nil, j.refuse(tooMuchOutput, pos, because+": it prints more than the limit of "+limit.Bytes(limit.EvalOutput), elsewhere)
	case errors.Is(err, interp.ErrStepLimit) && !constant:
		return nil, j.refuse(tooManySteps, pos, fmt.Sprintf("%s: it does not end within %d steps", because, steps), "raise --max-steps if it does end, or "+elsewhere)
	case err != nil:
		return nil, err
	}

	result.Evaluated = !constant
	if t.read && p != nil {
		result.Notes = append(result.Notes, j.file.DiagnoseAs(diag.EvaluatedWithInput, -1, "the program was evaluated: the translation prints its output for the given input, and reads nothing", ""))
	} else if result.Evaluated {
		result.Notes = append(result.Notes, j.file.DiagnoseAs(diag.Evaluated, -1, "the program was evaluated: the translation only prints its output", ""))
	}
	return t.output, nil
}
