package playground

import (
	"context"
	"io/fs"
	"slices"
	"strings"

	"esokit/examples"
	"esokit/grammar"
	"esokit/internal/app/highlight"
)

type catalogReply struct {
	Languages []language `json:"languages"`
	// Text is plain text, which can only be a source.
	Text language `json:"text"`
	// MaxFile is the size in bytes of the largest file that can be opened.
	MaxFile int `json:"maxFile"`
}

type language struct {
	Name          string    `json:"name"`
	Title         string    `json:"title"`
	Extension     string    `json:"extension"`
	SpacesAreCode bool      `json:"spacesAreCode"`
	Examples      []example `json:"examples"` // hello world first
	Commands      []command `json:"commands,omitempty"`
}

// A command is a row in the page's list of a language's commands.
type command struct {
	Text    string `json:"text"`
	Style   string `json:"style"`
	Meaning string `json:"meaning"`
}

func commandsOf(lang grammar.Language) (list []command) {
	for _, c := range lang.Info().Commands {
		list = append(list, command{c.Text, string(styleOf[highlight.OfRole(c.Role)]), c.Meaning})
	}
	return list
}

type example struct {
	Name  string `json:"name"`
	Text  string `json:"text"`
	Input string `json:"input"`
}

// catalog returns what the page needs to know of the languages before it starts.
func catalog(ctx context.Context, _ struct{}) (reply catalogReply) {
	for _, lang := range grammar.Languages() {
		examples := examplesIn(lang)
		if len(examples) == 0 {
			examples = translatedExamples(ctx, lang)
		}
		reply.Languages = append(reply.Languages, language{
			Name:          lang.String(),
			Title:         lang.Info().Title,
			Extension:     lang.Extensions()[0],
			SpacesAreCode: lang.Escape(" ", false) != " ",
			Examples:      examples,
			Commands:      commandsOf(lang),
		})
	}
	reply.MaxFile = maxTranslation
	reply.Text = language{Name: plainText, Title: "Plain text", Extension: ".txt", Examples: []example{{Name: "hello.txt", Text: "Hello, world!\n"}}}
	return reply
}

// examplesIn returns the examples that are written in a language, hello world first.
func examplesIn(lang grammar.Language) (list []example) {
	// Embedded files cannot fail to be read, and a missing input is an empty one.
	names, _ := fs.Glob(examples.Files, "*"+lang.Extensions()[0])
	for _, name := range names {
		stem := strings.TrimSuffix(name, lang.Extensions()[0])
		text, _ := examples.Files.ReadFile(name)
		input, _ := examples.Files.ReadFile(stem + ".in")
		at := len(list)
		if stem == "hello" {
			at = 0
		}
		list = slices.Insert(list, at, example{name, string(text), string(input)})
	}
	return list
}

// translatedExamples gives a respelling the examples of its base language.
func translatedExamples(ctx context.Context, lang grammar.Language) (list []example) {
	base := lang.Info().Base
	for _, e := range examplesIn(base) {
		source := programRequest{Program: program{Language: base.String(), Text: e.Text}}
		reply := convert(ctx, translateRequest{programRequest: source, To: lang.String()})
		if reply.Error == nil {
			name := strings.TrimSuffix(e.Name, base.Extensions()[0]) + lang.Extensions()[0]
			list = append(list, example{name, reply.Text, e.Input})
		}
	}
	return list
}
