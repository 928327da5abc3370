package format

import (
	"bytes"
	"errors"

	"esokit/format/internal/printer"
	"esokit/grammar"
	"esokit/internal/diag"
)

// check makes sure that a formatted text has the wanted commands.
func check(lang grammar.Language, src *grammar.Source, want []byte) error {
	isRespelling := lang != grammar.BF && lang.Info().Base == grammar.BF
	if isRespelling && spellsCommands(lang, src, want) {
		return nil
	}
	again, err := grammar.ParseNamed(lang, src)
	if d, ok := errors.AsType[*grammar.Diagnostic](err); ok {
		return src.DiagnoseAs(d.Code, -1, "the formatted text could not be read back: "+d.Message, d.Hint)
	}
	if err == nil && bytes.Equal(load(again).Commands(), want) {
		return nil
	}
	return src.DiagnoseAs(diag.FormatterFault, -1, "formatting would change the program's commands", "this is a fault in the formatter; please report it")
}

// spellsCommands reports whether a text in a respelling has the wanted commands. Such
// a text is many times as long as its commands, and this builds no tree for it.
func spellsCommands(lang grammar.Language, src *grammar.Source, want []byte) bool {
	end := 0
	for t := range lang.Tokens(src.Text) {
		end = max(end, t.End)
		if t.Command == nil {
			continue
		}
		if len(want) == 0 || want[0] != t.Command.Op {
			return false
		}
		want = want[1:]
	}
	// The tokens stop short at a fault.
	return len(want) == 0 && printer.Trim(src.Text[end:]) == ""
}
