package playground

import (
	"cmp"
	"context"
	"io/fs"
	"slices"
	"strings"

	"esokit/examples"
	"esokit/grammar"
)

type catalogReply struct {
	Languages []language `json:"languages"`
}

type language struct {
	Name          string    `json:"name"`
	Title         string    `json:"title"`
	Extension     string    `json:"extension"`
	SpacesAreCode bool      `json:"spacesAreCode"`
	Examples      []example `json:"examples"` // hello world first
}

type example struct {
	Name  string `json:"name"`
	Text  string `json:"text"`
	Input string `json:"input"`
}

// titles spells the names as the languages' authors do.
var titles = map[grammar.Language]string{
	grammar.BF: "Brainfuck", grammar.Pipe: "Pipe", grammar.AsPL: "AsPL", grammar.PF: "pythonf--k",
}

func catalog(context.Context, struct{}) (reply catalogReply) {
	for _, lang := range grammar.Languages() {
		reply.Languages = append(reply.Languages, language{
			Name:          lang.String(),
			Title:         cmp.Or(titles[lang], lang.String()),
			Extension:     lang.Extensions()[0],
			SpacesAreCode: lang == grammar.Dhstix,
			Examples:      examplesIn(lang),
		})
	}
	return reply
}

func examplesIn(lang grammar.Language) (list []example) {
	extension := lang.Extensions()[0]
	// Embedded files cannot fail to be read, and a missing input is an empty one.
	names, _ := fs.Glob(examples.Files, "*"+extension)
	for _, name := range names {
		stem := strings.TrimSuffix(name, extension)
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
