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

	"github.com/sourcegraph/jsonrpc2"

	"esokit/grammar"
	"esokit/internal/version"
)

// ErrNoShutdown says that the client sent "exit" without "shutdown". The
// protocol asks for exit status 1 then.
var ErrNoShutdown = errors.New("exit without shutdown")

// Serve serves one client until it sends "exit", or in ends. Faults that no
// response can carry are written to faults.
func Serve(ctx context.Context, in io.Reader, out, faults io.Writer) error {
	s := &server{documents: map[string]*document{}, exit: make(chan error, 1), log: log.New(faults, "esotr lsp: ", 0)}
	conn := jsonrpc2.NewConn(ctx, &stream{in: bufio.NewReader(in), out: out},
		jsonrpc2.HandlerWithError(s.handle).SuppressErrClosed(), jsonrpc2.SetLogger(s.log))
	<-conn.DisconnectNotify()
	select {
	case err := <-s.exit:
		return err
	default:
		return ctx.Err()
	}
}

type server struct {
	// encoding is empty before "initialize".
	encoding  encoding
	shutDown  bool
	documents map[string]*document // by URI
	exit      chan error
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
			err = failure(jsonrpc2.CodeInternalError, "internal error: %v; please report it, with the program", p)
		}
	}()
	return work()
}

func failure(code int64, format string, args ...any) error {
	return &jsonrpc2.Error{Code: code, Message: fmt.Sprintf(format, args...)}
}

func (s *server) handle(ctx context.Context, conn *jsonrpc2.Conn, req *jsonrpc2.Request) (result any, err error) {
	err = guarded(func() (err error) {
		result, err = s.dispatch(ctx, conn, req)
		return err
	})
	return result, err
}

func (s *server) dispatch(ctx context.Context, conn *jsonrpc2.Conn, req *jsonrpc2.Request) (any, error) {
	switch {
	case ctx.Err() != nil:
		return nil, nil // the connection is closed
	case req.Method == "exit":
		if !s.shutDown {
			s.exit <- ErrNoShutdown
		}
		return nil, conn.Close()
	case s.shutDown:
		return nil, failure(jsonrpc2.CodeInvalidRequest, "the server is shut down")
	case req.Method == "initialize":
		return s.initialize(req)
	case s.encoding == "":
		return nil, failure(codeNotInitialized, `the first request must be "initialize"`)
	case req.Method == "shutdown":
		s.shutDown = true
		return nil, nil
	}

	switch req.Method {
	case "textDocument/didOpen":
		p, err := decode[documentParams](req)
		if err == nil {
			s.update(ctx, conn, identify(p.Document.URI, p.Document.LanguageID), p.Document.Version, p.Document.Text)
		}
		return nil, err
	case "textDocument/didChange", "textDocument/didSave", "textDocument/didClose":
		return nil, s.synchronize(ctx, conn, req)
	}
	query, known := queries[req.Method]
	if !known && req.Notif {
		return nil, nil // such as "initialized" and "$/cancelRequest"
	} else if !known {
		return nil, failure(jsonrpc2.CodeMethodNotFound, "unknown method %q", req.Method)
	}
	d, p, err := s.find(req)
	if err != nil {
		return nil, err
	}
	return query(d, p)
}

// queries are the requests about an open document.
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

func decode[Params any](req *jsonrpc2.Request) (p Params, err error) {
	if req.Params == nil {
		return p, failure(jsonrpc2.CodeInvalidParams, "%s needs parameters", req.Method)
	}
	if err := json.Unmarshal(*req.Params, &p); err != nil {
		return p, failure(jsonrpc2.CodeInvalidParams, "bad parameters for %s: %v", req.Method, err)
	}
	return p, nil
}

// find returns the document that a message is about.
func (s *server) find(req *jsonrpc2.Request) (*document, documentParams, error) {
	p, err := decode[documentParams](req)
	d := s.documents[p.Document.URI]
	if err == nil && d == nil {
		err = failure(jsonrpc2.CodeInvalidParams, "the document %q is not open", p.Document.URI)
	}
	return d, p, err
}

func (s *server) initialize(req *jsonrpc2.Request) (*initializeResult, error) {
	if s.encoding != "" {
		return nil, failure(jsonrpc2.CodeInvalidRequest, "the server is initialized already")
	}
	p, err := decode[initializeParams](req)
	if err != nil {
		return nil, err
	}
	s.encoding = agree(p.Capabilities.General.PositionEncodings)
	return &initializeResult{
		ServerInfo: serverInfo{"esotr", version.String()},
		Capabilities: capabilities{
			PositionEncoding: s.encoding,
			Sync:             syncOptions{OpenClose: true, Change: syncIncremental, Save: true},
			SemanticTokens:   semanticTokensOptions{Legend: legend{tokenTypes[1:], []string{}}, Full: true, Range: true},
			CodeAction:       true, Definition: true, Folding: true, Formatting: true, Highlight: true, Hover: true,
		},
	}, nil
}

// synchronize follows what the editor does with an open document.
func (s *server) synchronize(ctx context.Context, conn *jsonrpc2.Conn, req *jsonrpc2.Request) error {
	d, p, err := s.find(req)
	if err != nil {
		return err
	}
	switch req.Method {
	case "textDocument/didChange":
		text := d.editorText
		for _, c := range p.Changes {
			text = c.apply(text, s.encoding)
		}
		s.update(ctx, conn, d.identity, p.Document.Version, text)
	case "textDocument/didSave": // .editorconfig may have changed
		s.update(ctx, conn, d.identity, d.version, d.editorText)
	default:
		d.stopChecking()
		delete(s.documents, d.uri)
		s.publish(ctx, conn, d, nil)
	}
	return nil
}

// update takes a new version of a document, and starts to check it.
func (s *server) update(ctx context.Context, conn *jsonrpc2.Conn, id identity, version int, text string) {
	var lastParsed *grammar.File
	if d := s.documents[id.uri]; d != nil {
		d.stopChecking()
		lastParsed = d.lastParsed
	}
	d := newDocument(id, version, text, s.encoding, lastParsed)
	s.documents[id.uri] = d
	d.checked = make(chan struct{})
	ctx, d.stopChecking = context.WithCancel(ctx)
	go func() {
		err := guarded(func() error {
			defer close(d.checked)
			s.checking.Lock()
			defer s.checking.Unlock()
			if ctx.Err() == nil {
				d.problems = d.diagnose(ctx)
				s.publish(ctx, conn, d, d.problems)
			}
			return nil
		})
		if err != nil {
			s.log.Print(err)
		}
	}()
}

// publish sends nothing once ctx has ended.
func (s *server) publish(ctx context.Context, conn *jsonrpc2.Conn, d *document, problems []problem) {
	s.publishing.Lock()
	defer s.publishing.Unlock()
	if ctx.Err() != nil {
		return
	}
	params := publishParams{d.uri, d.version, make([]diagnostic, len(problems))}
	for i, p := range problems {
		params.Diagnostics[i] = d.diagnostic(p)
	}
	if err := conn.Notify(ctx, "textDocument/publishDiagnostics", params); err != nil && !errors.Is(err, jsonrpc2.ErrClosed) {
		s.log.Print(err)
	}
}
