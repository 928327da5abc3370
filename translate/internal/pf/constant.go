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

// writeConstant prints all of output with "_" if it can. Otherwise it puts all of it in
// the ring. If it does not fit there, "_" prints the first lines and the ring holds the rest.
func writeConstant(output []byte, _ lang.WriteOptions) (*lang.Draft, error) {
	s := &speller{}
	rest := s.printLines(output, isPortableLine)
	if len(rest) == 0 {
		return s.draft(&hub.Program{}, lang.Remark{})
	}
	remark := lang.Remark{
		Code:    diag.EndOfTextInFile,
		Message: `the end of the text is written to the file "output", because "_" cannot print it; run with --stdio to see it`,
	}
	if len(output) <= hub.RingSize {
		s = &speller{}
		rest = output
		remark = lang.Remark{
			Code:    diag.TextInFile,
			Message: `the text is written to the file "output", because "_" cannot print it all; run with --stdio to see it`,
		}
	}
	switch {
	case len(rest) > hub.RingSize:
		what := fmt.Sprintf(`has a memory of %d bytes, too few for the %d that "_" cannot print`, hub.RingSize, len(rest))
		return nil, &lang.Obstacle{Pos: -1, What: what}
	case rest[len(rest)-1] == 0:
		return nil, &lang.Obstacle{Pos: -1, What: "cuts off a final NUL"}
	}
	s.fillRing(rest)
	s.line(".")
	return s.draft(&hub.Program{}, remark)
}

// fillRing writes the instructions that put text into an empty ring.
func (s *speller) fillRing(text []byte) {
	for len(text) > 0 {
		b := text[0]
		n := 1 // how many bytes the next instruction stores
		for b < utf8.RuneSelf && n < len(text) && text[n] == b {
			n++
		}
		switch {
		case b == 0:
			s.numbered(">", int64(n))
		case n > 2:
			s.line(fmt.Sprintf("~(^%d;>):%d", b, n))
		default:
			n = 1
			s.store(b)
			if len(text) > 1 {
				s.line(">")
			}
		}
		text = text[n:]
	}
}

// isPortableLine reports whether "_" prints a line unchanged in every interpreter.
// The author's makes it a string in Python source, or if it is all numerals a number.
func isPortableLine(line []byte) bool {
	if len(line) == 0 || !utf8.Valid(line) || bytes.ContainsFunc(line, upsetsPython) {
		return false
	}
	if bytes.ContainsFunc(line, func(r rune) bool { return !isNumeral(r) }) {
		return true
	}
	// Only a plain decimal number comes back from being a number as it was.
	isASCII := len(line) == utf8.RuneCount(line)
	leadingZero := len(line) > 1 && line[0] == '0'
	return isASCII && !leadingZero && len(line) <= maxPythonDigits
}

// upsetsPython reports whether a character may end or change a string in Python source.
func upsetsPython(r rune) bool {
	return r == '\'' || r == '\\' || r == '\ufeff' || unicode.IsControl(r) || unicode.In(r, unicode.Zl, unicode.Zp)
}

func isNumeral(r rune) bool { return unicode.IsNumber(r) || strings.ContainsRune(hanNumerals, r) }

const (
	// maxPythonDigits is the length of the longest number that Python converts.
	maxPythonDigits = 4300
	// hanNumerals are letters to Go, and have a numeric value in Unicode.
	hanNumerals = "㐅㒃㠪㭍一七万三九二五亖亿什仟仨伍佰億兆兩八六十千卄卅卌叁参參叄四壱壹幺廾廿弌弍弎弐拾捌柒漆玖百肆萬貮貳贰阡陆陌陸零\uf96b\uf973\uf978\uf9b2\uf9d1\uf9d3\uf9fd\U00020001\U00020064\U000200e2\U00020121\U0002092a\U00020983\U0002098c\U0002099c\U00020aea\U00020afd\U00020b19\U00022390\U00022998\U00023b1b\U0002626d\U0002f890两京俩倆拐洞皕秭鈎钩"
)
