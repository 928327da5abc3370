package translate

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"esokit/grammar"
	"esokit/internal/diag"
	"esokit/internal/limit"
	"esokit/translate/internal/hub"
	"esokit/translate/internal/textgen"
)

// Text writes a short program that prints text, which may be any bytes, up to
// 4 MiB. The same text always gives the same program. Messages call the text
// name. The errors are those of [File], and only Format and Strict have an effect.
func Text(ctx context.Context, name string, text []byte, to grammar.Language, opts Options) (*Result, error) {
	j := &job{ctx: ctx, file: &grammar.File{Source: &grammar.Source{Name: name}}, Options: opts}
	write := languageOf(to).writePrinter
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case write == nil:
		return nil, j.file.DiagnoseAs(diag.BadOption, -1, fmt.Sprintf("cannot translate into %v", to), "")
	case len(text) > limit.Text:
		return nil, j.file.DiagnoseAs(diag.TextLimit, -1, "the text is larger than the limit of "+limit.Bytes(limit.Text), "split it into several files")
	}
	d, err := write(text, writeOptions{lang: to, thorough: true, exact: true})
	if blocked, ok := errors.AsType[*obstacle](err); ok {
		return nil, j.refuseText(text, to, blocked)
	} else if err != nil {
		return nil, j.located(err)
	}
	result := &Result{}
	if err := j.annotate(result, d, to); err != nil {
		return nil, err
	}
	j.Format.Simplify = false
	if err := j.print(result, d.tree); err != nil {
		return nil, err
	}
	return result, ctx.Err()
}

// refuseText points at the byte of a text that a language cannot print.
func (j *job) refuseText(text []byte, to grammar.Language, blocked *obstacle) error {
	if blocked.pos >= 0 {
		// A source is valid UTF-8, as the text is up to that byte.
		j.file.Text = strings.ToValidUTF8(string(text), string(utf8.RuneError))
	}
	return j.refuse(diag.CannotPrint, blocked.pos, fmt.Sprintf("%v cannot print this text, because it %s", to, blocked.what), "translate it to bf, which prints any bytes")
}

func (w writeOptions) effort() textgen.Effort {
	if w.thorough {
		return textgen.Thorough
	}
	return textgen.Quick
}

// characters decodes what a language that prints characters is to print. Output
// that is not UTF-8 is an obstacle if the printer must be exact. Otherwise each
// byte stands for a character, and the program has a condition that it breaks.
func characters(output []byte, exact bool) ([]rune, *hub.Program, error) {
	from := &hub.Program{}
	if utf8.Valid(output) {
		return bytes.Runes(output), from, nil
	}
	if exact {
		at := 0
		for r, size := utf8.DecodeRune(output); r != utf8.RuneError || size > 1; r, size = utf8.DecodeRune(output[at:]) {
			at += size
		}
		return nil, nil, &obstacle{int32(at), "prints whole characters, and these bytes are not UTF-8"}
	}
	text := make([]rune, len(output))
	for i, b := range output {
		text[i] = rune(b)
	}
	from.Assume(hub.Condition{Kind: hub.TextIsASCII, Pos: -1, Broken: true})
	return text, from, nil
}

func codePieces(code string) (*grammar.Pieces, error) {
	var s speller
	s.put(code)
	return s.pieces()
}

func printInBF(output []byte, w writeOptions) (*draft, error) {
	pieces, err := codePieces(textgen.Brainfuck(output, w.effort()))
	tree := &grammar.BFTree{Items: []grammar.BFItem{{Pieces: pieces}}}
	tree.SetLanguage(w.lang)
	return &draft{tree: tree, from: &hub.Program{}}, err
}

func printInPipe(output []byte, w writeOptions) (*draft, error) {
	nul := bytes.IndexByte(output, 0)
	if w.exact && nul >= 0 && utf8.Valid(output[:nul]) {
		return nil, &obstacle{int32(nul), "prints nothing for NUL"}
	}
	text, from, err := characters(output, w.exact)
	if err != nil {
		return nil, err
	}
	if nul >= 0 {
		from.Assume(hub.Condition{Kind: hub.NoNULWritten, Pos: -1, Broken: true})
	}
	pieces, err := codePieces(textgen.Pipe(text, w.effort()))
	return &draft{tree: &grammar.PipeTree{Items: []grammar.PipeItem{{Pieces: pieces}}}, from: from}, err
}

func printInAsPL(output []byte, w writeOptions) (*draft, error) {
	text, from, err := characters(output, w.exact)
	if err != nil {
		return nil, err
	}
	code := textgen.AsPL(text, w.effort())
	f, err := grammar.ParseNamed(grammar.AsPL, &grammar.Source{Text: code})
	if err != nil {
		return nil, fmt.Errorf("the translation has more than the limit of %d blocks", limit.Items)
	}
	return &draft{tree: f.Tree, from: from}, nil
}

func printInDhstix(output []byte, w writeOptions) (*draft, error) {
	text, from, err := characters(output, true)
	if err != nil {
		return nil, err
	}
	var groups [utf8.RuneSelf]string
	for command, code := range map[byte]grammar.DhstixCode{
		'>': grammar.DhstixRight, '<': grammar.DhstixLeft, '+': grammar.DhstixAdd, '-': grammar.DhstixSubtract,
		'[': grammar.DhstixLoopMark, ']': grammar.DhstixLoopMark, '.': grammar.DhstixPrintChar,
	} {
		groups[command] = string(code.Append(nil))
	}
	commands := textgen.Dhstix(text, w.effort())
	var s speller
	s.twice(nil, func() {
		for _, command := range commands {
			s.put(groups[command])
		}
	})
	code, err := s.result()
	return &draft{tree: &grammar.DhstixTree{Text: code}, from: from}, err
}
