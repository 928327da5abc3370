package playground

import (
	"errors"
	"fmt"
	"strings"

	"esokit/grammar"
	"esokit/internal/diag"
	"esokit/interp"
)

// A program is a text with its language and dialect.
type program struct {
	Language string `json:"language"`
	Text     string `json:"text"`
	Dialect  struct {
		Cell   int    `json:"cell"`
		EOF    string `json:"eof"`
		LineIO bool   `json:"lineIO"`
	} `json:"dialect"`
}

// plainText stands in place of a language, for a text that is to be printed.
const plainText = "text"

func (p program) isText() bool { return p.Language == plainText }

var eofs = map[string]interp.EOF{"": interp.EOFZero, "zero": interp.EOFZero, "keep": interp.EOFKeep, "minus1": interp.EOFMinus1}

// parse parses a program of at most maxSize bytes. It refuses imports, so that no
// program can name a file, but returns the file along with that error.
func (p program) parse(maxSize int) (*grammar.File, interp.Dialect, error) {
	eof, known := eofs[p.Dialect.EOF]
	dialect := interp.Dialect{Cell: p.Dialect.Cell, EOF: eof, LineIO: p.Dialect.LineIO}
	lang, err := grammar.Lookup(p.Language)
	switch {
	case p.isText():
		return nil, dialect, errors.New("plain text has no commands")
	case err != nil:
		return nil, dialect, err
	case !known:
		return nil, dialect, fmt.Errorf("the end of input is zero, keep or minus1, not %q", p.Dialect.EOF)
	case len(p.Text) > maxSize:
		return nil, dialect, tooLarge("program", maxSize)
	case strings.ContainsRune(p.Text, 0):
		// The decoder might take it for UTF-16, and every offset would be wrong.
		return nil, dialect, errors.New("this is not a program: it holds a NUL character")
	}
	f, err := grammar.ParseString(lang, lang.String(), p.Text)
	if err == nil {
		err = refuseImports(f)
	}
	return f, dialect, err
}

func refuseImports(f *grammar.File) (err error) {
	grammar.Inspect(f, func(n grammar.Node) bool {
		if in, ok := n.(*grammar.PFInstruction); ok && in.Op == '$' && err == nil {
			err = f.DiagnoseAs(diag.ImportNotLoaded, in.Offset, "the playground has no files to import", "paste the file's lines here")
		}
		return err == nil
	})
	return err
}

// A programRequest holds a program and its input. The requests to translate, verify and
// trace add their own fields to it.
type programRequest struct {
	Program program `json:"program"`
	Input   string  `json:"input"`
}

func (r programRequest) parse(maxSize int) (*grammar.File, interp.Dialect, error) {
	if len(r.Input) > maxInput {
		return nil, interp.Dialect{}, tooLarge("input", maxInput)
	}
	return r.Program.parse(maxSize)
}
