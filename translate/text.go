package translate

import (
	"context"
	"errors"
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
	file := &grammar.File{Source: &grammar.Source{Name: name}}
	t := &translator{Options: opts, ctx: ctx, file: file, to: to, result: &Result{}}
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case languageOf(to).WriteConstant == nil:
		return nil, t.unknownTarget()
	case len(text) > limit.Text:
		return nil, file.DiagnoseAs(diag.TextLimit, wholeFile, "the text is larger than the limit of "+limit.Bytes(limit.Text), "split it into several files")
	}
	if err := t.fromText(text); err != nil {
		return nil, t.diagnose(err)
	}
	return t.result, ctx.Err()
}

// fromText takes the place of [translator.throughHub] for a text.
func (t *translator) fromText(text []byte) error {
	draft, err := languageOf(t.to).WriteConstant(text, lang.WriteOptions{Target: t.to, Thorough: true, Exact: true})
	if obstacle, ok := errors.AsType[*lang.Obstacle](err); ok {
		if obstacle.Pos != wholeFile {
			// The refusal shows the line. A source must be valid UTF-8, and the text is
			// valid up to the obstacle, so mending the rest does not move that.
			t.file.Text = strings.ToValidUTF8(string(text), string(utf8.RuneError))
		}
		return t.cannotPrint("this text", obstacle.Pos, obstacle)
	}
	if err != nil {
		return err
	}
	if err := t.addNotes(draft); err != nil {
		return err
	}
	t.Format.Simplify = false // the search has left no needless code
	return t.print(draft.Tree)
}
