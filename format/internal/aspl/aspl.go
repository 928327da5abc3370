package aspl

import (
	"encoding/binary"
	"strings"

	"esokit/format/internal/printer"
	"esokit/grammar"
	"esokit/internal/limit"
)

type aspl struct {
	items []grammar.AsPLItem
	// written is the items before any simplifying, which gives the comments' columns.
	written []grammar.AsPLItem
	// newline says that the file ends with one, which the items leave out.
	// The author's interpreter complains of it, so it is never added; but hooks
	// add it, so it is never removed.
	newline bool
}

func Load(f *grammar.File) printer.Program {
	p := aspl{items: f.Tree.(*grammar.AsPLTree).Items}
	last := len(p.items) - 1
	switch {
	case last < 0:
	case p.items[last].Plain != nil:
		var text string
		text, p.newline = strings.CutSuffix(p.items[last].Plain.Text, "\n")
		if p.newline {
			p.items = append(p.items[:last:last], grammar.AsPLItem{Plain: &grammar.AsPLPlain{Text: text}})
		}
	case p.items[last].Block.Kind == 0: // it may be unclosed
		var text string
		text, p.newline = strings.CutSuffix(p.items[last].Block.Text, "\n")
		if p.newline {
			p.items = append(p.items[:last:last], grammar.AsPLItem{Block: &grammar.AsPLBlock{Text: text}})
		}
	}
	p.written = p.items
	return p
}

// layout prints the program. Where a line wraps depends on the lengths of its jumps,
// and the breaks move the targets, so the numbers may be longer than the finished
// lines need. A second run would shorten them, so that run is made here.
func (p aspl) Layout(opts printer.Options) []byte {
	for pass := 1; ; pass++ {
		out, shortest := p.link(opts)
		out = p.finish(out)
		if shortest || printer.Full(out) || pass == printer.MaxPasses {
			return out
		}
		printed, err := grammar.ParseNamed(grammar.AsPL, &grammar.Source{Text: string(out)})
		if err != nil {
			return out
		}
		p = Load(printed).(aspl)
	}
}

func (p aspl) Minify() []byte {
	out, _ := p.link(printer.Options{})
	return p.finish(out)
}

// commands needs no linking: the jumps' targets follow the code, as offsets in it.
func (p aspl) Commands() []byte {
	code, places := make([]byte, 0, p.size()), make([]uint32, len(p.items)+1)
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
			code, targets = append(code, "[j]"...), append(targets, b.Target)
		case b.Kind != 0:
			code = appendBlock(code, b)
		}
		places[i+1] = uint32(len(code))
	}
	code = append(code, 0)
	for _, target := range targets {
		code = binary.LittleEndian.AppendUint32(code, places[target])
	}
	return code
}

// size returns the length of the items as they were written.
func (p aspl) size() (n int) {
	for _, item := range p.items {
		if item.Block != nil {
			n += len(item.Block.Text)
		} else {
			n += len(item.Plain.Text)
		}
	}
	return min(n, limit.Output)
}

func (p aspl) finish(out []byte) []byte {
	if p.newline && len(out) > 0 {
		return append(out, '\n')
	}
	return out
}

func isJump(item grammar.AsPLItem) bool { return item.Block != nil && item.Block.Kind == 'j' }

// isAsPLComment leaves out the blocks that hold only white space.
func isAsPLComment(item grammar.AsPLItem) bool {
	b := item.Block
	return b != nil && b.Kind == 0 && printer.Trim(strings.TrimSuffix(strings.TrimPrefix(b.Text, "["), "]")) != ""
}
