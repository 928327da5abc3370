package translate

import (
	"fmt"

	"esokit/grammar"
	"esokit/internal/diag"
	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
)

// addNotes gives the result a note for each of a draft's conditions, and one for its
// remark. It then calls checkStrict.
func (t *translator) addNotes(draft *lang.Draft) error {
	var notes []*grammar.Diagnostic
	for _, condition := range draft.From.Conditions {
		code, message, hint := describe(condition)
		notes = append(notes, t.file.DiagnoseAs(code, t.offset(condition.Pos), message, hint))
	}
	if len(notes) > 0 {
		t.result.Notes = append(t.result.Notes, notes...)
		t.result.conditions = &conditions{
			list: draft.From.Conditions, notes: notes,
			source: t.file, dialect: t.Dialect, target: t.to, lifted: t.lifted,
		}
	}
	if draft.Remark.Code != "" {
		t.addNote(draft.Remark.Code, draft.Remark.Message)
	}
	return t.checkStrict()
}

// addNote adds a note about the whole source.
func (t *translator) addNote(code, message string) {
	t.result.Notes = append(t.result.Notes, t.file.DiagnoseAs(code, wholeFile, message, ""))
}

// checkStrict turns the first note into a refusal, if the user accepts no note.
func (t *translator) checkStrict() error {
	if !t.Strict || len(t.result.Notes) == 0 {
		return nil
	}
	note := *t.result.Notes[0]
	note.Code = diag.StrictPrefix + note.Code
	if note.Hint != "" {
		note.Hint += ", or "
	}
	note.Hint += diag.StrictHint
	return &Refusal{&note}
}

// describe returns the parts of a condition's note.
func describe(c hub.Condition) (code, message, hint string) {
	const only = "the translation is exact only if "
	switch c.Kind {
	case hub.Fits32:
		return diag.Fits32Bits, only + "integers fit in 32 bits", ""
	case hub.TextIsASCII:
		if c.Broken {
			return diag.TextIsNotASCII, "the translation is not exact: the program prints bytes that are neither ASCII nor UTF-8, and the target prints characters", "translate it to bf or pipeslash"
		}
		return diag.TextIsASCII, only + "text is ASCII", "add --unicode for other text"
	case hub.TextIsUTF8:
		return diag.TextIsUTF8, only + "text is valid UTF-8", ""
	case hub.NoNULWritten:
		if c.Broken {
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
		return diag.CodesInRange, only + fmt.Sprintf("each number that is printed as a character is from 0 to %d; for any other, the source prints a wrong character", c.N),
			"--strict translates the commands as they stand, into any language that can branch"
	case hub.TapeFits:
		return diag.TapeFits, only + "the tape stays within AsPL's 1,000 cells", "esotr run has no such end on the right"
	}
	return diag.InputFits, only + fmt.Sprintf("the input fits in memory (%d bytes) and holds no NUL", c.N), ""
}
