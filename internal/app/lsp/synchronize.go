package lsp

import (
	"context"

	"esokit/grammar"
)

// open starts to follow a document that the editor has opened.
func (s *server) open(ctx context.Context, req request) error {
	p, err := decode[documentParams](req)
	if err != nil {
		return err
	}
	s.update(ctx, identify(p.Document.URI, p.Document.LanguageID), p.Document.Version, p.Document.Text)
	return nil
}

// synchronize follows what the editor does with an open document.
func (s *server) synchronize(ctx context.Context, req request) error {
	p, err := decode[documentParams](req)
	if err != nil {
		return err
	}
	d := s.documents[p.Document.URI]
	if d == nil {
		return errorf(codeInvalidParams, "the document %q is not open", p.Document.URI)
	}
	switch req.method {
	case "textDocument/didChange":
		text := d.editorText
		for _, c := range p.Changes {
			text = s.editor.apply(c, text)
		}
		s.update(ctx, d.identity, p.Document.Version, text)
	case "textDocument/didSave": // .editorconfig may have changed
		s.update(ctx, d.identity, d.version, d.editorText)
	case "textDocument/didClose":
		d.stopChecking()
		delete(s.documents, d.uri)
		s.publish(ctx, d, nil)
	}
	return nil
}

// update takes a new version of a document, and starts to check it.
func (s *server) update(ctx context.Context, id identity, version int, text string) {
	var lastParsed *grammar.File
	if d := s.documents[id.uri]; d != nil {
		d.stopChecking()
		lastParsed = d.lastParsed
	}
	d := newDocument(id, version, text, s.editor, lastParsed)
	s.documents[id.uri] = d
	var found []problem
	checked := make(chan struct{})
	d.problems = func() []problem {
		<-checked
		return found
	}
	ctx, d.stopChecking = context.WithCancel(ctx)
	go func() {
		err := catchPanic(func() error {
			defer close(checked)
			s.checking.Lock()
			defer s.checking.Unlock()
			if ctx.Err() == nil {
				found = d.diagnose(ctx)
				s.publish(ctx, d, found)
			}
			return nil
		})
		if err != nil {
			s.log.Print(err)
		}
	}()
}

// publish sends a document's problems to the client, unless ctx has ended.
func (s *server) publish(ctx context.Context, d *document, problems []problem) {
	s.publishing.Lock()
	defer s.publishing.Unlock()
	if ctx.Err() != nil {
		return
	}
	params := publishParams{d.uri, d.version, make([]diagnostic, len(problems))}
	for i, p := range problems {
		params.Diagnostics[i] = d.diagnostic(p)
	}
	if err := s.stream.publish(params); err != nil {
		s.log.Print(err)
	}
}
