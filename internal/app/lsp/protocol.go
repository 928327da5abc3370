package lsp

import "fmt"

// These are the parts of the Language Server Protocol, version 3.17, that the
// server reads or writes.

// The error codes: JSON-RPC's, and then those that the protocol adds.
const (
	codeParseError     = -32700
	codeInvalidRequest = -32600
	codeMethodNotFound = -32601
	codeInvalidParams  = -32602
	codeInternalError  = -32603

	codeNotInitialized = -32002
	codeRequestFailed  = -32803
)

type responseError struct {
	Code    int    `json:"code"`
	Message string `json:"message"`
}

func (e *responseError) Error() string { return e.Message }

// errorf returns an error that a response reports with the given code.
func errorf(code int, format string, args ...any) *responseError {
	return &responseError{code, fmt.Sprintf(format, args...)}
}

type initializeParams struct {
	ClientInfo struct {
		Name string `json:"name"`
	} `json:"clientInfo"`
	Capabilities struct {
		General struct {
			PositionEncodings []encoding `json:"positionEncodings"`
		} `json:"general"`
	} `json:"capabilities"`
}

type initializeResult struct {
	Capabilities capabilities `json:"capabilities"`
	ServerInfo   serverInfo   `json:"serverInfo"`
}

type serverInfo struct {
	Name    string `json:"name"`
	Version string `json:"version"`
}

type capabilities struct {
	PositionEncoding encoding              `json:"positionEncoding"`
	Sync             syncOptions           `json:"textDocumentSync"`
	SemanticTokens   semanticTokensOptions `json:"semanticTokensProvider"`
	CodeAction       bool                  `json:"codeActionProvider"`
	Definition       bool                  `json:"definitionProvider"`
	Folding          bool                  `json:"foldingRangeProvider"`
	Formatting       bool                  `json:"documentFormattingProvider"`
	Highlight        bool                  `json:"documentHighlightProvider"`
	Hover            bool                  `json:"hoverProvider"`
}

// syncFull asks the client for the whole text after each change.
const syncFull = 1

type syncOptions struct {
	OpenClose bool `json:"openClose"`
	Change    int  `json:"change"`
	Save      bool `json:"save"`
}

type semanticTokensOptions struct {
	Legend legend `json:"legend"`
	Full   bool   `json:"full"`
	Range  bool   `json:"range"`
}

type legend struct {
	Types     []string `json:"tokenTypes"`
	Modifiers []string `json:"tokenModifiers"`
}

// A position counts lines, and units of the agreed [encoding], from 0.
type position struct {
	Line      int `json:"line"`
	Character int `json:"character"`
}

type textRange struct {
	Start position `json:"start"`
	End   position `json:"end"`
}

// documentParams holds the parameters of every message about a document. Each
// method reads the fields that the protocol gives it.
type documentParams struct {
	Document struct {
		URI        string `json:"uri"`
		LanguageID string `json:"languageId"`
		Version    int    `json:"version"`
		Text       string `json:"text"`
	} `json:"textDocument"`
	Changes  []change   `json:"contentChanges"`
	Position position   `json:"position"`
	Range    *textRange `json:"range"`
}

// A change without a range replaces the whole text.
type change struct {
	Range *textRange `json:"range"`
	Text  string     `json:"text"`
}

type textEdit struct {
	Range   textRange `json:"range"`
	NewText string    `json:"newText"`
}

type severity int

const (
	severityError severity = iota + 1
	severityWarning
	severityInformation
)

type diagnostic struct {
	Range    textRange `json:"range"`
	Severity severity  `json:"severity"`
	Code     string    `json:"code,omitempty"`
	Source   string    `json:"source"`
	Message  string    `json:"message"`
}

type publishParams struct {
	URI         string       `json:"uri"`
	Version     int          `json:"version"`
	Diagnostics []diagnostic `json:"diagnostics"`
}

type codeAction struct {
	Title       string        `json:"title"`
	Kind        string        `json:"kind"`
	Diagnostics []diagnostic  `json:"diagnostics"`
	Edit        workspaceEdit `json:"edit"`
}

type workspaceEdit struct {
	Changes map[string][]textEdit `json:"changes"`
}

type hover struct {
	Contents markup    `json:"contents"`
	Range    textRange `json:"range"`
}

type markup struct {
	Kind  string `json:"kind"`
	Value string `json:"value"`
}

type documentHighlight struct {
	Range textRange `json:"range"`
}

type location struct {
	URI   string    `json:"uri"`
	Range textRange `json:"range"`
}

type foldingRange struct {
	StartLine int    `json:"startLine"`
	EndLine   int    `json:"endLine"`
	Kind      string `json:"kind,omitempty"`
}

type semanticTokens struct {
	Data []int `json:"data"`
}
