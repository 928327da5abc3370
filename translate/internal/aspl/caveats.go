package aspl

import (
	"strings"

	"esokit/grammar"
	"esokit/internal/commented"
	"esokit/internal/diag"
	"esokit/translate/internal/lang"
)

// findCaveats says how the author's interpreter will run a translation otherwise.
func findCaveats(tree grammar.Tree) (caveats []lang.Caveat) {
	if c, ok := tree.(commented.AsPL); ok {
		tree = c.Code
	}
	var reads, jumps bool
	for _, item := range tree.(*grammar.AsPLTree).Items {
		reads = reads || strings.Contains(commandsOf(item), "s")
		jumps = jumps || item.Block != nil && item.Block.Kind == 'j'
	}
	if reads {
		caveats = append(caveats, lang.Caveat{
			Code:    diag.AuthorReadsLines,
			Message: `in the AsPL author's interpreter, each "s" takes a whole line and keeps only its first character`,
			Hint:    lang.LineIOHint,
		})
	}
	if jumps {
		caveats = append(caveats, lang.Caveat{
			Code:        diag.AuthorCountsBytes,
			Message:     "a comment is not ASCII, so on Windows the AsPL author's interpreter counts more characters and jumps wrongly",
			Hint:        "--minify leaves the comments out",
			UnlessASCII: true,
		})
	}
	return caveats
}
