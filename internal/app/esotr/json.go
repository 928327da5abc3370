package esotr

import (
	"encoding/json"

	"esokit/grammar"
)

// A jsonRange is a range of source text.
type jsonRange struct {
	File  string       `json:"file"`
	Start jsonPosition `json:"start"`
	End   jsonPosition `json:"end"`
}

type jsonPosition struct {
	Line   int `json:"line"`
	Column int `json:"column"`
}

func newJSONRange(start, end grammar.Position) jsonRange {
	return jsonRange{start.Name, newJSONPosition(start), newJSONPosition(end)}
}

func newJSONPosition(p grammar.Position) jsonPosition { return jsonPosition{p.Line, p.Column} }

// printJSON writes a result to standard output, as indented JSON.
func (a *app) printJSON(result any) error {
	encoder := json.NewEncoder(a.stdout)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(result)
}
