package dhstix

import (
	"math"

	"esokit/grammar"
	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
)

// A speller writes the groups for nodes, up to the first that dhstix cannot express.
//
// The pictures have one character for a group: "i" reads, "p" prints, and "|" starts
// or ends a loop, which is tested at its end.
type speller struct {
	lang.Speller
	inLoop bool
	// tracked says that the pointer's place is known, and so that at and free hold.
	tracked  bool
	at       int64 // the pointer
	free     int64 // the first cell that is not in use
	obstacle error
}

func (s *speller) stop(n *hub.Node, what string) {
	if s.obstacle == nil {
		s.obstacle = obstacleAt(n, what)
	}
}

func (s *speller) body(nodes []hub.Node) {
	block := s.Marker.Block()
	for i := 0; i < len(nodes) && s.obstacle == nil; i++ {
		s.Marker.Start(s.Size/groupSize, &nodes[i])
		s.node(&nodes[i])
	}
	s.Marker.End(s.Size/groupSize, block)
}

func (s *speller) node(n *hub.Node) {
	switch {
	case n.Kind == hub.Move:
		s.move(n.N)
	case n.Kind == hub.Left:
		s.move(-n.N)
	case n.Kind == hub.Add && n.Wraps:
		s.stop(n, "has no cells that wrap, as this one may")
	case n.Kind == hub.Add:
		s.add(n.N)
	case n.Kind == hub.Set:
		s.set(n)
	case n.Kind.IsLoop():
		s.while(n)
	case n.Kind == hub.ReadNumber:
		s.Put(spelling(grammar.DhstixRead))
	case n.Kind == hub.WriteNumber:
		s.Put(spelling(grammar.DhstixPrintNumber))
	case n.Kind == hub.WriteChar, n.Kind == hub.WriteByte && n.In.Hi <= 0xff:
		s.Put(spelling(grammar.DhstixPrintChar))
	case n.Kind.OnStack():
		s.stop(n, "has no stacks")
	default:
		s.stop(n, "cannot branch")
	}
}

func (s *speller) move(n int64) {
	s.Signed(n, spelling(grammar.DhstixRight), spelling(grammar.DhstixLeft))
	s.at += n
}

// add writes an addition. If that halves the code, it is a multiplication, whose
// counter is the first free cell.
//
//	Add 200   =>   >++++++++++++++|-<++++++++++++++>|<++++
func (s *speller) add(n int64) {
	size, toCounter := hub.Abs(n), s.free-s.at
	each, shorter := addedPerRound(size, toCounter)
	if !shorter || !s.tracked || s.inLoop {
		s.Signed(n, spelling(grammar.DhstixAdd), spelling(grammar.DhstixSubtract))
		return
	}
	s.move(toCounter)
	s.free++ // the count may be a multiplication too
	s.add(size / each)
	s.free--
	s.loop(func() {
		s.add(-1)
		s.move(-toCounter)
		s.add(n / size * each)
		s.move(toCounter)
	})
	s.move(-toCounter)
	s.add(n % each)
}

// addedPerRound returns what each round of a multiplication adds, and whether that
// loop takes at most half the groups of a plain run.
func addedPerRound(size, toCounter int64) (each int64, shorter bool) {
	const minSize, maxEach = 32, 16
	if size < minSize {
		return 0, false
	}
	each = min(int64(math.Sqrt(float64(size))), maxEach)
	length := size/each + 2*each + 4*toCounter // the count, a round and the remainder, and four trips
	return each, 2*length <= size
}

// loop writes a loop. s must not be in one already.
func (s *speller) loop(body func()) {
	start := s.at
	s.inLoop = true
	s.Put(spelling(grammar.DhstixLoopMark))
	body()
	s.Put(spelling(grammar.DhstixLoopMark))
	s.inLoop = false
	if s.at != start {
		s.tracked = false
	}
}

// loopFor writes a loop for a node that may stand in another.
func (s *speller) loopFor(n *hub.Node, body func()) {
	if s.inLoop {
		s.stop(n, "cannot nest loops")
		return
	}
	s.loop(body)
}

// set adds the difference if the cell's value is known. Otherwise it first counts
// the cell down to 0, from one more, because a loop runs at least once.
//
//	Set 2, in 0..   =>   +|-|++
func (s *speller) set(n *hub.Node) {
	switch difference := hub.Only(n.N).Plus(hub.Only(-n.In.Lo)); {
	case n.In.Exact() && difference.Exact():
		s.add(difference.Lo)
	case n.In.Lo < 0:
		s.stop(n, "cannot clear a cell that may be negative")
	default:
		s.add(1)
		s.loopFor(n, func() { s.add(-1) })
		s.add(n.N)
	}
}

// while writes a While or a DoWhile. A loop of dhstix runs at least once, so a While
// whose cell may be 0 has to be a count loop: it gets one more round, which is then
// undone.
//
//	While{Add -1; Move 1; Add 2; Move -1}   =>   +|->++<|>--<
func (s *speller) while(n *hub.Node) {
	body := func() { s.body(n.Body) }
	if n.Kind == hub.DoWhile || !n.In.Has(0) {
		s.loopFor(n, body)
		return
	}
	terms, ok := n.Terms()
	if !ok {
		s.stop(n, "has no loop that may run no times")
		return
	}
	s.add(1)
	s.loopFor(n, body)
	var offset int64
	for _, term := range terms {
		s.move(term.Offset - offset)
		s.add(-term.N)
		offset = term.Offset
	}
	s.move(-offset)
}
