package interp_test

import (
	"strings"
	"testing"

	"esokit/grammar"
	"esokit/internal/testkit"
	"esokit/interp"
)

// loops are programs that run long and print next to nothing.
var loops = []struct {
	name    string
	lang    grammar.Language
	program string
}{
	{"pipe-stacks", grammar.Pipe, "*[(*[(*[^+++~#~^=:?])^:?])^:?]"},
	{"pipe-subtract", grammar.Pipe, "(*-%[~#^%[~#^%[#([#:~=?!]~^^:)?]#~^#([#:~=?!]~^^:)?]#~^#([#:~=?!]~^^:)?])"},
	{"aspl", grammar.AsPL, "[k,+,2000]>[k,+,2000]>+<-[j,20]<-[j,9]>>p"},
	{"dhstix", grammar.Dhstix, testkit.Dhstix(strings.Repeat("+", 2000) + "|>" + strings.Repeat("+", 2000) + "<-|>|>+>-<<-|>p")},
}

func BenchmarkLoop(b *testing.B) {
	expand := strings.NewReplacer("*", strings.Repeat("#", 200), "%", strings.Repeat("+", 100))
	for _, loop := range loops {
		b.Run(loop.name, func(b *testing.B) { benchmark(b, parse(b, loop.lang, expand.Replace(loop.program))) })
	}
}

// Verification makes thousands of machines for small programs.
func BenchmarkSmallProgram(b *testing.B) {
	for lang, program := range map[grammar.Language]string{
		grammar.BF: "++[>+<-]>.", grammar.Pipe: "++#(~^>)", grammar.AsPL: "++p-[j,1]", grammar.PF: "^65\n.",
	} {
		b.Run(lang.String(), func(b *testing.B) { benchmark(b, parse(b, lang, program)) })
	}
}

func benchmark(b *testing.B, f *grammar.File) {
	b.ReportAllocs()
	for b.Loop() {
		if err := interp.Run(b.Context(), f, interp.Options{}); err != nil {
			b.Fatal(err)
		}
	}
}
