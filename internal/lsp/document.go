package lsp

import (
	"cmp"
	"context"
	"net/url"
	"path/filepath"
	"strings"

	"esokit/grammar"
	"esokit/internal/foreign"
	"esokit/internal/limit"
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

// identify prefers the editor's name for the language to the extension.
func identify(uri, languageID string) identity {
	id := identity{uri: uri}
	if u, err := url.Parse(uri); err == nil {
		id.lang, _ = grammar.ForFile(cmp.Or(u.Path, u.Opaque))
		if u.Scheme == "file" {
			id.path = filePath(u)
		}
	}
	if lang, err := grammar.Lookup(languageID); err == nil {
		id.lang, id.named = lang, true
	}
	return id
}

// filePath also knows Windows' forms, file:///C:/a.b and file://server/share/a.b.
func filePath(u *url.URL) string {
	for _, path := range []string{strings.TrimPrefix(u.Path, "/"), "//" + u.Host + u.Path} {
		if !strings.HasPrefix(path, "///") && filepath.VolumeName(path) != "" {
			return filepath.FromSlash(path)
		}
	}
	return filepath.FromSlash(u.Path)
}

// A document is one version of an open file. An edit makes a new one.
type document struct {
	identity
	version int
	// editorText is the text as the editor has it.
	editorText string
	// lineIndex is for the parser's text, which has "\n" for every line end and
	// no byte-order mark. Every offset counts in that text.
	lineIndex

	// file is nil if the text has a fault, or is none of our programs.
	file    *grammar.File
	fault   error
	foreign foreign.Kind
	// lastParsed is the file of the latest version that has one.
	lastParsed *grammar.File

	// problems may be read once checked is closed.
	problems     []problem
	checked      chan struct{}
	stopChecking context.CancelFunc
}

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

func newDocument(id identity, version int, editorText string, e encoding, lastParsed *grammar.File) *document {
	const byteOrderMark = "\ufeff"
	text, marked := strings.CutPrefix(editorText, byteOrderMark)
	if strings.Contains(text, "\r") {
		text = lineEnds.Replace(text)
	}
	d := &document{identity: id, version: version, editorText: editorText, lineIndex: indexLines(text, e)}
	if marked {
		d.hidden = e.width(byteOrderMark)
	}
	if id.lang != 0 && !id.named {
		d.foreign = foreign.Text(id.lang, text)
	}
	if id.lang != 0 && d.foreign == foreign.None {
		d.fault = guarded(d.parse)
	}
	d.lastParsed = cmp.Or(d.file, lastParsed)
	return d
}

func (d *document) source() *grammar.Source {
	return &grammar.Source{Name: cmp.Or(d.path, d.uri), Text: d.text}
}

func (d *document) parse() error {
	src := d.source()
	if len(d.text) > limit.Source {
		return src.Diagnose(-1, "the file is larger than the source size limit of "+limit.Bytes(limit.Source), "")
	}
	// The decoder could take a text with NULs for UTF-16, but the editor has decoded it already.
	if i := strings.IndexByte(d.text, 0); i >= 0 {
		return src.Diagnose(i, "a program cannot hold a NUL byte", "remove it, or open the file in its own encoding")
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
