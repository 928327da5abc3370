// Package lsp is the language server of "esotr lsp".
//
// Messages are handled one at a time, in order. Each edit is parsed at once, and
// then checked in the background until the next edit cancels that.
package lsp

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log"
	"sync"

	"esokit/grammar"
	"esokit/internal/cli/version"
)

// ErrNoShutdown says that the client sent "exit" without "shutdown". The
// protocol asks for exit status 1 then.
var ErrNoShutdown = errors.New("exit without shutdown")

// Serve serves one client until it sends "exit", or in ends. Faults that no
// response can carry are written to faults.
func Serve(ctx context.Context, in io.Reader, out, faults io.Writer) error {
	s := &server{
		stream:    &stream{in: bufio.NewReader(in), out: out},
		documents: map[string]*document{},
		log:       log.New(faults, "esotr lsp: ", 0),
	}
	ctx, stopChecks := context.WithCancel(ctx)
	defer stopChecks()
	ended := make(chan error, 1)
	go func() { ended <- s.serve(ctx) }() // a read cannot be interrupted
	select {
	case err := <-ended:
		return err
	case <-ctx.Done():
		return ctx.Err()
	}
}

type server struct {
	stream *stream
	// editor has no encoding before "initialize".
	editor    editor
	shutDown  bool
	documents map[string]*document // by URI
	log       *log.Logger
	// checking lets one check run at a time, so that fast typing skips versions.
	checking sync.Mutex
	// publishing keeps the diagnostics of one version from following those of the next.
	publishing sync.Mutex
}

// guarded turns a panic into an error.
func guarded(work func() error) (err error) {
	defer func() {
		if p := recover(); p != nil {
			err = failure(codeInternalError, "internal error: %v; please report it, with the program", p)
		}
	}()
	return work()
}

func failure(code int, format string, args ...any) *responseError {
	return &responseError{code, fmt.Sprintf(format, args...)}
}

func (s *server) serve(ctx context.Context) error {
	for {
		req, err := s.stream.read()
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return err
		case req.method == "exit" && s.shutDown:
			return nil
		case req.method == "exit":
			return ErrNoShutdown
		}
		if err := s.handle(ctx, req); err != nil {
			return err
		}
	}
}

// handle answers a request. It fails only if the answer cannot be sent.
func (s *server) handle(ctx context.Context, req request) error {
	var result any
	err := guarded(func() (err error) {
		result, err = s.dispatch(ctx, req)
		return err
	})
	if req.id == nil {
		if err != nil {
			s.log.Printf("%s: %v", req.method, err)
		}
		return nil
	}
	if err == nil {
		return s.stream.respond(req.id, result)
	}
	fault, coded := errors.AsType[*responseError](err)
	if !coded {
		fault = failure(codeRequestFailed, "%v", err)
	}
	return s.stream.reject(req.id, fault)
}

func (s *server) dispatch(ctx context.Context, req request) (any, error) {
	switch {
	case s.shutDown:
		return nil, failure(codeInvalidRequest, "the server is shut down")
	case req.method == "initialize":
		return s.initialize(req)
	case s.editor.encoding == "":
		return nil, failure(codeNotInitialized, `the first request must be "initialize"`)
	case req.method == "shutdown":
		s.shutDown = true
		return nil, nil
	}

	switch req.method {
	case "textDocument/didOpen":
		p, err := decode[documentParams](req)
		if err == nil {
			s.update(ctx, identify(p.Document.URI, p.Document.LanguageID), p.Document.Version, p.Document.Text)
		}
		return nil, err
	case "textDocument/didChange", "textDocument/didSave", "textDocument/didClose":
		return nil, s.synchronize(ctx, req)
	}
	query, known := queries[req.method]
	if !known && req.id == nil {
		return nil, nil // such as "initialized" and "$/cancelRequest"
	} else if !known {
		return nil, failure(codeMethodNotFound, "unknown method %q", req.method)
	}
	p, err := decode[documentParams](req)
	if err != nil {
		return nil, err
	}
	d, err := s.find(ctx, p.Document.URI)
	if err != nil {
		return nil, err
	}
	return query(d, p)
}

// queries are the requests about a document.
var queries = map[string]func(*document, documentParams) (any, error){
	"textDocument/codeAction":           always((*document).quickFixes),
	"textDocument/definition":           always((*document).definition),
	"textDocument/documentHighlight":    always((*document).highlights),
	"textDocument/foldingRange":         always((*document).folds),
	"textDocument/hover":                always((*document).hover),
	"textDocument/semanticTokens/full":  always((*document).semanticTokens),
	"textDocument/semanticTokens/range": always((*document).semanticTokens),
	"textDocument/formatting":           func(d *document, _ documentParams) (any, error) { return d.format() },
}

// always adapts a query that cannot fail.
func always[Result any](query func(*document, documentParams) Result) func(*document, documentParams) (any, error) {
	return func(d *document, p documentParams) (any, error) { return query(d, p), nil }
}

func decode[Params any](req request) (p Params, err error) {
	if req.params == nil {
		return p, failure(codeInvalidParams, "%s needs parameters", req.method)
	}
	if err := json.Unmarshal(req.params, &p); err != nil {
		return p, failure(codeInvalidParams, "bad parameters for %s: %v", req.method, err)
	}
	return p, nil
}

// find returns the document that a query is about.
func (s *server) find(ctx context.Context, uri string) (*document, error) {
	if d := s.documents[uri]; d != nil {
		return d, nil
	}
	return readUnopened(ctx, uri, s.editor)
}

func (s *server) initialize(req request) (*initializeResult, error) {
	if s.editor.encoding != "" {
		return nil, failure(codeInvalidRequest, "the server is initialized already")
	}
	p, err := decode[initializeParams](req)
	if err != nil {
		return nil, err
	}
	s.editor = editor{p.ClientInfo.Name, agree(p.Capabilities.General.PositionEncodings)}
	return &initializeResult{
		ServerInfo: serverInfo{"esotr", version.String()},
		Capabilities: capabilities{
			PositionEncoding: s.editor.encoding,
			Sync:             syncOptions{OpenClose: true, Change: syncFull, Save: true},
			SemanticTokens:   semanticTokensOptions{Legend: legend{tokenTypes[1:], []string{}}, Full: true, Range: true},
			CodeAction:       true, Definition: true, Folding: true, Formatting: true, Highlight: true, Hover: true,
		},
	}, nil
}

// synchronize follows what the editor does with an open document.
func (s *server) synchronize(ctx context.Context, req request) error {
	p, err := decode[documentParams](req)
	if err != nil {
		return err
	}
	d := s.documents[p.Document.URI]
	if d == nil {
		return failure(codeInvalidParams, "the document %q is not open", p.Document.URI)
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
	default:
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
		err := guarded(func() error {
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

// publish sends nothing once ctx has ended.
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
