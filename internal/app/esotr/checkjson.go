package esotr

import (
	"esokit/grammar"
	"esokit/internal/app/check"
)

// A jsonFinding is an element of the array that check --json prints.
type jsonFinding struct {
	jsonRange
	Name    string   `json:"name"`
	Message string   `json:"message"`
	Hint    string   `json:"hint"`
	Fix     *jsonFix `json:"fix"`
}

type jsonFix struct {
	Title string       `json:"title"`
	Start jsonPosition `json:"start"`
	End   jsonPosition `json:"end"`
	Text  string       `json:"text"`
}

func newJSONFinding(src *grammar.Source, finding check.Finding) jsonFinding {
	j := jsonFinding{
		jsonRange: newJSONRange(src.Position(finding.Start), src.Position(finding.End)),
		Name:      finding.Code,
		Message:   finding.Message,
		Hint:      finding.Hint,
	}
	if finding.Fix != nil {
		j.Fix = &jsonFix{
			Title: finding.Fix.Title,
			Start: newJSONPosition(src.Position(finding.Fix.Start)),
			End:   newJSONPosition(src.Position(finding.Fix.End)),
			Text:  finding.Fix.Text,
		}
	}
	return j
}
