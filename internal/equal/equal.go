// Package equal tells whether two programs have the same commands, without
// analysing or running them. Packages translate and verify both need that, and
// neither may export it.
//
// It may use format and grammar.
package equal

import (
	"bytes"

	"esokit/format"
	"esokit/grammar"
)

// Commands reports whether two programs have the very same commands. It is false for
// pythonf--k, where one name of an import may stand for two files.
func Commands(a, b *grammar.File) bool {
	x, isBF := a.Tree.(*grammar.BFTree)
	y, alsoBF := b.Tree.(*grammar.BFTree)
	if isBF && alsoBF {
		return x.Commands() == y.Commands()
	}
	_, isPF := a.Tree.(*grammar.PFTree)
	if isPF || a.Language() != b.Language() {
		return false
	}
	first, errA := format.Tree(a.Tree, format.Options{Minify: true})
	second, errB := format.Tree(b.Tree, format.Options{Minify: true})
	return errA == nil && errB == nil && bytes.Equal(first, second)
}
