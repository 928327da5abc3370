package playground

import (
	"context"
	"fmt"
	"strings"

	"esokit/format"
	"esokit/grammar"
	"esokit/translate"
)

// A translateRequest asks for a program to be translated or formatted.
type translateRequest struct {
	programRequest
	To      string `json:"to"`
	Options struct {
		Simplify   bool `json:"simplify"`
		Minify     bool `json:"minify"`
		Reflow     bool `json:"reflow"`
		Unicode    bool `json:"unicode"`
		Strict     bool `json:"strict"`
		Eval       bool `json:"eval"`
		FixedInput bool `json:"fixed-input"`
	} `json:"options"`
}

type textReply struct {
	Text      string    `json:"text"`
	Styles    string    `json:"styles"`
	Notes     []message `json:"notes,omitempty"`
	Evaluated bool      `json:"evaluated"`
	Mappings  []mapping `json:"mappings,omitempty"`
	Error     *message  `json:"error,omitempty"`
}

// A mapping is the start and end of some code in a translation, and then those
// of its source, in UTF-16 units. As an array it keeps a long reply small.
type mapping [4]int32

// mappings converts the mappings of a result. It returns none for an evaluated
// program, where all code has the same source.
func mappings(source string, result *translate.Result) (list []mapping) {
	if result.Evaluated {
		return nil
	}
	from, to := newPageOffsets(source), newPageOffsets(string(result.Text))
	for _, m := range result.Mappings {
		list = append(list, mapping{to[m.Start], to[m.End], from[m.SourceStart], from[m.SourceEnd]})
	}
	return list
}

func (r translateRequest) failed(err error) textReply {
	return textReply{Error: r.Program.errorMessage(err)}
}

// reformat formats a program. Of the options it takes only Reflow: the others
// belong to the translation.
func reformat(_ context.Context, r translateRequest) textReply {
	f, _, err := r.parse(maxSource)
	if err != nil {
		return r.failed(err)
	}
	text, err := format.File(f, format.Options{Reflow: r.Options.Reflow})
	switch {
	case err != nil:
		return r.failed(err)
	case len(text) > maxTranslation:
		return r.failed(tooLarge("formatted program", maxTranslation))
	}
	return textReply{Text: string(text)}
}

// convert translates a program, or makes one that prints a plain text.
func convert(ctx context.Context, r translateRequest) textReply {
	to, err := grammar.Lookup(r.To)
	if err != nil {
		return r.failed(err)
	}
	result, err := r.translate(ctx, to)
	switch {
	case err != nil:
		return r.failed(err)
	case len(result.Text) > maxTranslation:
		return r.failed(tooLarge("translation", maxTranslation))
	}
	translation, err := grammar.ParseString(to, to.String(), string(result.Text))
	if err != nil {
		return r.failed(fmt.Errorf("the translation cannot be read back: %s", err.Error()))
	}
	return textReply{
		Text:      translation.Text,
		Styles:    stylesOf(translation),
		Notes:     append(r.Program.messages("note", result.Notes), r.Program.messages("caveat", result.Caveats)...),
		Evaluated: result.Evaluated,
		Mappings:  mappings(r.Program.Text, result),
	}
}

func (r translateRequest) translate(ctx context.Context, to grammar.Language) (*translate.Result, error) {
	opts := translate.Options{
		Format:   format.Options{Simplify: r.Options.Simplify, Minify: r.Options.Minify},
		Strict:   r.Options.Strict,
		Eval:     r.Options.Eval,
		Unicode:  r.Options.Unicode,
		MaxSteps: maxTrialSteps,
		MaxCells: maxCells,
	}
	if r.Options.FixedInput {
		opts.Input = []byte(r.Input) // not nil, even if empty
	}
	if r.Program.isText() {
		if len(r.Program.Text) > maxSource {
			return nil, tooLarge("text", maxSource)
		}
		return translate.Text(ctx, plainText, []byte(r.Program.Text), to, opts)
	}
	f, dialect, err := r.parse(maxSource)
	if err != nil {
		return nil, err
	}
	opts.Dialect = dialect
	// The parser's offsets leave out the "\r" of "\r\n", so a map would not fit such a
	// text. A textarea never holds one.
	opts.SourceMap = !strings.Contains(r.Program.Text, "\r")
	return translate.File(ctx, f, to, opts)
}
