package translate

import (
	"errors"
	"fmt"

	"esokit/grammar"
	"esokit/internal/diag"
	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
	"esokit/translate/internal/outline"
)

// wholeFile is the position, and the offset, of a message about no one place.
const wholeFile = -1

// offset turns a node's position into an offset in the source.
func (t *translator) offset(pos int32) int {
	if tree, ok := t.file.Tree.(outline.Locator); ok && pos >= 0 {
		start, _ := tree.Locate(t.file.Source, int(pos))
		return start
	}
	return int(pos)
}

// refuse returns a refusal at a node's position.
func (t *translator) refuse(code string, pos int32, message, hint string) error {
	return &Refusal{t.file.DiagnoseAs(code, t.offset(pos), message, hint)}
}

// cannotPrint returns the refusal for an obstacle that WriteConstant has met.
func (t *translator) cannotPrint(what string, pos int32, obstacle *lang.Obstacle) error {
	message := fmt.Sprintf("%v cannot print %s, because it %s", t.to, what, obstacle.What)
	return t.refuse(diag.CannotPrint, pos, message, "translate it to bf, which prints any bytes")
}

func (t *translator) unknownTarget() error {
	return t.file.DiagnoseAs(diag.BadOption, wholeFile, fmt.Sprintf("cannot translate into %v", t.to), "")
}

// unprintable turns a diagnostic about the translation's text, which the user never
// sees, into one about the source.
func (t *translator) unprintable(err error) error {
	if d, ok := errors.AsType[*grammar.Diagnostic](err); ok {
		return t.file.DiagnoseAs(d.Code, wholeFile, "the translation cannot be written: "+d.Message, d.Hint)
	}
	return err
}

// diagnose makes an error a diagnostic about the source, unless it is one already
// or the context has ended.
func (t *translator) diagnose(err error) error {
	if _, ok := errors.AsType[*grammar.Diagnostic](err); ok || t.ctx.Err() != nil {
		return err
	}
	code := diag.CannotTranslate
	switch {
	case errors.Is(err, hub.ErrTooLarge):
		code = diag.OperationLimit
	case errors.Is(err, lang.ErrOutputLimit):
		code = diag.OutputLimit
	}
	return t.file.DiagnoseAs(code, wholeFile, err.Error(), "")
}
