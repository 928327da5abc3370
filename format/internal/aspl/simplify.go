package aspl

import (
	"math"
	"slices"
	"strings"

	"esokit/format/internal/deadcode"
	"esokit/format/internal/printer"
	"esokit/grammar"
)

// Simplify cancels commands and drops dead code, until there is no more:
//
//	r+[o,a]c+-r[j,0]c>+  becomes  [o,a]crc
//
// The items keep their indexes, so the jumps keep their targets.
func (p program) Simplify(minify bool) printer.Program {
	return printer.SimplifyFully(p, func(p program) (program, bool) {
		p.items = slices.Clone(p.items)
		p.cancel(minify)
		changed := p.eraseDead(minify)
		return p, changed
	})
}

// An address names a command by its item and, in plain text, its offset there.
type address struct{ item, offset int32 }

// cancel erases neighbouring commands that undo each other, unless a jump lands
// between them. It also erases each [k,x,n] that repeats nothing. It changes p's items.
//
//	+[k,p,0] -><p  becomes  p
func (p program) cancel(minify bool) {
	isTarget := make([]bool, len(p.items)+1)
	for _, item := range p.items {
		if isJump(item) {
			isTarget[item.Block.Target] = true
		}
	}
	var pending []address // the commands that may yet cancel
	texts := make([][]byte, len(p.items))
	off := false
	for i, item := range p.items {
		if isTarget[i] {
			pending = pending[:0]
		}
		switch b := item.Block; {
		case isInert(item):
			off = !minify && printer.OffAfter(b.Text, off)
			if off {
				pending = pending[:0]
			}
		case off:
		case b == nil:
			texts[i] = []byte(item.Plain.Text)
			pending = cancelIn(texts, i, pending)
		case b.Kind == 'k' && (b.Value == 0 || b.Argument == ""):
			p.dropBlock(i)
		default:
			pending = pending[:0]
		}
	}
	p.removeErased(texts)
}

// cancelIn reads the commands of texts[item]. If one undoes the last pending command,
// it erases both. It adds any other to pending, which it returns.
func cancelIn(texts [][]byte, item int, pending []address) []address {
	for offset, c := range texts[item] {
		if !grammar.IsAsPLCommand(c) {
			continue
		}
		if n := len(pending); n > 0 {
			last := &texts[pending[n-1].item][pending[n-1].offset]
			if printer.Undoes(*last, c) {
				*last = printer.Erased
				texts[item][offset] = printer.Erased
				pending = pending[:n-1]
				continue
			}
		}
		pending = append(pending, address{int32(item), int32(offset)})
	}
	return pending
}

// removeErased replaces each plain item whose entry in texts has erased bytes.
func (p program) removeErased(texts [][]byte) {
	isStray := func(c byte) bool { return c > ' ' && !grammar.IsAsPLCommand(c) }
	for i, text := range texts {
		if !slices.Contains(text, printer.Erased) {
			continue
		}
		// An item may start in the middle of a line. The tab stands in for the start of
		// that line, so that RemoveErased does not take it for empty and drop its line end.
		rest := printer.RemoveErased(append([]byte{'\t'}, text...), isStray, ' ')[1:]
		if strings.HasPrefix(rest, "#!") {
			rest = " " + rest // it is stray text, and no "#!" line
		}
		p.items[i] = plainItem(rest)
	}
}

// dropBlock leaves only the ignored text of a command's block. It leaves that as an
// unclosed block, which is printed as a comment, or not at all if it is empty.
func (p program) dropBlock(i int) { p.items[i] = inertItem("[" + p.items[i].Block.Ignored) }

var plainOps = map[byte]deadcode.Op{
	'+': {Kind: deadcode.Add, N: 1},
	'-': {Kind: deadcode.Add, N: -1},
	'>': {Kind: deadcode.Move, N: 1},
	'<': {Kind: deadcode.Move, N: -1},
	'r': {Kind: deadcode.Store},
	's': {Kind: deadcode.Read},
	'i': {Kind: deadcode.Read},
	'p': {Kind: deadcode.Print},
	'c': {Kind: deadcode.Print},
	'h': {Kind: deadcode.Print},
	't': {Kind: deadcode.Print},
	'a': {Kind: deadcode.Opaque},
}

// blockOp takes the block of any command but a jump.
func blockOp(b *grammar.AsPLBlock) deadcode.Op {
	small := b.Value <= math.MaxInt32
	repeatsOnly := func(commands string) bool { return b.Kind == 'k' && strings.Trim(b.Argument, commands) == "" }
	switch {
	case (b.Kind == 'o' || b.Kind == 'l') && small:
		return deadcode.Op{Kind: deadcode.Store, N: int32(b.Value)}
	case b.Kind == 'b', repeatsOnly("<>"):
		return deadcode.Op{Kind: deadcode.UnknownMove}
	case repeatsOnly("pc"):
		return deadcode.Op{Kind: deadcode.Print}
	case repeatsOnly("+-") && small:
		step := strings.Count(b.Argument, "+") - strings.Count(b.Argument, "-")
		if sum := b.Value * int64(step); sum == int64(int32(sum)) {
			return deadcode.Op{Kind: deadcode.Add, N: int32(sum)}
		}
	}
	return deadcode.Op{Kind: deadcode.Opaque}
}

// eraseDead erases dead code from p's items, and reports whether there is any.
func (p program) eraseDead(minify bool) bool {
	tape, addresses := p.operations(minify)
	dead := tape.DeadOps()
	texts := make([][]byte, len(p.items))
	for _, o := range dead {
		for _, at := range addresses[o.From:o.To] {
			plain := p.items[at.item].Plain
			if plain == nil {
				p.dropBlock(int(at.item))
				continue
			}
			if texts[at.item] == nil {
				texts[at.item] = []byte(plain.Text)
			}
			texts[at.item][at.offset] = printer.Erased
		}
	}
	p.removeErased(texts)
	return len(dead) > 0
}

// operations lists the program as operations on a tape, whose From and To are indexes
// of the addresses. It lists none if there are too many to search.
func (p program) operations(minify bool) (tape deadcode.Program, addresses []address) {
	next := p.nextCommands()
	landings := make([]int, len(p.items)+1) // how many jumps land on each item
	for _, item := range p.items {
		if isJump(item) {
			landings[next[item.Block.Target]]++
		}
	}
	off := false
	add := func(o deadcode.Op, item, offset int) {
		o.From = int32(len(addresses))
		o.To = o.From + 1
		o.Fixed = off
		tape.Append(o)
		addresses = append(addresses, address{int32(item), int32(offset)})
	}
	loopEnd := -1
	for i, item := range p.items {
		if len(addresses) > deadcode.MaxOps {
			return deadcode.Program{}, nil
		}
		if landings[i] > 0 {
			loopEnd = p.loopEnd(i, next, landings)
			if loopEnd < 0 {
				tape.Append(deadcode.Op{Kind: deadcode.Label, N: int32(i)})
			} else {
				tape.Append(deadcode.Op{Kind: deadcode.Do})
			}
		}
		switch b := item.Block; {
		case b == nil:
			for offset, c := range []byte(item.Plain.Text) {
				if o, ok := plainOps[c]; ok {
					add(o, i, offset)
				}
			}
		case b.Kind == 0:
			off = !minify && printer.OffAfter(b.Text, off)
		case i == loopEnd:
			add(deadcode.Op{Kind: deadcode.End}, i, 0)
		case b.Kind == 'j':
			add(deadcode.Op{Kind: deadcode.Jump, N: next[b.Target]}, i, 0)
		default:
			add(blockOp(b), i, 0)
		}
	}
	return tape, addresses
}

// nextCommands maps each item to the first at or after it that holds a command, or else
// to the end. A jump counts as landing there, because the layout may drop what
// lies between, and a second run must find the same loops.
func (p program) nextCommands() []int32 {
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

// loopEnd returns the index of the jump that closes a simple loop, or -1 if none opens
// at start. A loop is simple if only that jump lands on start, and its body has no other
// jump or landing.
func (p program) loopEnd(start int, next []int32, landings []int) int {
	if landings[start] != 1 {
		return -1
	}
	for i := start; i < len(p.items); i++ {
		switch item := p.items[i]; {
		case i > start && landings[i] > 0:
			return -1
		case isJump(item) && int(next[item.Block.Target]) == start:
			return i
		case isJump(item):
			return -1
		}
	}
	return -1
}
