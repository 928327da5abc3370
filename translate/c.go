package translate

import (
	"context"

	"esokit/grammar"
	"esokit/translate/internal/c"
)

// C compiles a program to one file of portable C99, with native integers and a
// checked tape. Its errors are those of [File]. [Options.MaxCells] becomes the
// compiled program's limit, and Unicode has no effect. The file has the source's
// comments, and #line directives that name the source. Of Format only Width counts,
// and Minify, which leaves out the comments and, without SourceMap, the directives.
func C(ctx context.Context, f *grammar.File, opts Options) (*Result, error) {
	return compile(ctx, f, c.Backend, opts)
}

// TextToC writes a C program that prints text, which may be any bytes.
func TextToC(text []byte) ([]byte, error) {
	return c.Constant(text).Print(c.Layout{})
}
