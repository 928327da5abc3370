package dhstix

import (
	"math"

	"esokit/grammar"
	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
)

const dhstixGroupSize = 5

// A dhstixWriter stops at the first thing that dhstix cannot do.
type dhstixWriter struct {
	lang.Speller
	looping bool
	// free is the first cell that the program does not use, and at is the
	// pointer. They hold only while placed.
	free, at int64
	placed   bool
	blocked  *lang.Obstacle
}

func writeDhstix(p *hub.Program, w lang.WriteOptions) (*lang.Draft, error) {
	from, codec := hub.PrepareFor(p, hub.OfCharacters, w.Unicode)
	if n := from.First(hub.ReadByte, hub.ReadChar, hub.Paste); n != nil {
		return nil, &lang.Obstacle{Pos: n.Pos, What: "reads only numbers"}
	}
	d := dhstixWriter{free: from.Span.Hi + 1}
	d.Twice(w.Marker, func() {
		d.at, d.placed = 0, from.Span.Bounded() && from.First(hub.Left) == nil
		d.body(from.Body)
	})
	if n := from.First(hub.WriteByte); n != nil && (codec || from.Broken()) {
		d.stop(n, "prints whole characters, and these bytes are not ASCII")
	}
	if n := from.Find(hub.MayGrowTape); n != nil && !from.Floored {
		d.stop(n, "has a tape that ends on the left, and this may go past it")
	}
	if d.blocked != nil {
		return nil, d.blocked
	}
	text, err := d.Result()
	if err != nil {
		return nil, &lang.Obstacle{Pos: -1, What: "needs too many commands for these constants"}
	}
	return &lang.Draft{Tree: &grammar.DhstixTree{Text: text}, From: from}, nil
}

func (d *dhstixWriter) stop(n *hub.Node, what string) {
	if d.blocked == nil {
		d.blocked = &lang.Obstacle{Pos: n.Pos, What: what}
	}
}

func (d *dhstixWriter) group(code grammar.DhstixCode) { d.Put(string(code.Append(nil))) }

func (d *dhstixWriter) run(n int64, up, down grammar.DhstixCode) {
	d.Signed(n, string(up.Append(nil)), string(down.Append(nil)))
}

func (d *dhstixWriter) move(n int64) {
	d.run(n, grammar.DhstixRight, grammar.DhstixLeft)
	d.at += n
}

// add multiplies in a free cell, where that saves half.
func (d *dhstixWriter) add(n int64) {
	const most = 16 // in one round
	size, away := hub.Abs(n), d.free-d.at
	each := min(int64(math.Sqrt(float64(size))), most)
	if !d.placed || d.looping || size < 32 || 2*(size/each+2*each+4*away) > size {
		d.run(n, grammar.DhstixAdd, grammar.DhstixSubtract)
		return
	}
	d.move(away)
	d.free++
	d.add(size / each)
	d.free--
	d.loop(nil, func() {
		d.add(-1)
		d.move(-away)
		d.add(n / size * each)
		d.move(away)
	})
	d.move(-away)
	d.add(n % each)
}

func (d *dhstixWriter) loop(n *hub.Node, body func()) {
	if d.looping {
		d.stop(n, "cannot nest loops")
		return
	}
	start := d.at
	d.looping = true
	d.group(grammar.DhstixLoopMark)
	body()
	d.group(grammar.DhstixLoopMark)
	d.looping, d.placed = false, d.placed && d.at == start
}

func (d *dhstixWriter) body(nodes []hub.Node) {
	block := d.Marker.Block()
	defer func() { d.Marker.End(d.Size/dhstixGroupSize, block) }()
	for i := 0; i < len(nodes) && d.blocked == nil; i++ {
		d.Marker.Start(d.Size/dhstixGroupSize, &nodes[i])
		switch n := &nodes[i]; {
		case n.Kind == hub.Move:
			d.move(n.N)
		case n.Kind == hub.Left:
			d.move(-n.N)
		case n.Wraps && n.Kind == hub.Add:
			d.stop(n, "has no cells that wrap, as this one may")
		case n.Kind == hub.Add:
			d.add(n.N)
		case n.Kind == hub.Set:
			d.set(n)
		case n.Kind.IsLoop():
			d.while(n)
		case n.Kind == hub.ReadNumber:
			d.group(grammar.DhstixRead)
		case n.Kind == hub.WriteNumber:
			d.group(grammar.DhstixPrintNumber)
		case n.Kind == hub.WriteChar, n.Kind == hub.WriteByte && n.In.Hi <= 0xff:
			d.group(grammar.DhstixPrintChar)
		case n.Kind.OnStack():
			d.stop(n, "has no stacks")
		default:
			d.stop(n, "cannot branch")
		}
	}
}

// set counts a cell down to 0 first, unless it knows what is there.
func (d *dhstixWriter) set(n *hub.Node) {
	switch delta := hub.Only(n.N).Plus(hub.Only(-n.In.Lo)); {
	case n.In.Exact() && delta.Exact():
		d.add(delta.Lo)
	case n.In.Lo < 0:
		d.stop(n, "cannot clear a cell that may be negative")
	default:
		d.add(1)
		d.loop(n, func() { d.add(-1) })
		d.add(n.N)
	}
}

// while has only a loop that runs at least once. A count loop is made to run
// once more, and that round is then undone.
func (d *dhstixWriter) while(n *hub.Node) {
	body := func() { d.body(n.Body) }
	if n.Kind == hub.DoWhile || !n.In.Has(0) {
		d.loop(n, body)
		return
	}
	terms, ok := n.Terms()
	if !ok {
		d.stop(n, "has no loop that may run no times")
		return
	}
	d.add(1)
	d.loop(n, body)
	var at int64
	for _, t := range terms {
		d.move(t.Offset - at)
		d.add(-t.N)
		at = t.Offset
	}
	d.move(-at)
}
