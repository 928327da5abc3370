package lsp

import (
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/sourcegraph/jsonrpc2"

	"esokit/grammar"
	"esokit/internal/testkit"
)

func TestMalformedMessagesAreAnswered(t *testing.T) {
	c := start(t)
	c.open("a.b", "+")
	const syntax, invalid, params = jsonrpc2.CodeParseError, jsonrpc2.CodeInvalidRequest, jsonrpc2.CodeInvalidParams
	for _, test := range []struct {
		text, id string
		code     int64 // 0 if no answer is due
	}{
		{frame(`{"id":1,`), "null", syntax},
		{frame(""), "null", syntax},
		{frame("\xff\x00"), "null", syntax},
		{frame("null"), "null", invalid},
		{frame("[]"), "null", invalid},
		{frame(`[{"id":1,"method":"shutdown"}]`), "null", invalid},
		{frame(`{"id":7}`), "7", invalid},
		{frame(`{"id":"x","method":3}`), `"x"`, invalid},
		{frame(`{"id":{},"method":"shutdown"}`), "null", invalid},
		{frame(`{"id":9,"result":1}`), "", 0},
		{"Content-Length: many\r\n\r\n{}", "null", syntax},
		{"Content-Length: -2\r\n\r\n{}", "null", syntax},
		{"Content-Length: 99999999999\r\n\r\n{}", "null", syntax},
		{"Content-Length: 2\r\n\r\n{\"id\":1}", "null", syntax},
		{"Content-Type: text\r\n\r\n{}", "null", syntax},
		{"hello\n", "", 0},
		{"\r\n", "", 0},
		{"content-length:21\nContent-Type: x\n\n" + `{"id":2,"method":"x"}`, "2", jsonrpc2.CodeMethodNotFound},
		{frame(`{"method":"x"}`), "", 0},
		{frame(`{"id":3,"method":"textDocument/hover"}`), "3", params},
		{frame(`{"id":4,"method":"textDocument/hover","params":{"position":"here"}}`), "4", params},
		{frame(`{"id":5,"method":"textDocument/hover","params":{"textDocument":{"uri":"file:///closed.b"}}}`), "5", params},
		{frame(`{"method":"textDocument/didChange","params":[1]}`), "", 0},
		{frame(`{"id":6,"method":"initialize","params":{}}`), "6", invalid},
	} {
		c.write(test.text)
		if test.code != 0 {
			if m := receive(t, c.responses); m.Error == nil || m.Error.Code != test.code || string(m.ID) != test.id {
				t.Errorf("%q: got id %s and %v, want id %s and code %d", test.text, m.ID, m.Error, test.id, test.code)
			}
		}
		equal(t, call[hover](c, "textDocument/hover", c.at(0, 0)).Contents.Value, "`+`: add 1 to the cell")
	}
}

func TestResponsesRepeatTheID(t *testing.T) {
	c := start(t)
	c.open("a.b", "+")
	for _, id := range []string{"0", "-1", "-2147483648", "18446744073709551616", "1.0", "1e3", `""`, `"-1"`, `"é"`} {
		for _, rest := range []string{
			`"method":"textDocument/hover","params":{"textDocument":{"uri":"` + c.uri + `"}}`,
			`"method":"unknown"`,
			`"method":3`,
		} {
			c.write(frame(`{"id": ` + id + ` ,` + rest + `}`))
			equal(t, string(receive(t, c.responses).ID), id)
		}
	}
}

func TestLifeCycle(t *testing.T) {
	c := connect(t)
	equal(t, c.request("textDocument/hover", c.at(0, 0)).Error.Code, codeNotInitialized)
	c.notify("exit", nil)
	equal(t, errors.Is(receive(t, c.ended), ErrNoShutdown), true)

	c = start(t)
	equal(t, len(c.open("a.b", "[")), 1)
	c.notify("textDocument/didClose", c.at(0, 0))
	equal(t, c.diagnostics(), []diagnostic{})
	equal(t, string(c.request("shutdown", nil).Result), "null")
	equal(t, c.request("shutdown", nil).Error.Code, jsonrpc2.CodeInvalidRequest)
	c.notify("exit", nil)
	must(t, receive(t, c.ended))

	c = start(t)
	c.write("Content-Length: 9\r\n\r\n{")
	c.out.Close()
	must(t, receive(t, c.ended))
}

func TestPositionsAreTheEditors(t *testing.T) {
	for _, test := range []struct {
		encoding encoding
		text     string
		want     textRange
	}{
		{inUTF16, "é😀+]", within(0, 4, 5)},
		{inUTF8, "é😀+]", within(0, 7, 8)},
		{inUTF32, "é😀+]", within(0, 3, 4)},
		{inUTF16, "\ufeff+]", within(0, 2, 3)},
		{inUTF8, "\ufeff+]", within(0, 4, 5)},
		{inUTF16, "\ufeff+\r\n+\r+\n😀]\r\n", within(3, 2, 3)},
		{inUTF16, "++++++++[>++++++++<-]>+.\x00", within(0, 24, 25)},
	} {
		c := start(t, test.encoding)
		got := c.open("a b.b", test.text)
		if len(got) != 1 || got[0].Range != test.want || got[0].Severity != severityError {
			t.Errorf("%q in %s: got %v, want an error at %v", test.text, test.encoding, got, test.want)
		}
		c.edit(test.want, "")
		equal(t, c.diagnostics(), []diagnostic{})
	}
}

// Random edits break programs in many ways, and random positions fall outside them.
func TestEveryQuerySurvivesEditing(t *testing.T) {
	for seed, lang := range grammar.Languages() {
		r := rand.New(rand.NewPCG(uint64(seed), 1))
		place := func() position { return position{r.IntN(5) - 1, r.IntN(40) - 1} }
		c := start(t, []encoding{inUTF8, inUTF16, inUTF32}[seed%3])
		pieces := []string{"", "\r", "\n", "😀", "\ufeff", "\x00", " ", "[j,3]"}
		for _, command := range lang.Info().Commands {
			pieces = append(pieces, command.Text, command.Text[:1])
		}
		for round := range testkit.Count(16, 60) {
			if round%4 == 0 {
				c.openAs(lang.String(), "a", testkit.Commented(r, lang))
			} else {
				c.edit(textRange{place(), place()}, pieces[r.IntN(len(pieces))])
				for _, d := range c.diagnostics() {
					equal(t, strings.Contains(d.Message, "internal error"), false)
				}
			}
			p := c.at(0, 0)
			p.Position, p.Range = place(), &textRange{place(), place()}
			for method := range queries {
				if m := c.request(method, p); m.Error != nil && m.Error.Code != codeRequestFailed {
					t.Fatalf("%v, round %d: %s: %v", lang, round, method, m.Error)
				}
			}
		}
	}
}

// BenchmarkKeystroke types and deletes a command in the middle of 100 KB, and
// waits for each answer over the protocol.
func BenchmarkKeystroke(b *testing.B) {
	const line = "++++[>+++>++<<-]>[>+<-]>[.[-]]<< print a letter\n"
	const lines = 100_000 / len(line)
	for _, wait := range []struct {
		name string
		wait func(*client)
	}{
		{"diagnostics", func(c *client) { c.diagnostics() }},
		{"hover", func(c *client) { c.request("textDocument/hover", c.at(lines/2, 7)) }},
		{"tokens", func(c *client) { c.request("textDocument/semanticTokens/full", c.at(0, 0)) }},
	} {
		b.Run(wait.name, func(b *testing.B) {
			c := start(b)
			half := strings.Repeat(line, lines/2)
			versions := [2]string{half + "+" + half, half + half}
			c.open("a.b", versions[1])
			for typed := 0; b.Loop(); typed = 1 - typed {
				c.change(change{Text: versions[typed]})
				wait.wait(c)
				for len(c.published) > 0 {
					<-c.published
				}
			}
		})
	}
}
