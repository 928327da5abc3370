package format_test

import (
	"fmt"
	"strings"
	"testing"

	"esokit/format"
	"esokit/grammar"
)

// BenchmarkDense parses, formats and checks files that are all code. This file
// uses no other, so that it can be copied into an older checkout to compare.
func BenchmarkDense(b *testing.B) {
	repeat := func(unit string) func(int) string { return func(int) string { return unit } }
	dhstix := strings.NewReplacer(">", "|  ||", "<", "||  |", "+", "| |||", "-", "||| |", "*", "|| ||").Replace
	for _, kind := range []struct {
		name string
		lang grammar.Language
		next func(length int) string
	}{
		{"jumps", grammar.AsPL, func(length int) string { return fmt.Sprintf(">+<-[j,%d]", length-1) }},
		{"blocks", grammar.AsPL, repeat("[k,+,65]c[o,x]>[b,500]")},
		{"lines", grammar.AsPL, repeat(">+p[\n]")},
		{"runs", grammar.AsPL, repeat(strings.Repeat("+", 150) + strings.Repeat(">", 40))},
		{"loops", grammar.Dhstix, repeat(dhstix("+*>+<-*"))},
		{"lines", grammar.Dhstix, repeat(dhstix("+>\n"))},
		{"runs", grammar.Dhstix, repeat(dhstix(strings.Repeat("+", 150) + ">"))},
		{"loops", grammar.PF, repeat("~(^65;>):10\n")},
		{"lines", grammar.PF, repeat("^72\n>01\n_hi\n<2\n")},
		{"runs", grammar.PF, repeat("~(" + strings.Repeat("^65;>2;", 50) + ">):3\n")},
	} {
		for _, kib := range []int{8, 3000} {
			b.Run(fmt.Sprintf("%v/%s/%dKiB", kind.lang, kind.name, kib), func(b *testing.B) {
				var text strings.Builder
				for text.Len() < kib<<10 {
					text.WriteString(kind.next(text.Len()))
				}
				b.SetBytes(int64(text.Len()))
				for b.Loop() {
					f, err := grammar.ParseString(kind.lang, "dense", text.String())
					if err == nil {
						_, err = format.File(f, format.Options{})
					}
					if err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
