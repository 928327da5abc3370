package format_test

import (
	"fmt"
	"strings"
	"testing"

	"esokit/format"
	"esokit/grammar"
)

// BenchmarkFile decodes, parses, formats and checks each language at two
// sizes. Time is linear if both have the same throughput.
func BenchmarkFile(b *testing.B) {
	units := map[grammar.Language]string{
		grammar.BF:        "++++++++[>++++[>++>+++>+++>+<<<<-]>+>+>->>+[<]<-]>>.>---.\n",
		grammar.Pipeslash: "/|||//|||//|||||||//|//|||//||//||||//||||||||//|//|||||/\n",
		grammar.Pipe:      "+++#?[(+#+#:>)~^?]-++++>\n",
		grammar.AsPL:      "[k,+,65]c>++++p-[j,-1]<<[o,x]c\n",
		grammar.Dhstix:    "| |||| |||\n|| ||||| ||  ||| |||||  ||| ||\n",
		grammar.PF:        "^065\n>\n~(^$;>2;):10\n_some text\n",
	}
	for _, lang := range grammar.Languages() {
		if units[lang] == "" { // a respelling with words
			for _, c := range []byte(strings.TrimSpace(units[grammar.BF])) {
				units[lang] += lang.Info().Commands[strings.IndexByte("><+-.,[]", c)].Text + " "
			}
			units[lang] += "\n"
		}
		for _, kib := range []int{200, 2000} {
			text := strings.Repeat(units[lang], kib<<10/len(units[lang]))
			b.Run(fmt.Sprintf("%v/%dKiB", lang, kib), func(b *testing.B) {
				b.SetBytes(int64(len(text)))
				b.ReportAllocs()
				for b.Loop() {
					if _, err := format.File(parse(b, lang, text), standard); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
