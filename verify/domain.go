package verify

import (
	"esokit/grammar"
	"esokit/translate"
	"esokit/verify/internal/search"
)

// domainOf chooses the inputs to generate for two programs.
//
// It asks the translator what each program reads, since that sees through a routine
// that builds a number from bytes. A wrong answer can only make the tests less apt.
func domainOf(a, b Program, opts Options) search.Domain {
	readsA := translate.Reads(a.File, a.Dialect)
	readsB := translate.Reads(b.File, b.Dialect)
	// Only a language with a tape of integers has a command that reads a number.
	aHasNumberCommand := readsA.Numbers && a.File.Language().Info().Memory == grammar.IntegerTape
	return search.Domain{
		Text:              readsA.Bytes || readsA.Characters || readsB.Bytes || readsB.Characters,
		Numbers:           readsA.Numbers || readsB.Numbers,
		Charset:           charsetOf(a, b, opts),
		OnlyBReadsNumbers: readsB.Numbers && !aHasNumberCommand,
	}
}

// charsetOf returns the widest charset that both programs read alike, unless the options
// say otherwise.
func charsetOf(a, b Program, opts Options) search.Charset {
	langA := a.File.Language().Info()
	langB := b.File.Language().Info()
	// pythonf--k, the language with a ring, reads its whole input as a file.
	oneReadsFile := (langA.Memory == grammar.Ring) != (langB.Memory == grammar.Ring)
	sameEndOfInput := a.Dialect.EOF == b.Dialect.EOF && !oneReadsFile
	switch {
	case opts.Unicode:
		return search.UnicodeText
	case opts.ASCII || langA.Bytes != langB.Bytes:
		return search.ASCIIText
	case !langA.Bytes:
		return search.UnicodeText
	case !sameEndOfInput:
		return search.NonzeroBytes
	}
	return search.AnyBytes
}
