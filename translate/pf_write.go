package translate

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"esokit/format"
	"esokit/grammar"
	"esokit/internal/diag"
	"esokit/internal/limit"
	"esokit/translate/internal/hub"
)

// A pfWriter writes text, which it then parses: each line is one instruction.
type pfWriter struct {
	strings.Builder
	lines  int
	marker *marker
}

func (w *pfWriter) line(text string) {
	w.WriteString(text + "\n")
	w.lines++
}

// layOutPF counts a line as one command. That is true of all but a printer's
// loops, and a printer has comments only at its start.
func layOutPF(tree grammar.Tree, sections []section, _ format.Options) (grammar.Tree, error) {
	code, err := format.Tree(tree, format.Options{Minify: true})
	if err != nil {
		return nil, err
	}
	var w pfWriter
	comments := func(upTo int32) {
		for ; len(sections) > 0 && sections[0].first <= upTo; sections = sections[1:] {
			for _, line := range slices.Concat(sections[0].above, sections[0].beside) {
				if line != "" {
					line = "* " + line
				}
				w.line(line)
			}
		}
	}
	var index int32
	for line := range bytes.Lines(code) {
		comments(index)
		w.Write(line)
		index++
	}
	comments(atEnd)
	d, err := w.draft(nil, remark{})
	if err != nil {
		return nil, err
	}
	return d.tree, nil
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

func (w *pfWriter) draft(from *hub.Program, note remark) (*draft, error) {
	f, err := grammar.ParseString(grammar.PF, "", w.String())
	if err != nil {
		return nil, fmt.Errorf("the translation has more than the limit of %d lines", limit.Items)
	}
	return &draft{f.Tree, from, note}, nil
}

// printable reports whether "_" prints a line in every interpreter. The
// author's takes it for Python.
func printable(line []byte) bool {
	odd := func(r rune) bool {
		return r == '\'' || r == '\\' || unicode.IsControl(r) || r == '\ufeff' || unicode.In(r, unicode.Zl, unicode.Zp)
	}
	if len(line) == 0 || !utf8.Valid(line) || bytes.ContainsFunc(line, odd) {
		return false
	}
	// It converts a line of numerals, which only plain digits come through.
	if bytes.ContainsFunc(line, func(r rune) bool { return !unicode.IsNumber(r) && !strings.ContainsRune(hanNumerals, r) }) {
		return true
	}
	return len(line) == utf8.RuneCount(line) && len(line) <= maxPythonDigits && (len(line) == 1 || line[0] != '0')
}

const (
	maxPythonDigits = 4300
	// hanNumerals are letters to Go, and have a numeric value in Unicode.
	hanNumerals = "㐅㒃㠪㭍一七万三九二五亖亿什仟仨伍佰億兆兩八六十千卄卅卌叁参參叄四壱壹幺廾廿弌弍弎弐拾捌柒漆玖百肆萬貮貳贰阡陆陌陸零\uf96b\uf973\uf978\uf9b2\uf9d1\uf9d3\uf9fd\U00020001\U00020064\U000200e2\U00020121\U0002092a\U00020983\U0002098c\U0002099c\U00020aea\U00020afd\U00020b19\U00022390\U00022998\U00023b1b\U0002626d\U0002f890两京俩倆拐洞皕秭鈎钩"
)

// printLines prints whole lines, and returns the text from the first line on
// for which it may not.
func (w *pfWriter) printLines(text []byte, may func([]byte) bool) (rest []byte) {
	for {
		line, rest, whole := bytes.Cut(text, []byte("\n"))
		if !whole || !may(line) {
			return text
		}
		withEnd := text[:len(line)+1]
		n := 1
		for ; bytes.HasPrefix(rest, withEnd); n++ {
			rest = rest[len(withEnd):]
		}
		w.repeat("_"+string(line), n)
		text = rest
	}
}

// printInPF prints output in lines, or else puts it all in memory. Only if it
// does not fit there does it do some of each.
func printInPF(output []byte, _ writeOptions) (*draft, error) {
	w := &pfWriter{}
	rest := w.printLines(output, printable)
	if len(rest) == 0 {
		return w.draft(&hub.Program{}, remark{})
	}
	note := remark{diag.EndOfTextInFile, `the end of the text is written to the file "output", because "_" cannot print it; run with --stdio to see it`}
	if len(output) <= hub.RingSize {
		w, rest = &pfWriter{}, output
		note = remark{diag.TextInFile, `the text is written to the file "output", because "_" cannot print it all; run with --stdio to see it`}
	}
	switch {
	case len(rest) > hub.RingSize:
		return nil, &obstacle{-1, fmt.Sprintf(`has a memory of %d bytes, too few for the %d that "_" cannot print`, hub.RingSize, len(rest))}
	case rest[len(rest)-1] == 0:
		return nil, &obstacle{-1, "cuts off a final NUL"}
	}
	for len(rest) > 0 {
		b := rest[0]
		n := len(rest) - len(bytes.TrimLeftFunc(rest, func(r rune) bool { return b < utf8.RuneSelf && r == rune(b) }))
		switch {
		case b == 0:
			w.line(withNumber(">", int64(n)))
		case n > 2:
			w.line(fmt.Sprintf("~(^%d;>):%d", b, n))
		default:
			n = 1
			w.line(storeByte(b))
			if len(rest) > 1 {
				w.line(">")
			}
		}
		rest = rest[n:]
	}
	w.line(".")
	return w.draft(&hub.Program{}, note)
}

func storeByte(b byte) string {
	if b < utf8.RuneSelf && unicode.IsLetter(rune(b)) {
		return "^" + string(rune(b))
	}
	return withNumber("^", int64(b))
}

// writePF takes only the programs on a ring, which came from pythonf--k.
func writePF(p *hub.Program, opts writeOptions) (*draft, error) {
	if p.First(hub.Dump) == nil {
		return nil, &obstacle{firstPos(p, hub.Kind.IsBlock), "cannot compute with what it reads or stores"}
	}
	from := hub.Prepare(p, hub.Characters)
	body := from.Body
	var lines []byte
	for i, n := range from.Body {
		if n.Kind == hub.WriteByte {
			lines, body = append(lines, byte(n.In.Lo)), from.Body[i+1:]
		}
	}
	w := &pfWriter{marker: opts.marker}
	var note remark
	if rest := w.printLines(lines, func(line []byte) bool {
		if !printable(line) {
			note = remark{diag.LinesMayDiffer, `the author's interpreter may print some of these lines differently`}
		}
		return len(line) > 0 && utf8.Valid(line) && !bytes.ContainsAny(line, "\r\x00")
	}); len(rest) > 0 {
		return nil, &obstacle{-1, "prints only whole lines before its memory"}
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
		w.marker.start(w.lines, &body[i])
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
