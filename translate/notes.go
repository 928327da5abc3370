package translate

import (
	"fmt"
	"slices"

	"esokit/grammar"
	"esokit/internal/diag"
	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
)

// annotate adds a draft's notes to the result, or with Strict refuses it. The target is 0 for C.
func (j *job) annotate(result *Result, d *lang.Draft, target grammar.Language) error {
	for _, p := range d.From.Conditions {
		code, message, hint := describe(p)
		result.Notes = append(result.Notes, j.file.DiagnoseAs(code, j.offset(p.Pos), message, hint))
	}
	if count := len(d.From.Conditions); count > 0 {
		notes := slices.Clone(result.Notes[len(result.Notes)-count:])
		result.promise = &promise{j.file, j.Dialect, target, j.lifted, d.From.Conditions, notes}
	}
	if d.Remark.Code != "" {
		result.Notes = append(result.Notes, j.file.DiagnoseAs(d.Remark.Code, -1, d.Remark.Message, ""))
	}
	if !j.Strict || len(result.Notes) == 0 {
		return nil
	}
	first := *result.Notes[0]
	first.Code = diag.StrictPrefix + first.Code
	if first.Hint != "" {
		first.Hint += ", or "
	}
	first.Hint += "drop --strict to accept that"
	return &Refusal{&first}
}

func describe(p hub.Condition) (code, message, hint string) {
	const only = "the translation is exact only if "
	switch p.Kind {
	case hub.Fits32:
		return diag.Fits32Bits, only + "integers fit in 32 bits", ""
	case hub.TextIsASCII:
		if p.Broken {
			return diag.TextIsNotASCII, "the translation is not exact: the program prints bytes that are neither ASCII nor UTF-8, and the target prints characters", "translate it to bf or pipeslash"
		}
		return diag.TextIsASCII, only + "text is ASCII", "add --unicode for other text"
	case hub.TextIsUTF8:
		return diag.TextIsUTF8, only + "text is valid UTF-8", ""
	case hub.NoNULWritten:
		if p.Broken {
			return diag.NULWritten, "the translation is not exact: the program prints NUL, which Pipe cannot", "translate it to another language"
		}
		return diag.NoNULWritten, only + "no NUL is printed, which Pipe cannot do", ""
	case hub.NoNULSkipped:
		return diag.NoNULSkipped, only + `the register is never 0 at this ">": Pipe then prints nothing, and the translation prints NUL`, ""
	case hub.NoNULRead:
		return diag.NoNULRead, only + "the input holds no NUL, which it would take for the end", ""
	case hub.NumbersRead:
		return diag.NumbersRead, only + "the input has a number wherever one is read", ""
	case hub.CodesInRange:
		return diag.CodesInRange, only + fmt.Sprintf("each number that is printed as a character is from 0 to %d; for any other, the source prints a wrong character", p.N),
			"--strict translates the commands as they stand, into any language that can branch"
	case hub.TapeFits:
		return diag.TapeFits, only + "the tape stays within AsPL's 1,000 cells", "esotr run has no such end on the right"
	}
	return diag.InputFits, only + fmt.Sprintf("the input fits in memory (%d bytes) and holds no NUL", p.N), ""
}
