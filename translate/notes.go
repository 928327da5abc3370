package translate

import (
	"fmt"
	"slices"

	"esokit/grammar"
	"esokit/translate/internal/hub"
)

// annotate adds a draft's notes to the result, or with Strict refuses it. The target is 0 for C.
func (j *job) annotate(result *Result, d *draft, target grammar.Language) error {
	for _, p := range d.from.Conditions {
		message, hint := describe(p)
		result.Notes = append(result.Notes, j.file.Diagnose(j.offset(p.Pos), message, hint))
	}
	if count := len(d.from.Conditions); count > 0 {
		notes := slices.Clone(result.Notes[len(result.Notes)-count:])
		result.promise = &promise{j.file, j.Dialect, target, j.lifted, d.from.Conditions, notes}
	}
	if d.remark != "" {
		result.Notes = append(result.Notes, j.file.Diagnose(-1, d.remark, ""))
	}
	if !j.Strict || len(result.Notes) == 0 {
		return nil
	}
	first := *result.Notes[0]
	if first.Hint != "" {
		first.Hint += ", or "
	}
	first.Hint += "drop --strict to accept that"
	return &Refusal{&first}
}

func describe(p hub.Condition) (message, hint string) {
	const only = "the translation is exact only if "
	switch p.Kind {
	case hub.Fits32:
		return only + "integers fit in 32 bits", ""
	case hub.TextIsASCII:
		if p.Broken {
			return "the translation is not exact: the program prints bytes that are neither ASCII nor UTF-8, and the target prints characters", "translate it to bf or pipeslash"
		}
		return only + "text is ASCII", "add --unicode for other text"
	case hub.TextIsUTF8:
		return only + "text is valid UTF-8", ""
	case hub.NoNULWritten:
		if p.Broken {
			return "the translation is not exact: the program prints NUL, which Pipe cannot", "translate it to another language"
		}
		return only + "no NUL is printed, which Pipe cannot do", ""
	case hub.NoNULSkipped:
		return only + `the register is never 0 at this ">": Pipe then prints nothing, and the translation prints NUL`, ""
	case hub.NoNULRead:
		return only + "the input holds no NUL, which it would take for the end", ""
	case hub.NumbersRead:
		return only + "the input has a number wherever one is read", ""
	case hub.CodesInRange:
		return only + fmt.Sprintf("each number that is printed as a character is from 0 to %d; for any other, the source prints a wrong character", p.N),
			"--strict translates the commands as they stand, into any language that can branch"
	case hub.TapeFits:
		return only + "the tape stays within AsPL's 1,000 cells", "esotr run has no such end on the right"
	}
	return only + fmt.Sprintf("the input fits in memory (%d bytes) and holds no NUL", p.N), ""
}
