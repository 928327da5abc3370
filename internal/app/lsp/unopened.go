package lsp

import (
	"context"
	"os"
	"strings"
	"unicode/utf8"

	"esokit/internal/limit"
)

// readUnopened makes a document of a file that the editor has not opened. The
// protocol allows requests about such a file, and its text is then that on disk.
func readUnopened(ctx context.Context, uri string, e editor) (*document, error) {
	refuse := func(why string) error {
		return errorf(codeInvalidParams, "the document %q is not open, and %s", uri, why)
	}
	id := identify(uri, "")
	info, err := os.Stat(id.path)
	switch {
	case err != nil || !info.Mode().IsRegular():
		return nil, refuse("is no file on this machine")
	case info.Size() > limit.Source:
		return nil, refuse("is larger than the source size limit of " + limit.Bytes(limit.Source))
	}
	data, err := os.ReadFile(id.path)
	if err != nil {
		return nil, err
	}
	// An edit fits only the text as the editor decodes it, which is known for UTF-8 alone.
	if !utf8.Valid(data) {
		return nil, refuse("is not in UTF-8; open it first")
	}
	// Editors keep a file's byte-order mark apart from its text.
	d := newDocument(id, 0, strings.TrimPrefix(string(data), byteOrderMark), e, nil)
	d.problems = func() []problem { return d.diagnose(ctx) }
	return d, nil
}
