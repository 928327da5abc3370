package hub

// passes are the hub's own passes, in the order in which [Prepare] runs them.
var passes = []Pass[*preparation]{
	// The first three need no analysis, and leave it less to do.
	{Name: "tidy", Run: (*preparation).tidy},
	{Name: "trim end", Run: (*preparation).trimEnd},
	// Inference forgets the whole tape at a Left, so Lefts go before it runs.
	{Name: "resolve left", Run: (*preparation).resolveLeft},

	// A change to the program makes what analysis found stale, and may let it find
	// more. So these passes are iterated until they change nothing.
	{If: (*preparation).isStale, Repeat: []Pass[*preparation]{
		{Name: "analyse", Run: (*preparation).analyse},
		// This sets each Add's Wraps, which folding the stacks relies on.
		{Name: "refine", Run: (*preparation).refine},
		{Name: "fold stacks", If: (*preparation).mayRewrite, Run: (*preparation).foldStacks},
		// These merge nodes without mending their In, so they come last, and run only
		// if another iteration follows.
		{Name: "tidy", If: (*preparation).isStale, Run: (*preparation).tidy},
		{Name: "trim end", If: (*preparation).isStale, Run: (*preparation).trimEnd},
	}},

	// This needs the final Span.
	{Name: "align left", Run: (*preparation).alignLeft},
}

// maxIterations bounds the iterations of the repeated [passes]. Two or three nearly
// always suffice.
const maxIterations = 10

// Prepare returns p simplified, with every node's In and Wraps and the
// program's Facts filled in. Bytes and characters that it reads are taken to
// be within text.
//
// The result is canonical: programs that differ only in what Prepare removes
// or rewrites come out equal, and preparing it again changes nothing, unless
// maxIterations was reached.
func Prepare(p *Program, text Range) *Program {
	q := *p
	q.Body = Clone(p.Body)
	RunPasses("prepare", passes, &preparation{Unit: Unit{Program: &q}, text: text, stale: true, observable: true})
	return &q
}

// A preparation is the state of one call of [Prepare].
type preparation struct {
	Unit
	text      Range // of the bytes and characters that the program reads
	iteration int   // of the repeated passes, from 1
	// stale says that the program has not been analysed since it last changed.
	stale bool
	// observable says that every trial run so far has reached the program's end.
	observable bool
}

func (s *preparation) isStale() bool { return s.stale }

// mayRewrite is false in the last iteration, after which no analysis could follow.
func (s *preparation) mayRewrite() bool { return s.iteration < maxIterations }

func (s *preparation) tidy()        { s.Program.Body = tidy(s.Program.Body, s.Program.Model) }
func (s *preparation) trimEnd()     { s.Program.Body = trimEnd(s.Program.Body) }
func (s *preparation) resolveLeft() { resolveLeft(s.Program) }
func (s *preparation) alignLeft()   { alignLeft(s.Program) }

// analyse starts an iteration. It fills in each node's In and Once and the program's
// Facts: exactly if a trial run reaches the end, and else by inference.
//
//	Set 2; While{Add -1}   =>   Set 2, in 0; While{Add -1, in 1..2}, in 2
func (s *preparation) analyse() {
	s.iteration++
	s.stale = false
	if s.observable {
		s.observable = observe(s.Program)
	}
	if !s.observable {
		infer(s.Program, s.text)
	}
}

func (s *preparation) refine() {
	r := refiner{model: s.Program.Model, last: !s.mayRewrite()}
	s.Program.Body = r.refine(s.Program.Body, false)
	s.stale = s.stale || r.changed
}

func (s *preparation) foldStacks() {
	body, changed := foldStacks(s.Program.Body, s.Program.Model)
	s.Program.Body = body
	s.stale = s.stale || changed
}

// alignLeft starts the tape at the leftmost cell that the program uses. It relies
// on Span, and leaves alone a program with a Left or a ring, to which it matters
// which cell is the first.
//
//	Move 500; Add 1; Move -2; Add 1   =>   Move 2; Add 1; Move -2; Add 1
func alignLeft(p *Program) {
	if p.Span.Empty() {
		p.Span = Only(0)
		p.Floored = true
	}
	if p.Span.Lo == Any.Lo || p.Find(func(n *Node) bool { return n.Kind == Left || n.Kind.OnRing() }) != nil {
		return
	}
	if shift := -p.Span.Lo; shift != 0 {
		p.Body = Shifted(p.Body, shift)
		p.Span = p.Span.Plus(Only(shift))
	}
	p.Floored = true
}

// Shifted returns body with a Move before it, which joins one that stands there.
func Shifted(body []Node, by int64) []Node {
	if len(body) > 0 && body[0].Kind == Move {
		by += body[0].N
		body = body[1:]
	}
	if by == 0 || len(body) == 0 {
		return body
	}
	return append([]Node{{Kind: Move, N: by, In: Only(0)}}, body...)
}
