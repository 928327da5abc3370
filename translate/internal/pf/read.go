package pf

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"esokit/grammar"
	"esokit/internal/diag"
	"esokit/internal/limit"
	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
)

// A reader unrolls loops and inlines imports. A node's position is the offset of its
// instruction, or of the import that led to it.
type reader struct {
	hub.Builder
	file *grammar.File
	// printed holds the lines of "_". They never depend on the input, and come before
	// the output file, so they are kept apart from the nodes.
	printed []byte
	// period is that of the last ".", or 0 before the first.
	period int64
	err    error
}

// read returns a program that prints the lines, works on the ring, and ends in a WriteRing:
//
//	/   _a   .   =>   Set 'a'; WriteByte; Set '\n'; WriteByte; Set 0; Paste; WriteRing 1
//
// A source whose input cannot reach its output is a constant.
func read(src *lang.Source) (*hub.Program, error) {
	if !readsInput(src.File) {
		if err := checkRounds(src.File, cmp.Or(src.MaxSteps, limit.EvalSteps)); err != nil {
			return nil, err
		}
		return nil, lang.ErrConstant
	}
	r := reader{file: src.File}
	r.lines(src.File, 0)
	if r.err != nil {
		return nil, r.err
	}
	p, err := r.Finish(&hub.Program{Model: hub.Byte, Floored: true})
	if err != nil {
		return nil, err
	}
	p.Body = keepLastOutput(p.Body)
	if p.First(hub.Paste) == nil {
		return nil, lang.ErrConstant
	}
	// The lines go through the ring's first cell, before it is used.
	var printing []hub.Node
	for _, b := range r.printed {
		printing = append(printing, hub.Op(hub.Set, int64(b)), hub.Op(hub.WriteByte, 0))
	}
	p.Body = slices.Concat(printing, []hub.Node{hub.Op(hub.Set, 0)}, p.Body)
	return p, nil
}

// checkRounds fails if the loops have more rounds than an evaluation may take steps.
// The evaluation would find that out only after taking them all.
func checkRounds(f *grammar.File, maxSteps int64) error {
	left := maxSteps
	for _, line := range f.Tree.(*grammar.PFTree).Lines {
		if line.Loop == nil {
			continue
		}
		count := line.Loop.Count
		left -= count.N
		if left < 0 {
			message := fmt.Sprintf("this loop takes the program past the limit of %d steps", maxSteps)
			return f.DiagnoseAs(diag.UnrollingLimit, count.Offset+1, message, "raise the limit with --max-steps")
		}
	}
	return nil
}

// readsInput reports whether a file, or one that it imports, has a "/".
func readsInput(f *grammar.File) bool {
	reads := func(in grammar.PFInstruction) bool { return in.Op == '/' || in.Import != nil && readsInput(in.Import) }
	return slices.ContainsFunc(f.Tree.(*grammar.PFTree).Lines, func(line grammar.PFLine) bool {
		if line.Loop != nil {
			return slices.ContainsFunc(line.Loop.Body, reads)
		}
		return reads(*line.Instruction)
	})
}

func (r *reader) stopped() bool { return r.err != nil || r.Full() }

// lines reads a file. round is the value of the argument "$" outside its own loops.
func (r *reader) lines(f *grammar.File, round int64) {
	for _, line := range f.Tree.(*grammar.PFTree).Lines {
		switch {
		case r.stopped():
			return
		case line.Loop != nil:
			r.loop(f, line.Loop)
		default:
			r.instruction(f, line.Instruction, round)
		}
	}
}

func (r *reader) loop(f *grammar.File, loop *grammar.PFLoop) {
	for round := int64(0); round < loop.Count.N && !r.stopped(); round++ {
		for i := 0; i < len(loop.Body) && r.err == nil; i++ {
			r.instruction(f, &loop.Body[i], round)
		}
	}
}

func (r *reader) instruction(f *grammar.File, in *grammar.PFInstruction, round int64) {
	r.Count++ // so that a long loop meets the limit even if it gives no node
	if f == r.file {
		r.Pos = int32(in.Offset)
	}
	n := in.N
	if in.Round {
		n = round
	}
	switch in.Op {
	case ',':
		r.Op(hub.Rewind, 0)
		r.Op(hub.Turn, n%hub.RingSize)
	case '>':
		r.Op(hub.Turn, n%hub.RingSize)
	case '<':
		r.Op(hub.Turn, -(n % hub.RingSize))
	case '^':
		r.Op(hub.Set, n)
		if n > 0xff {
			r.err = f.DiagnoseAs(diag.NotAByte, in.Offset, fmt.Sprintf("%d does not fit in a byte", n), "end the loop after 256 rounds")
		}
	case '!':
		r.Op(hub.Wipe, 0)
	case '/':
		r.Op(hub.Paste, 0)
	case '.':
		if n > 0 {
			r.Op(hub.Stash, n)
			r.period = n
		}
	case '\\':
		r.Op(hub.Unstash, r.period)
		if r.period == 0 {
			r.err = f.DiagnoseAs(diag.NoOutputFile, in.Offset, `there is no output yet for "\" to read`, `write one with "." first`)
		}
	case '_':
		text := in.Text[1:]
		if in.Round || text == "" {
			text = strconv.FormatInt(n, 10)
		}
		r.print(text)
	case '$':
		if in.Import == nil {
			r.err = f.DiagnoseAs(diag.ImportNotLoaded, in.Offset, "imports are not available here", "copy the imported lines into the program")
			return
		}
		r.lines(in.Import, round)
	}
}

func (r *reader) print(line string) {
	r.Count += 2 * len(line) // each byte will take a Set and a WriteByte
	if !r.Full() {
		r.printed = append(r.printed, line...)
		r.printed = append(r.printed, '\n')
	}
}

// keepLastOutput ends a program at its last Stash, which becomes the WriteRing, and
// drops each other Stash that no Unstash reads.
//
//	Stash 1; Paste; Stash 2; Unstash 2; Stash 3; Wipe   =>   Paste; Stash; Unstash 2; WriteRing 3
func keepLastOutput(body []hub.Node) (kept []hub.Node) {
	unstashed := false // the next Stash, going backwards, is read
	for _, n := range slices.Backward(body) {
		switch {
		case n.Kind == hub.Stash && kept == nil:
			n.Kind = hub.WriteRing
		case kept == nil, n.Kind == hub.Stash && !unstashed:
			continue
		case n.Kind == hub.Stash:
			n.N = 0 // the Unstash has the period
			unstashed = false
		case n.Kind == hub.Unstash:
			unstashed = true
		}
		if n.N > hub.RingSize {
			n.N = 1 // no newline comes within so long a period
		}
		kept = append(kept, n)
	}
	slices.Reverse(kept)
	return kept
}
