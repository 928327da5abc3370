package translate

import (
	"strings"

	"esokit/grammar"
	"esokit/internal/diag"
)

// A caveat is a way in which the interpreter of the target's author will run a
// translation otherwise than esokit does. It is no condition, since the translation is
// right by the language's description.
type caveat struct {
	code, message, hint string
	// unlessASCII says that it does not hold if the translation's text is all ASCII.
	unlessASCII bool
}

const lineIOHint = "esotr run does that only with --line-io"

func asplCaveats(tree grammar.Tree) (caveats []caveat) {
	var reads, jumps bool
	for _, item := range tree.(*grammar.AsPLTree).Items {
		reads = reads || strings.Contains(commandsOf(item), "s")
		jumps = jumps || item.Block != nil && item.Block.Kind == 'j'
	}
	if reads {
		caveats = append(caveats, caveat{
			code:    diag.AuthorReadsLines,
			message: `in the AsPL author's interpreter, each "s" takes a whole line and keeps only its first character`,
			hint:    lineIOHint,
		})
	}
	if jumps {
		caveats = append(caveats, caveat{
			code:        diag.AuthorCountsBytes,
			message:     "a comment is not ASCII, so on Windows the AsPL author's interpreter counts more characters and jumps wrongly",
			hint:        "--minify leaves the comments out",
			unlessASCII: true,
		})
	}
	return caveats
}

func dhstixCaveats(tree grammar.Tree) []caveat {
	for g := range tree.(*grammar.DhstixTree).Groups() {
		if g.Code == grammar.DhstixPrintChar {
			return []caveat{{code: diag.AuthorPrintsLines, message: "the dhstix author's interpreter ends each printed character with a newline", hint: lineIOHint}}
		}
	}
	return nil
}
