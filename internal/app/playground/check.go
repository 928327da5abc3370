package playground

import (
	"context"
	"strings"
)

type checkReply struct {
	// Styles is nil if the program cannot be parsed; the page keeps the old ones.
	Styles   *string   `json:"styles,omitempty"`
	Warnings []message `json:"warnings,omitempty"`
	Error    *message  `json:"error,omitempty"`
}

// check returns the styles and the syntax errors of a program. The page waits for
// it after each key press, so it only parses.
func check(_ context.Context, r programRequest) (reply checkReply) {
	if r.Program.isText() {
		return checkReply{Styles: new("")}
	}
	f, _, err := r.parse(maxTranslation)
	if f != nil {
		styles := stylesOf(f)
		if strings.HasPrefix(r.Program.Text, byteOrderMark) {
			styles = string(comment) + styles
		}
		reply.Styles = &styles
		reply.Warnings = r.Program.messages("warning", f.Warnings)
	}
	reply.Error = r.Program.errorMessage(err)
	return reply
}
