package pf

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"esokit/grammar"
	"esokit/internal/diag"
	"esokit/internal/limit"
	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
)

// A pfWriter writes text, which it then parses: each line is one instruction.
type pfWriter struct {
	strings.Builder
	lines  int
	marker *lang.Marker
}

func (w *pfWriter) line(text string) {
	w.WriteString(text + "\n")
	w.lines++
}

// repeat writes an instruction n times, as a loop if that is shorter and none of
// its characters means something there.
func (w *pfWriter) repeat(instruction string, n int) {
	if loop := fmt.Sprintf("~(%s):%d", instruction, n); len(loop) < n*(len(instruction)+1)-1 && !strings.ContainsAny(instruction, "~();:$") {
		w.line(loop)
		return
	}
	for range n {
		w.line(instruction)
	}
}

// withNumber leaves out the 1 that a missing argument stands for.
func withNumber(op string, n int64) string {
	if n == 1 {
		return op
	}
	return op + strconv.FormatInt(n, 10)
}

func (w *pfWriter) draft(from *hub.Program, note lang.Remark) (*lang.Draft, error) {
	f, err := grammar.ParseString(grammar.PF, "", w.String())
	if err != nil {
		return nil, fmt.Errorf("the translation has more than the limit of %d lines", limit.Items)
	}
	return &lang.Draft{Tree: f.Tree, From: from, Remark: note}, nil
}

func storeByte(b byte) string {
	if b < utf8.RuneSelf && unicode.IsLetter(rune(b)) {
		return "^" + string(rune(b))
	}
	return withNumber("^", int64(b))
}

// writePF takes only the programs on a ring, which came from pythonf--k.
func writePF(p *hub.Program, opts lang.WriteOptions) (*lang.Draft, error) {
	if p.First(hub.Dump) == nil {
		return nil, &lang.Obstacle{Pos: hub.FirstPos(p, hub.Kind.IsBlock), What: "cannot compute with what it reads or stores"}
	}
	from := hub.Prepare(p, hub.Characters)
	body := from.Body
	var lines []byte
	for i, n := range from.Body {
		if n.Kind == hub.WriteByte {
			lines, body = append(lines, byte(n.In.Lo)), from.Body[i+1:]
		}
	}
	w := &pfWriter{marker: opts.Marker}
	var note lang.Remark
	if rest := w.printLines(lines, func(line []byte) bool {
		if !printable(line) {
			note = lang.Remark{Code: diag.LinesMayDiffer, Message: `the author's interpreter may print some of these lines differently`}
		}
		return len(line) > 0 && utf8.Valid(line) && !bytes.ContainsAny(line, "\r\x00")
	}); len(rest) > 0 {
		return nil, &lang.Obstacle{Pos: -1, What: "prints only whole lines before its memory"}
	}
	if len(lines) > 0 { // they leave a newline in the first cell
		if body[0].Kind != hub.Set {
			body = slices.Insert(slices.Clone(body), 0, hub.Op(hub.Set, '\n'))
		} else if body[0].N == 0 {
			body = body[1:]
		}
	}
	w.ring(body)
	return w.draft(from, note)
}

func (w *pfWriter) ring(body []hub.Node) {
	for i := 0; i < len(body); i++ {
		w.marker.Start(w.lines, &body[i])
		switch n := body[i]; n.Kind {
		case hub.Set:
			w.line(storeByte(byte(n.N)))
		case hub.Turn:
			w.line(withNumber(string("<>"[min(max(n.N, 0), 1)]), hub.Abs(n.N)))
		case hub.Rewind:
			var to int64
			if body[i+1].Kind == hub.Turn {
				i++
				to = (body[i].N + hub.RingSize) % hub.RingSize
			}
			w.line(withNumber(",", to))
		case hub.Wipe:
			w.line("!")
		case hub.Paste:
			w.line("/")
		case hub.Stash:
			period := int64(1)
			if k := slices.IndexFunc(body[i:], func(n hub.Node) bool { return n.Kind == hub.Unstash }); k >= 0 {
				period = body[i+k].N
			}
			w.line(withNumber(".", period))
		case hub.Unstash:
			w.line(`\`)
		case hub.Dump:
			w.line(withNumber(".", n.N))
		}
	}
}
