package search

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"esokit/verify/internal/prove"
)

// A Charset says what generated text may hold. Each includes those before it.
type Charset uint8

// The charsets.
const (
	ASCIIText    Charset = iota // without NUL
	UnicodeText                 // valid UTF-8 without NUL
	NonzeroBytes                // all but NUL, which some programs cannot tell from the end of input
	AnyBytes
)

// A Domain says what kinds of input suit two programs.
type Domain struct {
	// Text says that a program reads bytes or characters, and Numbers that one reads numbers.
	Text, Numbers bool
	Charset       Charset
	// OnlyBReadsNumbers says that the second program has a command that reads a
	// number, and the first has none.
	OnlyBReadsNumbers bool
}

// alphabets returns the bytes on which the programs must agree, and then the wider
// sets on which they may turn out to agree as well.
func (d Domain) alphabets() []prove.Alphabet {
	switch d.Charset {
	case AnyBytes:
		return []prove.Alphabet{prove.EveryByte}
	case NonzeroBytes:
		return []prove.Alphabet{prove.LowBytes | prove.HighBytes, prove.EveryByte}
	}
	return []prove.Alphabet{prove.LowBytes, prove.LowBytes | prove.NUL, prove.EveryByte}
}

// A sample is a generated input.
type sample struct {
	text string
	// An essential sample is tried even on slow programs.
	essential bool
	// A costly sample holds a value so large that a correct program may count
	// towards it for longer than any budget.
	costly bool
}

// samples returns the same inputs on every call, the essential ones first.
func (d Domain) samples() []sample {
	g := generator{rand.New(rand.NewPCG(1, 2))}
	var kinds [][]sample
	if d.Numbers {
		kinds = append(kinds, g.numbers())
	}
	if d.Text {
		kinds = append(kinds, g.texts(d.Charset))
	}
	if d.Numbers && d.Text {
		kinds = append(kinds, g.mixtures())
	}

	// The kinds take turns, so that each has its share of a budget.
	all := []sample{{essential: true}}
	for i := 0; len(kinds) > 0; i++ {
		kinds = slices.DeleteFunc(kinds, func(kind []sample) bool { return i >= len(kind) })
		for _, kind := range kinds {
			all = append(all, kind[i])
		}
	}
	var first, rest []sample
	for _, s := range all {
		if s.essential {
			first = append(first, s)
		} else {
			rest = append(rest, s)
		}
	}
	return append(first, rest...)
}

// longInputs returns inputs of thousands of bytes: one long line, a number on each
// line, and words on each line.
func (d Domain) longInputs() [][]byte {
	const length = 4096
	g := generator{rand.New(rand.NewPCG(3, 4))}
	var numbers, words []byte
	for len(numbers) < length {
		numbers = fmt.Appendln(numbers, 1+g.IntN(9))
	}
	for len(words) < length {
		words = fmt.Appendln(words, g.text(1+g.IntN(8)), g.text(1+g.IntN(8)))
	}
	if !d.Text {
		return [][]byte{numbers}
	}
	return [][]byte{bytes.Repeat([]byte("a"), length), numbers, words}
}

// twoByteCharacters returns every character that takes two bytes in UTF-8.
func twoByteCharacters() (text []byte) {
	for c := rune(0x80); c < 0x800; c++ {
		text = utf8.AppendRune(text, c)
	}
	return text
}

// countableNumber is the largest number up to which a correct program surely counts within a budget.
const countableNumber = 1000

// holdsLargeNumber reports whether a line of an input is a number beyond countableNumber.
// Such an input is costly: see [sample].
func holdsLargeNumber(input []byte) bool {
	for line := range bytes.Lines(input) {
		if n, err := strconv.Atoi(string(bytes.TrimSpace(line))); err == nil && max(n, -n) > countableNumber {
			return true
		}
	}
	return false
}

// A generator makes samples from a seeded source of random numbers.
type generator struct{ *rand.Rand }

// byteRange returns the bytes from first to last.
func byteRange(first, last byte) []byte {
	var text []byte
	for c := int(first); c <= int(last); c++ {
		text = append(text, byte(c))
	}
	return text
}

func (g generator) texts(charset Charset) []sample {
	printable := byteRange(' ', '~')
	backwards := slices.Clone(printable)
	slices.Reverse(backwards)
	samples := []sample{
		{text: "12\n", essential: true},
		{text: "Hello, World!\n", essential: true},
		{text: string(printable) + "\n", essential: true},
		{text: "one two\n3 4\n\nFive.", essential: true},
		{text: string(backwards)},
		{text: strings.Join(strings.Split(string(printable), ""), "\n") + "\n"},
		{text: "\n"},
		{text: "a\tb\r\nc\r\n"},
		{text: string(byteRange(1, 0x7f))},
	}
	if charset >= UnicodeText {
		samples = append(samples,
			sample{text: "né\n", essential: true},
			sample{text: "\u0080ÿĀ\u07ff\u0800\n", costly: true},
			sample{text: "日本 \U0001F600\n", costly: true})
	}
	if charset >= NonzeroBytes {
		samples = append(samples, sample{text: string(byteRange(0x80, 0xff))}, sample{text: "\xff"})
	}
	if charset == AnyBytes {
		samples = append(samples, sample{text: "a\x00b\n"})
	}
	for _, c := range printable {
		samples = append(samples, sample{text: string(c)})
	}
	for n := range 24 {
		samples = append(samples, sample{text: g.text(2+n*n/2) + "\n"})
	}
	return samples
}

// text returns random printable ASCII.
func (g generator) text(length int) string {
	text := make([]byte, length)
	for i := range text {
		text[i] = byte(' ' + g.IntN('~'-' '+1))
	}
	return string(text)
}

// boundaryValues are the numbers at which a byte, a decimal digit or a word
// overflows. The largest leave some of the 32-bit range for what a program adds.
var boundaryValues = []int{
	0, 1, -1, 9, 10, -10, 99, 100, 127, 128, -128, -129, 255, 256, 257, -255, -256, 999, 1000,
	32767, 32768, -32769, 65535, 65536, 70000, 1<<24 + 1, 1_000_000_000, -1_000_000_000,
}

func (g generator) numbers() []sample {
	samples := []sample{g.lines(3, 4), g.lines(72, 105), g.lines(0, 0), g.lines(-7, 2), g.lines(5, -3), g.lines(300, 256)}
	for i := range samples {
		samples[i].essential = true
	}
	samples = append(samples, sample{text: "+5\n 12 \r\n\t007\n-0\n" + g.lines().text}, sample{text: "6\n2"})
	for _, n := range boundaryValues {
		samples = append(samples, g.lines(n), g.lines(2, n), g.lines(n, n, n))
	}
	for n := range 128 {
		samples = append(samples, g.lines(n))
	}
	return samples
}

// lines returns the given numbers, then enough small ones for a program that
// reads many, then zeros for one that reads up to a zero.
func (g generator) lines(first ...int) sample {
	var s sample
	var text []byte
	for _, n := range first {
		text = fmt.Appendln(text, n)
		s.costly = s.costly || max(n, -n) > countableNumber
	}
	for range 24 {
		text = fmt.Appendln(text, 1+g.IntN(40))
	}
	s.text = string(text) + strings.Repeat("0\n", 8)
	return s
}

// mixtures suit a program that reads characters between its numbers.
func (g generator) mixtures() []sample {
	var samples []sample
	for range 32 {
		var text []byte
		for range 16 {
			if g.IntN(2) == 0 {
				text = append(text, byte('a'+g.IntN(26)))
			}
			text = fmt.Appendln(text, g.IntN(120))
		}
		samples = append(samples, sample{text: string(text)})
	}
	return samples
}
