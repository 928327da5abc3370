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

	"github.com/sourcegraph/jsonrpc2"

	"esokit/internal/limit"
)

// maxMessage leaves room for the largest source, with JSON's escapes.
const maxMessage = 4 * limit.Source

// A stream is a [jsonrpc2.ObjectStream] that answers a malformed message and
// reads on. The library's own stream returns an error, which ends the connection.
type stream struct {
	in *bufio.Reader

	writing sync.Mutex
	out     io.Writer
}

func (s *stream) Close() error { return nil }

func (s *stream) WriteObject(message any) error {
	s.writing.Lock()
	defer s.writing.Unlock()
	return jsonrpc2.VSCodeObjectCodec{}.WriteObject(s.out, message)
}

// ReadObject decodes the next well-formed request or notification. It drops
// responses, because the server sends no requests.
func (s *stream) ReadObject(message any) error {
	for {
		body, err := s.readBody()
		if err != nil {
			return err
		}
		var head struct{ ID, Method, Result, Error json.RawMessage }
		_ = json.Unmarshal(body, &head) // a fault shows again below
		if head.Method == nil && (head.Result != nil || head.Error != nil) {
			continue
		}
		fault := json.Unmarshal(body, message)
		if fault == nil {
			return nil
		}
		code := int64(jsonrpc2.CodeInvalidRequest)
		if !json.Valid(body) {
			code = jsonrpc2.CodeParseError
		}
		if err := s.reject(head.ID, code, fault.Error()); err != nil {
			return err
		}
	}
}

// readBody skips to the next header that has a length, and returns what follows it.
func (s *stream) readBody() ([]byte, error) {
	const field = "content-length:"
	length := int64(-1)
	for inHeader := false; ; {
		line, err := s.in.ReadString('\n')
		if err != nil {
			return nil, err
		}
		// The field does not start its line if the rest of a bad message precedes it.
		line = strings.ToLower(strings.TrimSpace(line))
		switch at := strings.LastIndex(line, field); {
		case line != "":
			if inHeader = true; at < 0 {
				continue
			}
			if length, err = strconv.ParseInt(strings.TrimSpace(line[at+len(field):]), 10, 64); err != nil {
				length = -1
			}
		case 0 <= length && length <= maxMessage:
			var body bytes.Buffer
			_, err := io.CopyN(&body, s.in, length)
			return body.Bytes(), err
		case inHeader:
			inHeader, length = false, -1
			if err := s.reject(nil, jsonrpc2.CodeParseError, fmt.Sprintf("a header needs a Content-Length from 0 to %d", maxMessage)); err != nil {
				return nil, err
			}
		}
	}
}

// reject sends an error. Its id may be null, which a [jsonrpc2.Response] cannot say.
func (s *stream) reject(id json.RawMessage, code int64, message string) error {
	if new(jsonrpc2.ID).UnmarshalJSON(id) != nil {
		id = nil
	}
	return s.WriteObject(struct {
		Version string          `json:"jsonrpc"`
		ID      json.RawMessage `json:"id"`
		Error   jsonrpc2.Error  `json:"error"`
	}{"2.0", id, jsonrpc2.Error{Code: code, Message: message}})
}
