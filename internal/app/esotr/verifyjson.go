package esotr

import (
	"encoding/base64"
	"unicode/utf8"

	"esokit/verify"
)

// A jsonReport is what verify --json prints. Every key is always there, and is null
// where it does not apply. docs/verify.md describes them.
type jsonReport struct {
	Verdict        string              `json:"verdict"`
	Proved         *string             `json:"proved"`
	Agreed         int                 `json:"agreed"`
	LeftOut        jsonLeftOut         `json:"left_out"`
	Complete       *jsonComplete       `json:"complete"`
	Unreached      []jsonRange         `json:"unreached"`
	Counterexample *jsonCounterexample `json:"counterexample"`
	Report         string              `json:"report"`
}

type jsonLeftOut struct {
	FirstFails int `json:"a_fails"`
	TooLong    int `json:"too_long"`
	NotASCII   int `json:"not_ascii"`
	NoNumber   int `json:"no_number"`
}

type jsonComplete struct {
	Class string `json:"class"`
	Bytes int    `json:"bytes"`
}

type jsonCounterexample struct {
	Input   jsonBytes `json:"input"`
	OutputA jsonBytes `json:"output_a"`
	OutputB jsonBytes `json:"output_b"`
}

// jsonBytes holds any bytes, and their text too if they are UTF-8.
type jsonBytes struct {
	Text   *string `json:"text"`
	Base64 string  `json:"base64"`
}

func newJSONBytes(data []byte) jsonBytes {
	j := jsonBytes{Base64: base64.StdEncoding.EncodeToString(data)}
	if utf8.Valid(data) {
		j.Text = new(string(data))
	}
	return j
}

var classKeys = map[verify.Class]string{
	verify.ASCIIWithoutNUL: "ascii_without_nul",
	verify.ASCII:           "ascii",
	verify.WithoutNUL:      "without_nul",
	verify.AllInputs:       "all",
}

func newJSONReport(r *verify.Report) jsonReport {
	j := jsonReport{
		Verdict:   r.Verdict.String(),
		Agreed:    r.Inputs,
		LeftOut:   jsonLeftOut(r.LeftOut),
		Unreached: []jsonRange{},
		Report:    r.String(),
	}
	if r.Proved != verify.NoInputs {
		j.Proved = new(classKeys[r.Proved])
	}
	if r.CoveredBytes > 0 {
		j.Complete = &jsonComplete{classKeys[r.Covered], r.CoveredBytes}
	}
	for _, code := range r.Unreached {
		j.Unreached = append(j.Unreached, newJSONRange(code.Start, code.End))
	}
	if r.Verdict == verify.Different {
		j.Counterexample = &jsonCounterexample{newJSONBytes(r.Input), newJSONBytes(r.OutputA), newJSONBytes(r.OutputB)}
	}
	return j
}
