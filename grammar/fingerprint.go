package grammar

import (
	"hash/maphash"
	"math/bits"
	"strings"
)

// The fields of a tree are exported, so nothing announces an edit. To find one by
// comparing the tree with its source would cost as much as parsing again. So the
// parser hashes the tree, and a tree that still has that hash is taken as unedited.

// A fingerprint identifies a tree and the text from which it was parsed.
type fingerprint struct {
	text string
	hash uint64
}

func fingerprintOf(tree syntaxTree, text string) fingerprint {
	h := hasher{source: text}
	h.add(uint64(tree.Language()), 0)
	tree.hash(&h)
	return fingerprint{text, h.sum}
}

// unedited returns the file's tree if it is the one that parsing the source gives.
// It does not look at imported files.
func (f *File) unedited() (syntaxTree, bool) {
	tree, ok := asSyntaxTree(f.Tree)
	if !ok || f.Source == nil {
		return nil, false
	}
	parsed := f.parsed
	if parsed.hash == 0 || parsed.text != f.Text {
		// The user has put this source and this tree together. They may still match.
		again, err := ParseNamed(tree.Language(), f.Source)
		if err != nil {
			return nil, false
		}
		parsed = again.parsed
	}
	return tree, fingerprintOf(tree, f.Text) == parsed
}

// A hasher hashes a sequence of values. Its sums hold only within one process.
type hasher struct {
	source string // the text of the tree's file
	sum    uint64
	// tooDeep stops the walk of a tree that is nested past the limit, as one with a
	// cycle is.
	tooDeep bool
}

var hashSeed = maphash.MakeSeed()

// add adds two values, which takes no longer than adding one.
func (h *hasher) add(a, b uint64) { h.sum = mix(h.sum^a, b) }

// mix hashes two values into one.
func mix(a, b uint64) uint64 {
	// The constants are the first bits of the fractions of pi and of the golden ratio.
	high, low := bits.Mul64(a^0x243f6a8885a308d3, b^0x9e3779b97f4a7c15)
	return high ^ low
}

// textAt returns a value for a text and its offset. Nearly always the source has that
// text at that offset. The span then identifies the text, which need not be hashed.
func (h *hasher) textAt(offset int, text string) uint64 {
	if 0 <= offset && offset <= len(h.source) && strings.HasPrefix(h.source[offset:], text) {
		return spanBits(int32(offset), int32(offset+len(text)))
	}
	return textBits(text) + uint64(offset)
}

// textBits, spanBits and flagBits turn fields into values to add.

func textBits(text string) uint64 {
	if text == "" {
		return 1 << 63 // which no span in a source gives
	}
	return maphash.String(hashSeed, text)
}

func spanBits(start, end int32) uint64 { return uint64(uint32(start))<<32 | uint64(uint32(end)) }

func flagBits(flags ...bool) (value uint64) {
	for _, flag := range flags {
		value <<= 1
		if flag {
			value |= 1
		}
	}
	return value
}
