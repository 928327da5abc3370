package aspl

import (
	"math"
	"slices"
	"strings"

	"esokit/format/internal/deadcode"
	"esokit/format/internal/printer"
	"esokit/grammar"
)

// simplify cancels commands and drops dead code, until there is no more:
//
//	r+[o,a]c+-r[j,0]c>+  becomes  [o,a]crc
func (p aspl) Simplify(minify bool) printer.Program {
	return printer.SimplifyFully(p, func(p aspl) (aspl, bool) {
		simpler := p.cancel(minify)
		changed := simpler.eraseDead(minify)
		return simpler, changed
	})
}

// cancel cancels neighbouring commands, unless a jump lands between them,
// and empties the blocks that repeat nothing:
//
//	+[k,p,0] -><p  becomes  p
//
// The items keep their indexes, so the jumps keep their targets.
func (p aspl) cancel(minify bool) aspl {
	landing := make([]bool, len(p.items)+1)
	for _, item := range p.items {
		if isJump(item) {
			landing[item.Block.Target] = true
		}
	}
	type command struct{ item, index int32 }
	var pending []command
	texts := make([][]byte, len(p.items))
	p.items = slices.Clone(p.items)
	off := false
	for i, item := range p.items {
		if landing[i] {
			pending = pending[:0]
		}
		switch b := item.Block; {
		case b != nil && b.Kind == 0:
			off = !minify && printer.OffAfter(b.Text, off)
			if off {
				pending = pending[:0]
			}
		case off:
		case b != nil && b.Kind == 'k' && (b.Value == 0 || b.Argument == ""):
			p.dropBlock(i)
		case b != nil:
			pending = pending[:0]
		default:
			texts[i] = []byte(item.Plain.Text)
			for k, c := range texts[i] {
				if !grammar.IsAsPLCommand(c) {
					continue
				}
				if n := len(pending) - 1; n >= 0 && printer.Undoes(texts[pending[n].item][pending[n].index], c) {
					texts[pending[n].item][pending[n].index], texts[i][k], pending = printer.Erased, printer.Erased, pending[:n]
				} else {
					pending = append(pending, command{int32(i), int32(k)})
				}
			}
		}
	}
	p.removeErased(texts)
	return p
}

// removeErased replaces each plain item whose text has bytes that are marked.
func (p aspl) removeErased(texts [][]byte) {
	for i, text := range texts {
		if slices.Contains(text, printer.Erased) {
			// An item may start within a line, whose end must then survive.
			rest := printer.RemoveErased(append([]byte{'\t'}, text...), func(c byte) bool { return c > ' ' && !grammar.IsAsPLCommand(c) }, ' ')[1:]
			if strings.HasPrefix(rest, "#!") {
				rest = " " + rest // it is stray text, and no "#!" line
			}
			p.items[i] = grammar.AsPLItem{Plain: &grammar.AsPLPlain{Text: rest}}
		}
	}
}

// dropBlock leaves only a block's comment. An unclosed block is printed as a
// comment, or not at all if it is empty.
func (p aspl) dropBlock(i int) {
	p.items[i] = grammar.AsPLItem{Block: &grammar.AsPLBlock{Text: "[" + p.items[i].Block.Ignored}}
}

var asplOps = map[byte]deadcode.Op{
	'+': {Kind: deadcode.OpAdd, N: 1}, '-': {Kind: deadcode.OpAdd, N: -1}, '>': {Kind: deadcode.OpMove, N: 1}, '<': {Kind: deadcode.OpMove, N: -1},
	'r': {Kind: deadcode.OpSet}, 's': {Kind: deadcode.OpRead}, 'i': {Kind: deadcode.OpRead}, 'p': {Kind: deadcode.OpPrint}, 'c': {Kind: deadcode.OpPrint},
	'a': {Kind: deadcode.OpOpaque}, 'h': {Kind: deadcode.OpPrint}, 't': {Kind: deadcode.OpPrint},
}

// asplBlockOp takes the block of any command but a jump.
func asplBlockOp(b *grammar.AsPLBlock) deadcode.Op {
	small := b.Value <= math.MaxInt32
	switch only := func(commands string) bool { return b.Kind == 'k' && strings.Trim(b.Argument, commands) == "" }; {
	case (b.Kind == 'o' || b.Kind == 'l') && small:
		return deadcode.Op{Kind: deadcode.OpSet, N: int32(b.Value)}
	case b.Kind == 'b', b.Kind == 'k' && only("<>"):
		return deadcode.Op{Kind: deadcode.OpStray}
	case only("pc"):
		return deadcode.Op{Kind: deadcode.OpPrint}
	case only("+-") && small:
		if n := b.Value * int64(2*strings.Count(b.Argument, "+")-len(b.Argument)); n == int64(int32(n)) {
			return deadcode.Op{Kind: deadcode.OpAdd, N: int32(n)}
		}
	}
	return deadcode.Op{Kind: deadcode.OpOpaque}
}

// eraseDead erases dead code from items that the program owns, and reports
// whether there is any.
func (p aspl) eraseDead(minify bool) bool {
	next, landings := p.nextCommands(), make([]int, len(p.items)+1)
	for _, item := range p.items {
		if isJump(item) {
			landings[next[item.Block.Target]]++
		}
	}
	// An operation's place is its index in places.
	type place struct{ item, index int32 }
	var (
		places []place
		tape   deadcode.TapeProgram
		off    bool
	)
	add := func(o deadcode.Op, item, index int) {
		o.From, o.To, o.Fixed = int32(len(places)), int32(len(places)+1), off
		places = append(places, place{int32(item), int32(index)})
		tape.Add(o)
	}
	loopEnd := -1
	for i, item := range p.items {
		if len(places) > deadcode.MaxOps {
			return false
		}
		if landings[i] > 0 {
			loopEnd = p.loopEnd(i, next, landings)
			if loopEnd < 0 {
				tape.Add(deadcode.Op{Kind: deadcode.OpLabel, N: int32(i)})
			} else {
				tape.Add(deadcode.Op{Kind: deadcode.OpDo})
			}
		}
		switch b := item.Block; {
		case b == nil:
			for k, c := range []byte(item.Plain.Text) {
				if o, ok := asplOps[c]; ok {
					add(o, i, k)
				}
			}
		case b.Kind == 0:
			off = !minify && printer.OffAfter(b.Text, off)
		case i == loopEnd:
			add(deadcode.Op{Kind: deadcode.OpEnd}, i, 0)
		case b.Kind == 'j':
			add(deadcode.Op{Kind: deadcode.OpJump, N: next[b.Target]}, i, 0)
		default:
			add(asplBlockOp(b), i, 0)
		}
	}
	dead, texts := tape.DeadOps(), make([][]byte, len(p.items))
	for _, o := range dead {
		for _, at := range places[o.From:o.To] {
			if plain := p.items[at.item].Plain; plain == nil {
				p.dropBlock(int(at.item))
			} else {
				if texts[at.item] == nil {
					texts[at.item] = []byte(plain.Text)
				}
				texts[at.item][at.index] = printer.Erased
			}
		}
	}
	p.removeErased(texts)
	return len(dead) > 0
}

// nextCommands returns for each item the first from it on that holds a command, or
// else the end. A jump counts as landing there, because the layout may drop what
// lies between, and a second run must find the same loops.
func (p aspl) nextCommands() []int32 {
	next := make([]int32, len(p.items)+1)
	next[len(p.items)] = int32(len(p.items))
	for i, item := range slices.Backward(p.items) {
		next[i] = next[i+1]
		if holdsCommand(item) {
			next[i] = int32(i)
		}
	}
	return next
}

func holdsCommand(item grammar.AsPLItem) bool {
	if item.Block != nil {
		return item.Block.Kind != 0
	}
	return slices.ContainsFunc([]byte(item.Plain.Text), grammar.IsAsPLCommand)
}

// loopEnd returns the jump that closes a plain loop from an item: the only one
// that lands there, with no other jump or landing between. Otherwise it returns -1.
func (p aspl) loopEnd(start int, next []int32, landings []int) int {
	for i := start; i < len(p.items) && landings[start] == 1 && (i == start || landings[i] == 0); i++ {
		if isJump(p.items[i]) {
			if int(next[p.items[i].Block.Target]) == start {
				return i
			}
			break
		}
	}
	return -1
}
