package playground

import (
	"context"
	"fmt"
	"strings"

	"esokit/format"
	"esokit/grammar"
	"esokit/translate"
)

// An upload is a file that the user has chosen.
type upload struct {
	Name string `json:"name"`
	Data []byte `json:"data"`
}

type openReply struct {
	Text string `json:"text"`
	// Language is empty if the file's name does not tell it.
	Language string   `json:"language,omitempty"`
	Error    *message `json:"error,omitempty"`
}

// open decodes a file as the commands do, whatever its encoding and line ends.
func open(_ context.Context, u upload) openReply {
	if len(u.Data) > maxTranslation {
		return openReply{Error: failure("", tooLarge("file", maxTranslation))}
	}
	source, err := grammar.Decode(u.Name, u.Data)
	if err != nil {
		return openReply{Error: failure("", err)}
	}
	reply := openReply{Text: source.Text}
	if lang, ok := grammar.ForFile(u.Name); ok {
		reply.Language = lang.String()
	}
	return reply
}

type checkReply struct {
	// Styles is nil if the program cannot be parsed; the page keeps the old ones.
	Styles   *string   `json:"styles,omitempty"`
	Warnings []message `json:"warnings,omitempty"`
	Error    *message  `json:"error,omitempty"`
}

// check is all that the page waits for after a key press, so it only parses.
func check(_ context.Context, j job) (reply checkReply) {
	if j.Program.isText() {
		return checkReply{Styles: new("")}
	}
	text := j.Program.Text
	f, _, err := j.parse(maxTranslation)
	if f != nil {
		reply.Styles, reply.Warnings = new(highlight(f)), messages("warning", text, f.Warnings)
		if strings.HasPrefix(text, byteOrderMark) {
			*reply.Styles = string(comment) + *reply.Styles
		}
	}
	reply.Error = failure(text, err)
	return reply
}

// A conversion asks for a program in another form.
type conversion struct {
	job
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

// mappings gives none for an evaluated program, where all code has the same source.
func mappings(source string, result *translate.Result) (list []mapping) {
	if result.Evaluated {
		return nil
	}
	from, to := newRuler(source), newRuler(string(result.Text))
	for _, m := range result.Mappings {
		list = append(list, mapping{to[m.Start], to[m.End], from[m.SourceStart], from[m.SourceEnd]})
	}
	return list
}

func (c conversion) failed(err error) textReply {
	return textReply{Error: failure(c.Program.Text, err)}
}

// reformat takes only the option reflow. The others belong to the translation.
func reformat(_ context.Context, c conversion) textReply {
	f, _, err := c.parse(maxSource)
	if err != nil {
		return c.failed(err)
	}
	text, err := format.File(f, format.Options{Reflow: c.Options.Reflow})
	switch {
	case err != nil:
		return c.failed(err)
	case len(text) > maxTranslation:
		return c.failed(tooLarge("formatted program", maxTranslation))
	}
	return textReply{Text: string(text)}
}

func convert(ctx context.Context, c conversion) textReply {
	to, err := grammar.Lookup(c.To)
	if err != nil {
		return c.failed(err)
	}
	result, err := c.translate(ctx, to)
	switch {
	case err != nil:
		return c.failed(err)
	case len(result.Text) > maxTranslation:
		return c.failed(tooLarge("translation", maxTranslation))
	}
	translation, err := grammar.ParseString(to, to.String(), string(result.Text))
	if err != nil {
		return c.failed(fmt.Errorf("the translation cannot be read back: %s", err.Error()))
	}
	return textReply{
		Text:      translation.Text,
		Styles:    highlight(translation),
		Notes:     append(messages("note", c.Program.Text, result.Notes), messages("caveat", c.Program.Text, result.Caveats)...),
		Evaluated: result.Evaluated,
		Mappings:  mappings(c.Program.Text, result),
	}
}

func (c conversion) translate(ctx context.Context, to grammar.Language) (*translate.Result, error) {
	opts := translate.Options{
		Format:   format.Options{Simplify: c.Options.Simplify, Minify: c.Options.Minify},
		Strict:   c.Options.Strict,
		Eval:     c.Options.Eval,
		Unicode:  c.Options.Unicode,
		MaxSteps: maxTrialSteps,
		MaxCells: maxCells,
	}
	if c.Options.FixedInput {
		opts.Input = []byte(c.Input) // not nil, even if empty
	}
	if c.Program.isText() {
		if len(c.Program.Text) > maxSource {
			return nil, tooLarge("text", maxSource)
		}
		return translate.Text(ctx, plainText, []byte(c.Program.Text), to, opts)
	}
	f, dialect, err := c.parse(maxSource)
	if err != nil {
		return nil, err
	}
	// A textarea has only "\n", and offsets would not count the "\r" of other text.
	opts.Dialect, opts.SourceMap = dialect, !strings.Contains(c.Program.Text, "\r")
	return translate.File(ctx, f, to, opts)
}
