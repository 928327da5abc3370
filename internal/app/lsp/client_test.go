package lsp

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net/url"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/sourcegraph/jsonrpc2"
)

// A client plays the editor, for one document at a time.
type client struct {
	t         testing.TB
	out       io.WriteCloser
	responses chan message
	published chan publishParams
	ended     chan error

	dir     string
	uri     string
	version int
}

type message struct {
	ID, Params, Result json.RawMessage
	Error              *jsonrpc2.Error
}

func connect(t testing.TB) *client {
	requests, toServer := io.Pipe()
	fromServer, responses := io.Pipe()
	c := &client{t: t, out: toServer, dir: t.TempDir(), responses: make(chan message, 100), published: make(chan publishParams, 1000), ended: make(chan error, 1)}
	go func() { c.ended <- Serve(t.Context(), requests, responses, io.Discard) }()
	go func() {
		for in := bufio.NewReader(fromServer); ; {
			var m message
			var p publishParams
			if err := (jsonrpc2.VSCodeObjectCodec{}).ReadObject(in, &m); err != nil {
				return
			}
			if err := json.Unmarshal(m.Params, &p); err == nil {
				c.published <- p
			} else {
				c.responses <- m
			}
		}
	}()
	t.Cleanup(func() { toServer.Close(); responses.Close() })
	return c
}

// start connects and initializes.
func start(t testing.TB, offered ...encoding) *client { return startAs(t, "", offered...) }

func startAs(t testing.TB, name string, offered ...encoding) *client {
	c := connect(t)
	var p initializeParams
	p.ClientInfo.Name = name
	p.Capabilities.General.PositionEncodings = offered
	equal(t, call[initializeResult](c, "initialize", p).Capabilities.PositionEncoding, append(offered, inUTF16)[0])
	return c
}

func equal[T any](t testing.TB, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("-want +got:\n%s", diff)
	}
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func receive[T any](t testing.TB, from chan T) (value T) {
	t.Helper()
	select {
	case value = <-from:
	case <-time.After(time.Minute):
		t.Fatal("the server is silent")
	}
	return value
}

func frame(body string) string { return fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(body), body) }

func (c *client) write(text string) {
	_, err := io.WriteString(c.out, text)
	must(c.t, err)
}

func (c *client) send(req jsonrpc2.Request, params any) {
	must(c.t, req.SetParams(params))
	body, err := json.Marshal(req)
	must(c.t, err)
	c.write(frame(string(body)))
}

func (c *client) notify(method string, params any) {
	c.send(jsonrpc2.Request{Method: method, Notif: true}, params)
}

func (c *client) request(method string, params any) message {
	c.send(jsonrpc2.Request{Method: method}, params)
	return receive(c.t, c.responses)
}

func call[Result any](c *client, method string, params any) (result Result) {
	c.t.Helper()
	m := c.request(method, params)
	if m.Error != nil {
		c.t.Fatalf("%s: %v", method, m.Error)
	}
	must(c.t, json.Unmarshal(m.Result, &result))
	return result
}

func (c *client) at(line, character int) (p documentParams) {
	p.Document.URI = c.uri
	p.Document.Version = c.version
	p.Position = position{line, character}
	return p
}

func (c *client) open(name, text string) []diagnostic { return c.openAs("", name, text) }

func (c *client) uriOf(name string) string {
	path := "/" + strings.TrimPrefix(filepath.ToSlash(filepath.Join(c.dir, name)), "/")
	return (&url.URL{Scheme: "file", Path: path}).String()
}

func (c *client) openAs(languageID, name, text string) []diagnostic {
	return c.openURI(languageID, c.uriOf(name), text)
}

func (c *client) openURI(languageID, uri, text string) []diagnostic {
	c.uri = uri
	c.version++
	p := c.at(0, 0)
	p.Document.LanguageID = languageID
	p.Document.Text = text
	c.notify("textDocument/didOpen", p)
	return c.diagnostics()
}

func (c *client) edit(r textRange, text string) { c.change(change{&r, text}) }

func (c *client) change(only change) {
	c.version++
	p := c.at(0, 0)
	p.Changes = []change{only}
	c.notify("textDocument/didChange", p)
}

// diagnostics waits for those of the latest version.
func (c *client) diagnostics() []diagnostic {
	for {
		if p := receive(c.t, c.published); p.Version == c.version {
			return p.Diagnostics
		}
	}
}

func within(line, start, end int) textRange {
	return textRange{position{line, start}, position{line, end}}
}
