package search

import (
	"strconv"

	"esokit/internal/probe"
)

// A field is a byte of input, or a line that holds a number. A guide varies an
// input one field at a time.
type field struct {
	value  int64
	number bool
}

func numberField(n int64) field { return field{value: n, number: true} }

func byteFields(text []byte) []field {
	var fields []field
	for _, c := range text {
		fields = append(fields, field{value: int64(c)})
	}
	return fields
}

// spell returns the input that some fields stand for.
func spell(fields ...field) []byte {
	var text []byte
	for _, f := range fields {
		if f.number {
			text = append(strconv.AppendInt(text, f.value, 10), '\n')
		} else {
			text = append(text, byte(f.value))
		}
	}
	return text
}

// The fields that seeds are made of.
var (
	seedNumbers = []field{{7, true}, {12, true}, {5, true}, {23, true}, {9, true}, {0, true}, {0, true}}
	seedText    = byteFields([]byte("abcdefghijkl\nmno\n"))
)

// seedsFor returns the inputs that the guides of some programs start from.
func seedsFor(programs []*probe.Program, opts guideOptions) [][]field {
	var seeds [][]field
	for _, p := range programs {
		if opts.text {
			seeds = append(seeds, seed(p, seedText, opts.runSteps))
		}
		// A program that reads text may still take it for numbers.
		seeds = append(seeds, seed(p, seedNumbers, opts.runSteps))
	}
	return seeds
}

// seed returns an input that suits the reads of a program: the next of seedNumbers
// where it reads a number, and else the next field of text. After the last read comes
// the rest of the list that this read drew on, since a program that stops at a wrong
// value reads more after the right one.
func seed(program *probe.Program, text []field, budget int64) []field {
	var input []field
	numbers := seedNumbers
	source := &text
	m := program.New()
	m.Feed(nil, budget)
	for m.Status() == probe.Waiting {
		source = &text
		if m.WantsNumber() {
			source = &numbers
		}
		if len(*source) == 0 {
			break
		}
		next := (*source)[0]
		*source = (*source)[1:]
		input = append(input, next)
		m.Feed(spell(next), budget)
	}
	return append(input, *source...)
}
