package pf

import (
	"bytes"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"esokit/internal/diag"
	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
)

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
func printInPF(output []byte, _ lang.WriteOptions) (*lang.Draft, error) {
	w := &pfWriter{}
	rest := w.printLines(output, printable)
	if len(rest) == 0 {
		return w.draft(&hub.Program{}, lang.Remark{})
	}
	note := lang.Remark{Code: diag.EndOfTextInFile, Message: `the end of the text is written to the file "output", because "_" cannot print it; run with --stdio to see it`}
	if len(output) <= hub.RingSize {
		w, rest = &pfWriter{}, output
		note = lang.Remark{Code: diag.TextInFile, Message: `the text is written to the file "output", because "_" cannot print it all; run with --stdio to see it`}
	}
	switch {
	case len(rest) > hub.RingSize:
		return nil, &lang.Obstacle{Pos: -1, What: fmt.Sprintf(`has a memory of %d bytes, too few for the %d that "_" cannot print`, hub.RingSize, len(rest))}
	case rest[len(rest)-1] == 0:
		return nil, &lang.Obstacle{Pos: -1, What: "cuts off a final NUL"}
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
