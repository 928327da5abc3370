package format

import (
	"encoding/binary"
	"slices"
	"strings"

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

func loadAsPL(f *grammar.File) program {
	p := aspl{items: f.Tree.(*grammar.AsPLTree).Items}
	last := len(p.items) - 1
	switch {
	case last < 0:
	case p.items[last].Plain != nil:
		var text string
		if text, p.newline = strings.CutSuffix(p.items[last].Plain.Text, "\n"); p.newline {
			p.items = append(p.items[:last:last], grammar.AsPLItem{Plain: &grammar.AsPLPlain{Text: text}})
		}
	case p.items[last].Block.Kind == 0: // it may be unclosed
		var text string
		if text, p.newline = strings.CutSuffix(p.items[last].Block.Text, "\n"); p.newline {
			p.items = append(p.items[:last:last], grammar.AsPLItem{Block: &grammar.AsPLBlock{Text: text}})
		}
	}
	p.written = p.items
	return p
}

func (p aspl) layout(opts Options) []byte { return p.finish(p.link(opts)) }
func (p aspl) minify() []byte             { return p.finish(p.link(Options{})) }

// commands needs no linking: the jumps' targets follow the code, as offsets in it.
func (p aspl) commands() []byte {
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
	return b != nil && b.Kind == 0 && trim(strings.TrimSuffix(strings.TrimPrefix(b.Text, "["), "]")) != ""
}

// link prints the program, minified if the width is 0, with its jumps recomputed.
//
// A jump's number depends on the lengths of the jumps before its target. So
// the program is printed again, each time with the places that the last
// printing gave, until they hold. They only grow, so this finds the shortest
// numbers, nearly always in a few rounds. Should it go on, every number is
// padded to one length, which settles them at once.
//
// Comments are aligned only once the numbers hold, because padding that a
// provisional number called for could lengthen the final ones.
func (p aspl) link(opts Options) []byte {
	const patience, widest = 24, len("268435456")
	var columns map[int]*commentColumn
	if opts.Width > 0 && !opts.Reflow && slices.ContainsFunc(p.written, isAsPLComment) {
		columns = commentColumns(p.written, opts.TabWidth)
	}
	w := asplWriter{out: make([]byte, 0, p.size()*9/8), places: make([]int32, len(p.items)+1)}
	assumed := slices.Repeat([]int32{1}, len(w.places))
	var aligned map[int]*commentColumn
	digits := 0
	write := func() {
		w = asplWriter{Options: opts, out: w.out[:0], places: w.places, assumed: assumed, digits: digits, aligned: aligned}
		w.program(p.items)
	}
	for round := 1; ; round++ {
		if len(aligned) > 0 {
			for _, c := range aligned {
				c.column, c.ends = 0, c.ends[:0]
			}
			if write(); full(w.out) {
				return w.out
			}
			for _, c := range aligned {
				if c.column == 0 {
					c.settle()
				}
			}
		}
		write()
		holds := !slices.ContainsFunc(p.items, func(item grammar.AsPLItem) bool {
			return isJump(item) && w.places[item.Block.Target] != assumed[item.Block.Target]
		})
		switch {
		case full(w.out), holds && len(aligned) == len(columns):
			return w.out
		case holds:
			aligned = columns
		}
		assumed, w.places = w.places, assumed
		if round == patience {
			digits = widest
		}
	}
}
