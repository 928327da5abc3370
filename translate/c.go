package translate

import (
	"cmp"
	"context"
	"strings"

	"esokit/grammar"
	"esokit/internal/cgen"
	"esokit/internal/hub"
	"esokit/internal/limit"
)

// C compiles a program to one file of portable C99, with native integers and a
// checked tape. Its errors are those of [File]. [Options.MaxCells] becomes the
// compiled program's limit, and Format and Unicode have no effect.
func C(ctx context.Context, f *grammar.File, opts Options) (*Result, error) {
	j, err := newJob(ctx, f, opts)
	if err != nil {
		return nil, err
	}
	heading := strings.TrimSpace(strings.Join(readOutline(j.file).sectionsFor(nil, 0, false)[0].above, "\n"))
	result := &Result{}
	p, err := languageOf(j.file.Language()).read(j)
	switch {
	case j.evaluates(err):
		var output []byte
		if output, err = j.evaluate(p, 0, nil, result); err == nil {
			p, result.Text = &hub.Program{}, cgen.Constant(output, heading)
		}
	case err == nil:
		result.Text, err = cgen.File(hub.Prepare(p, hub.Characters), heading, cmp.Or(j.MaxCells, limit.Cells))
	}
	if err == nil {
		err = j.annotate(result, &draft{from: p})
	}
	if err != nil {
		return nil, j.located(err)
	}
	return result, nil
}
