package lsp

import (
	"cmp"
	"context"
	"strings"

	"esokit/grammar"
	"esokit/internal/diag"
	"esokit/internal/limit"
	"esokit/internal/project/foreign"
	"esokit/internal/text"
)

// An identity is what stays the same while a document is open.
type identity struct {
	uri string
	// path is empty if the document is no file.
	path string
	// lang is 0 if the document is in none of the languages.
	lang grammar.Language
	// named says that the editor named the language.
	named bool
}

// identify finds a document's language by the editor's name for it, or else by
// its extension.
func identify(uri, languageID string) identity {
	u := parseURI(uri)
	id := identity{uri: uri, path: u.filePath()}
	id.lang, _ = grammar.ForFile(u.path)
	if lang, err := grammar.Lookup(languageID); err == nil {
		id.lang = lang
		id.named = true
	}
	return id
}

// A document is one version of a file. An edit makes a new one.
type document struct {
	identity
	version int
	// editorText is the text as the editor has it.
	editorText string
	// lineIndex holds the parser's text, which has "\n" for every line end and no
	// byte-order mark. Every offset counts in that text. Its lines start where the
	// editor's do: if the editor ends no line at a lone CR, the "\n" that stands for
	// that CR lies in the middle of a line.
	lineIndex

	// file is nil if the text does not parse, or is in none of the languages.
	file     *grammar.File
	parseErr error
	// foreign names another language that has the same extension, if the text looks like that.
	foreign foreign.Kind
	// lastParsed is the file of the latest version that has one.
	lastParsed *grammar.File

	// problems waits for the check, and returns what it found.
	problems     func() []problem
	stopChecking context.CancelFunc
}

const byteOrderMark = "\ufeff"

func newDocument(id identity, version int, editorText string, e editor, lastParsed *grammar.File) *document {
	unmarked, marked := strings.CutPrefix(editorText, byteOrderMark)
	withLoneCRs := strings.ReplaceAll(unmarked, "\r\n", "\n")
	parserText := strings.ReplaceAll(withLoneCRs, "\r", "\n")
	d := &document{identity: id, version: version, editorText: editorText, lineIndex: indexLines(parserText, e.encoding)}
	if !e.endsLineAtCR(editorText) {
		d.starts = text.IndexLines(withLoneCRs)
	}
	if marked {
		d.markLength = e.encoding.length(byteOrderMark)
	}
	if id.lang != 0 && !id.named {
		d.foreign = foreign.Text(id.lang, parserText)
	}
	if id.lang != 0 && d.foreign == foreign.None {
		d.parseErr = catchPanic(d.parse)
	}
	d.lastParsed = cmp.Or(d.file, lastParsed)
	return d
}

// editorOffsets returns a function that converts an offset in the parser's text
// to one in the editor's. It goes line by line: the two texts have the same
// lines if a lone CR ends one.
func (d *document) editorOffsets() func(offset int) int {
	parserLines, editorLines := text.IndexLines(d.text), text.IndexLinesWithCR(d.editorText)
	if d.markLength > 0 {
		editorLines[0] = len(byteOrderMark)
	}
	return func(offset int) int {
		line := parserLines.Line(offset)
		return editorLines[line] + offset - parserLines[line]
	}
}

func (d *document) source() *grammar.Source {
	return &grammar.Source{Name: cmp.Or(d.path, d.uri), Text: d.text}
}

func (d *document) parse() error {
	src := d.source()
	if len(d.text) > limit.Source {
		return src.DiagnoseAs(diag.EditorLimit, -1, "the file is larger than the source size limit of "+limit.Bytes(limit.Source), "")
	}
	// The decoder could take a text with NULs for UTF-16, but the editor has decoded it already.
	if i := strings.IndexByte(d.text, 0); i >= 0 {
		return src.DiagnoseAs(diag.BinaryFile, i, "a program cannot hold a NUL byte", "remove it, or open the file in its own encoding")
	}
	src, err := grammar.Decode(src.Name, []byte(d.editorText))
	if err != nil {
		return err
	}
	parse := grammar.Parse
	if d.named {
		parse = grammar.ParseNamed
	}
	d.file, err = parse(d.lang, src)
	return err
}
