package grammar

import "hash/maphash"

// The fields of a tree are exported, so nothing announces an edit. To find one by
// comparing the tree with its source would cost as much as parsing again. So the
// parser hashes the tree, and a tree that still has that hash is taken as unedited.

// A fingerprint identifies a tree and the text from which it was parsed.
type fingerprint struct {
	text string
	hash uint64
}

func fingerprintOf(tree syntaxTree, text string) fingerprint {
	var h hasher
	h.addInt(int(tree.Language()))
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
	sum uint64
	// tooDeep stops the walk of a tree that is nested past the limit, as one with a
	// cycle is.
	tooDeep bool
}

var hashSeed = maphash.MakeSeed()

func (h *hasher) add(value uint64) {
	const odd = 0x9e3779b97f4a7c15 // 2^64 divided by the golden ratio
	product := ((h.sum ^ value) + 1) * odd
	h.sum = product ^ product>>32
}

func (h *hasher) addInt(n int) { h.add(uint64(n)) }

func (h *hasher) addSpan(start, end int32) { h.add(uint64(uint32(start))<<32 | uint64(uint32(end))) }

func (h *hasher) addBool(b bool) {
	if b {
		h.add(1)
	} else {
		h.add(0)
	}
}

func (h *hasher) addText(text string) {
	if text == "" {
		h.add(0)
	} else {
		h.add(maphash.String(hashSeed, text))
	}
}
