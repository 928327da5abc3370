package diag

import "context"

// Hints holds, by code, the advice of a program that has no command-line flags.
// The nil value is the command line's own.
type Hints map[string]string

// For returns the hint for a code, or commandLine if there is none.
func (h Hints) For(code, commandLine string) string {
	if hint, ok := h[code]; ok {
		return hint
	}
	return commandLine
}

type hintsKey struct{}

// WithHints returns a context that carries hints. It serves for advice inside a
// longer text, such as a report of package verify, which the caller cannot
// reword afterwards because it also quotes what programs read and print.
func WithHints(ctx context.Context, h Hints) context.Context {
	return context.WithValue(ctx, hintsKey{}, h)
}

// HintsFrom returns the hints that a context carries, or nil.
func HintsFrom(ctx context.Context) Hints {
	h, _ := ctx.Value(hintsKey{}).(Hints)
	return h
}
