package translate

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"esokit/grammar"
	"esokit/internal/diag"
	"esokit/internal/limit"
	"esokit/translate/internal/lang"
)

// Text writes a short program that prints text, which may be any bytes, up to
// 4 MiB. The same text always gives the same program. Messages call the text
// name. The errors are those of [File], and only Format and Strict have an effect.
func Text(ctx context.Context, name string, text []byte, to grammar.Language, opts Options) (*Result, error) {
	j := &job{ctx: ctx, file: &grammar.File{Source: &grammar.Source{Name: name}}, Options: opts}
	write := languageOf(to).WritePrinter
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case write == nil:
		return nil, j.file.DiagnoseAs(diag.BadOption, -1, fmt.Sprintf("cannot translate into %v", to), "")
	case len(text) > limit.Text:
		return nil, j.file.DiagnoseAs(diag.TextLimit, -1, "the text is larger than the limit of "+limit.Bytes(limit.Text), "split it into several files")
	}
	d, err := write(text, lang.WriteOptions{Target: to, Thorough: true, Exact: true})
	if blocked, ok := errors.AsType[*lang.Obstacle](err); ok {
		return nil, j.refuseText(text, to, blocked)
	} else if err != nil {
		return nil, j.located(err)
	}
	result := &Result{}
	if err := j.annotate(result, d, to); err != nil {
		return nil, err
	}
	j.Format.Simplify = false
	if err := j.print(result, d.Tree); err != nil {
		return nil, err
	}
	return result, ctx.Err()
}

// refuseText points at the byte of a text that a language cannot print.
func (j *job) refuseText(text []byte, to grammar.Language, blocked *lang.Obstacle) error {
	if blocked.Pos >= 0 {
		// A source is valid UTF-8, as the text is up to that byte.
		j.file.Text = strings.ToValidUTF8(string(text), string(utf8.RuneError))
	}
	return j.refuse(diag.CannotPrint, blocked.Pos, fmt.Sprintf("%v cannot print this text, because it %s", to, blocked.What), "translate it to bf, which prints any bytes")
}
