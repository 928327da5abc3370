package testkit

import (
	"testing"

	"esokit/grammar"
)

// Parse parses a program that must be valid. Its file is named "test".
func Parse(t testing.TB, lang grammar.Language, text string) *grammar.File {
	t.Helper()
	f, err := grammar.ParseString(lang, "test", text)
	if err != nil {
		t.Fatalf("%v in this %v:\n%.2000q", err, lang, text)
	}
	return f
}
