package lsp

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"
	"sync"

	"esokit/internal/limit"
)

// maxMessage leaves room for the largest source, with JSON's escapes.
const maxMessage = 4 * limit.Source

// A stream carries JSON-RPC messages, each after a header with its length. It
// answers a malformed message and reads on.
type stream struct {
	in *bufio.Reader

	writing sync.Mutex
	out     io.Writer
}

// A request is a message from the client.
type request struct {
	// id is nil in a notification. It stays in the client's own spelling, so that
	// the response repeats any number or string exactly.
	id     json.RawMessage
	method string
	params json.RawMessage
}

// read returns the next well-formed request or notification. It drops
// responses, because the server sends no requests.
func (s *stream) read() (request, error) {
	for {
		body, err := s.readBody()
		if err != nil {
			return request{}, err
		}
		var m struct{ ID, Method, Params, Result, Error json.RawMessage }
		err = json.Unmarshal(body, &m)
		req := request{params: m.Params}
		if isID(m.ID) {
			req.id = m.ID
		}
		isResponse := m.Method == nil && (m.Result != nil || m.Error != nil)
		hasBadID := req.id == nil && m.ID != nil && string(m.ID) != "null"
		methodErr := json.Unmarshal(m.Method, &req.method)
		switch {
		case err != nil && !json.Valid(body):
			err = s.reject(nil, errorf(codeParseError, "%v", err))
		case isResponse:
			continue
		case hasBadID:
			err = s.reject(nil, errorf(codeInvalidRequest, "an id must be a number or a string"))
		case methodErr != nil || req.method == "":
			err = s.reject(req.id, errorf(codeInvalidRequest, "a request must be an object that names a method"))
		default:
			return req, nil
		}
		if err != nil {
			return request{}, err
		}
	}
}

// isID reports whether a JSON value is a number or a string.
func isID(value json.RawMessage) bool {
	return len(value) > 0 && strings.IndexByte(`"-0123456789`, value[0]) >= 0
}

// readBody returns what follows the next header that has a valid length. It
// rejects each header that has none.
func (s *stream) readBody() ([]byte, error) {
	for {
		length, err := s.readHeader()
		if err != nil {
			return nil, err
		}
		if 0 <= length && length <= maxMessage {
			var body bytes.Buffer
			_, err := io.CopyN(&body, s.in, length)
			return body.Bytes(), err
		}
		if err := s.reject(nil, errorf(codeParseError, "a header needs a Content-Length from 0 to %d", maxMessage)); err != nil {
			return nil, err
		}
	}
}

// readHeader reads a header and the blank line that ends it. It returns the last
// Content-Length, or -1 if that is missing or is no number.
func (s *stream) readHeader() (length int64, err error) {
	const field = "content-length:"
	length = -1
	inHeader := false
	for {
		line, err := s.in.ReadString('\n')
		if err != nil {
			return 0, err
		}
		line = strings.ToLower(strings.TrimSpace(line))
		if line == "" && inHeader {
			return length, nil
		}
		inHeader = line != ""
		// The field does not start its line if the rest of a bad message precedes it.
		if at := strings.LastIndex(line, field); at >= 0 {
			length, err = strconv.ParseInt(strings.TrimSpace(line[at+len(field):]), 10, 64)
			if err != nil {
				length = -1
			}
		}
	}
}

// respond sends the result of a request.
func (s *stream) respond(id json.RawMessage, result any) error {
	return s.write(struct {
		Version string          `json:"jsonrpc"`
		ID      json.RawMessage `json:"id"`
		Result  any             `json:"result"`
	}{"2.0", id, result})
}

// reject sends an error. The id is nil if it could not be read.
func (s *stream) reject(id json.RawMessage, responseErr *responseError) error {
	return s.write(struct {
		Version string          `json:"jsonrpc"`
		ID      json.RawMessage `json:"id"`
		Error   *responseError  `json:"error"`
	}{"2.0", id, responseErr})
}

// publish sends a document's diagnostics, which is the server's only notification.
func (s *stream) publish(params publishParams) error {
	return s.write(struct {
		Version string        `json:"jsonrpc"`
		Method  string        `json:"method"`
		Params  publishParams `json:"params"`
	}{"2.0", "textDocument/publishDiagnostics", params})
}

func (s *stream) write(message any) error {
	body, err := json.Marshal(message)
	if err != nil {
		return err
	}
	s.writing.Lock()
	defer s.writing.Unlock()
	_, err = fmt.Fprintf(s.out, "Content-Length: %d\r\n\r\n%s", len(body), body)
	return err
}
