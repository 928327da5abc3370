// Package aspl prints AsPL.
//
// The author's interpreter complains of white space outside blocks, so line breaks,
// padding and comments all go inside blocks. A jump counts the characters of the
// file, so its number is worked out afresh for every layout.
//
// It may use grammar, internal/commented, internal/limit and the packages that
// format's printers share.
package aspl

import (
	"encoding/binary"
	"slices"
	"strings"

	"esokit/format/internal/printer"
	"esokit/grammar"
	"esokit/internal/limit"
)

type program struct {
	items []grammar.AsPLItem
	// written holds the items before any simplifying. The comments' columns come from it.
	written []grammar.AsPLItem
	// finalNewline says that the file ends with a newline, which the items leave
	// out. The author's interpreter complains of it, so it is never added; but
	// hooks add it, so it is never removed.
	finalNewline bool
}

// Load takes a normalized file in AsPL.
func Load(f *grammar.File) printer.Program { return load(f) }

func load(f *grammar.File) program {
	items, found := cutFinalNewline(f.Tree.(*grammar.AsPLTree).Items)
	return program{items: items, written: items, finalNewline: found}
}

func cutFinalNewline(items []grammar.AsPLItem) (rest []grammar.AsPLItem, found bool) {
	if len(items) == 0 {
		return items, false
	}
	last := items[len(items)-1]
	text, found := strings.CutSuffix(textOf(last), "\n")
	switch {
	case found && last.Plain != nil:
		last = plainItem(text)
	case found && isUnclosed(last):
		last = inertItem(text)
	default:
		return items, false
	}
	return append(slices.Clip(items[:len(items)-1]), last), true
}

// Layout prints the program. Long numbers in jumps can make a line wrap, and each new
// line break moves the targets. So the numbers may end up longer than the finished lines
// need. Formatting the result would then change it, so Layout does that itself.
func (p program) Layout(opts printer.Options) []byte {
	for layouts := 1; ; layouts++ {
		out, shortest := p.link(opts)
		out = p.restoreFinalNewline(out)
		if shortest || printer.TooLarge(out) || layouts == printer.MaxLayouts {
			return out
		}
		printed, err := grammar.ParseNamed(grammar.AsPL, &grammar.Source{Text: string(out)})
		if err != nil {
			return out
		}
		p = load(printed)
	}
}

func (p program) Minify() []byte {
	out, _ := p.link(printer.Options{})
	return p.restoreFinalNewline(out)
}

func (p program) restoreFinalNewline(out []byte) []byte {
	if p.finalNewline && len(out) > 0 {
		return append(out, '\n')
	}
	return out
}

// Commands needs no linking. It prints each jump as "[j]", and lists their targets
// after the code, as offsets in it.
func (p program) Commands() []byte {
	code := make([]byte, 0, p.size())
	starts := make([]uint32, len(p.items)+1)
	var targets []int
	for i, item := range p.items {
		switch b := item.Block; {
		case b == nil:
			for _, c := range []byte(item.Plain.Text) {
				if grammar.IsAsPLCommand(c) {
					code = append(code, c)
				}
			}
		case b.Kind == 'j':
			code = append(code, "[j]"...)
			targets = append(targets, b.Target)
		case b.Kind != 0:
			code = appendBlock(code, b)
		}
		starts[i+1] = uint32(len(code))
	}
	code = append(code, 0)
	for _, target := range targets {
		code = binary.LittleEndian.AppendUint32(code, starts[target])
	}
	return code
}

// size returns the length of the items as they were written, to size a buffer.
func (p program) size() (n int) {
	for _, item := range p.items {
		n += len(textOf(item))
	}
	return min(n, limit.Output)
}
