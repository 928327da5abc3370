package pipe

import (
	"bytes"
	"unicode/utf8"

	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
	"esokit/translate/internal/textgen"
)

// writeConstant writes a program that only prints output.
func writeConstant(output []byte, opts lang.WriteOptions) (*lang.Draft, error) {
	nul := bytes.IndexByte(output, 0)
	if opts.Exact && nul >= 0 && utf8.Valid(output[:nul]) {
		return nil, &lang.Obstacle{Pos: int32(nul), What: "prints nothing for NUL"}
	}
	text, from, err := lang.Characters(output, opts.Exact)
	if err != nil {
		return nil, err
	}
	if nul >= 0 {
		from.Assume(hub.Condition{Kind: hub.NoNULWritten, Pos: -1, Broken: true})
	}
	pieces, err := lang.CodePieces(textgen.Pipe(text, opts.Effort()))
	return &lang.Draft{Tree: treeOf(pieces), From: from}, err
}
