// Package lsp is the language server of "esotr lsp". It may use grammar, format,
// the checks of internal/app/check, and the helpers under internal.
//
// Messages are handled one at a time, in order. Each edit is parsed at once, and
// then checked in the background until the next edit cancels that.
package lsp

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"io"
	"log"
	"sync"

	"esokit/internal/cli/version"
)

// ErrNoShutdown says that the client sent "exit" without "shutdown". The
// protocol asks for exit status 1 then.
var ErrNoShutdown = errors.New("exit without shutdown")

// Serve serves one client until it sends "exit", or its input ends. Errors that
// no response can carry are written to errorLog.
func Serve(ctx context.Context, in io.Reader, out, errorLog io.Writer) error {
	s := &server{
		stream:    &stream{in: bufio.NewReader(in), out: out},
		documents: map[string]*document{},
		log:       log.New(errorLog, "esotr lsp: ", 0),
	}
	ctx, stopChecks := context.WithCancel(ctx)
	defer stopChecks()
	ended := make(chan error, 1)
	// A read cannot be interrupted, so the reading is left behind when ctx ends.
	go func() { ended <- s.serve(ctx) }()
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
	// publishing keeps an old version's diagnostics from being sent after a newer one's.
	publishing sync.Mutex
}

// catchPanic does some work, and turns a panic in it into an error.
func catchPanic(work func() error) (err error) {
	defer func() {
		if p := recover(); p != nil {
			err = errorf(codeInternalError, "internal error: %v; please report it, with the program", p)
		}
	}()
	return work()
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
	err := catchPanic(func() (err error) {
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
	responseErr, coded := errors.AsType[*responseError](err)
	if !coded {
		responseErr = errorf(codeRequestFailed, "%v", err)
	}
	return s.stream.reject(req.id, responseErr)
}

// dispatch carries out a request or notification, and returns its result.
func (s *server) dispatch(ctx context.Context, req request) (any, error) {
	switch {
	case s.shutDown:
		return nil, errorf(codeInvalidRequest, "the server is shut down")
	case req.method == "initialize":
		return s.initialize(req)
	case s.editor.encoding == "":
		return nil, errorf(codeNotInitialized, `the first request must be "initialize"`)
	case req.method == "shutdown":
		s.shutDown = true
		return nil, nil
	}

	switch req.method {
	case "textDocument/didOpen":
		return nil, s.open(ctx, req)
	case "textDocument/didChange", "textDocument/didSave", "textDocument/didClose":
		return nil, s.synchronize(ctx, req)
	}
	answer, known := queries[req.method]
	if !known && req.id == nil {
		return nil, nil // such as "initialized" and "$/cancelRequest"
	}
	if !known {
		return nil, errorf(codeMethodNotFound, "unknown method %q", req.method)
	}
	p, err := decode[documentParams](req)
	if err != nil {
		return nil, err
	}
	d, err := s.find(ctx, p.Document.URI)
	if err != nil {
		return nil, err
	}
	return answer(d, p)
}

// A query answers a request about a document. Its result is sent as JSON.
type query func(*document, documentParams) (any, error)

// queries holds the queries by method.
var queries = map[string]query{
	"textDocument/codeAction":           infallible((*document).quickFixes),
	"textDocument/definition":           infallible((*document).definition),
	"textDocument/documentHighlight":    infallible((*document).highlights),
	"textDocument/foldingRange":         infallible((*document).folds),
	"textDocument/hover":                infallible((*document).hover),
	"textDocument/semanticTokens/full":  infallible((*document).semanticTokens),
	"textDocument/semanticTokens/range": infallible((*document).semanticTokens),
	"textDocument/formatting":           func(d *document, _ documentParams) (any, error) { return d.format() },
}

// infallible makes a query of a method that cannot fail.
func infallible[Result any](method func(*document, documentParams) Result) query {
	return func(d *document, p documentParams) (any, error) { return method(d, p), nil }
}

func decode[Params any](req request) (p Params, err error) {
	if req.params == nil {
		return p, errorf(codeInvalidParams, "%s needs parameters", req.method)
	}
	if err := json.Unmarshal(req.params, &p); err != nil {
		return p, errorf(codeInvalidParams, "bad parameters for %s: %v", req.method, err)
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
		return nil, errorf(codeInvalidRequest, "the server is initialized already")
	}
	p, err := decode[initializeParams](req)
	if err != nil {
		return nil, err
	}
	s.editor = editor{p.ClientInfo.Name, chooseEncoding(p.Capabilities.General.PositionEncodings)}
	return &initializeResult{
		ServerInfo: serverInfo{"esotr", version.String()},
		Capabilities: capabilities{
			PositionEncoding: s.editor.encoding,
			Sync:             syncOptions{OpenClose: true, Change: syncFull, Save: true},
			SemanticTokens:   semanticTokensOptions{Legend: legend{tokenTypes, []string{}}, Full: true, Range: true},
			CodeAction:       true,
			Definition:       true,
			Folding:          true,
			Formatting:       true,
			Highlight:        true,
			Hover:            true,
		},
	}, nil
}
