package esotr

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/pflag"

	"esokit/grammar"
	"esokit/internal/cli/flagvalue"
)

// A source is what --from names: a language, or plain text.
type source struct {
	lang grammar.Language
	text bool
}

func (s *source) flag() pflag.Value { return languageOrWord{&s.lang, "text", &s.text} }

// A target is what --to names: a language, or C.
type target struct {
	lang grammar.Language
	c    bool
}

func (t *target) flag() pflag.Value { return languageOrWord{&t.lang, "c", &t.c} }

func (t target) String() string { return t.flag().String() }

func (t target) isSet() bool { return t != target{} }

// extension returns the extension for a file in the target.
func (t target) extension() string {
	if t.c {
		return ".c"
	}
	return t.lang.Extensions()[0]
}

// targetForFile returns the target that a file's extension stands for, if any.
func targetForFile(path string) target {
	lang, _ := grammar.ForFile(path)
	return target{lang: lang, c: strings.EqualFold(filepath.Ext(path), ".c")}
}

// A languageOrWord is a flag that takes the name of a language, or one other word.
type languageOrWord struct {
	lang   *grammar.Language
	word   string
	isWord *bool
}

func (v languageOrWord) Type() string {
	return strings.Join(append(flagvalue.LanguageNames(), v.word), "|")
}

func (v languageOrWord) String() string {
	if *v.isWord {
		return v.word
	}
	return flagvalue.Language(v.lang).String()
}

func (v languageOrWord) Set(name string) error {
	*v.lang = 0
	*v.isWord = strings.EqualFold(name, v.word)
	if *v.isWord {
		return nil
	}
	if err := flagvalue.Language(v.lang).Set(name); err != nil {
		return fmt.Errorf("%w, or %s", err, v.word)
	}
	return nil
}
