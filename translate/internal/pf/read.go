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

// A pfReader writes loops and imports out. What a program prints never depends
// on its input, and comes before its output file, so the lines are set apart.
type pfReader struct {
	hub.Builder
	file  *grammar.File
	lines []byte
	// written is the period of the last output, or 0 before the first.
	written int64
	err     error
}

func readPF(src *lang.Source) (*hub.Program, error) {
	if !readsInput(src.File) {
		if err := checkRounds(src.File, cmp.Or(src.MaxSteps, limit.EvalSteps)); err != nil {
			return nil, err
		}
		return nil, lang.ErrConstant
	}
	r := pfReader{file: src.File}
	r.read(src.File, 0)
	ring, err := r.Finish(&hub.Program{Model: hub.Byte, Floored: true})
	if r.err != nil {
		return nil, r.err
	} else if err != nil {
		return nil, err
	}
	ring.Body = keepLastOutput(ring.Body)
	if ring.First(hub.Paste) == nil {
		return nil, lang.ErrConstant
	}
	// The lines go through the ring's first cell, before it is used.
	var lines []hub.Node
	for _, b := range r.lines {
		lines = append(lines, hub.Op(hub.Set, int64(b)), hub.Op(hub.WriteByte, 0))
	}
	ring.Body = slices.Concat(lines, []hub.Node{hub.Op(hub.Set, 0)}, ring.Body)
	return ring, nil
}

// checkRounds says at once what an evaluation would find only at its limit.
func checkRounds(f *grammar.File, steps int64) error {
	left := steps
	for _, line := range f.Tree.(*grammar.PFTree).Lines {
		if loop := line.Loop; loop != nil {
			left -= loop.Count.N
			if left < 0 {
				return f.DiagnoseAs(diag.UnrollingLimit, loop.Count.Offset+1, fmt.Sprintf("this loop takes the program past the limit of %d steps", steps), "raise the limit with --max-steps")
			}
		}
	}
	return nil
}

func readsInput(f *grammar.File) bool {
	reads := func(in grammar.PFInstruction) bool { return in.Op == '/' || in.Import != nil && readsInput(in.Import) }
	return slices.ContainsFunc(f.Tree.(*grammar.PFTree).Lines, func(line grammar.PFLine) bool {
		if line.Loop != nil {
			return slices.ContainsFunc(line.Loop.Body, reads)
		}
		return reads(*line.Instruction)
	})
}

func (r *pfReader) stopped() bool { return r.err != nil || r.Full() }

func (r *pfReader) read(f *grammar.File, round int64) {
	for _, line := range f.Tree.(*grammar.PFTree).Lines {
		if r.stopped() {
			return
		}
		if line.Loop == nil {
			r.instruction(f, line.Instruction, round)
			continue
		}
		for round := int64(0); round < line.Loop.Count.N && !r.stopped(); round++ {
			for i := range line.Loop.Body {
				r.instruction(f, &line.Loop.Body[i], round)
			}
		}
	}
}

func (r *pfReader) instruction(f *grammar.File, in *grammar.PFInstruction, round int64) {
	r.Count++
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
		fallthrough
	case '>':
		r.Op(hub.Turn, n%hub.RingSize)
	case '<':
		r.Op(hub.Turn, -(n % hub.RingSize))
	case '^':
		r.Op(hub.Set, n)
		if n > 0xff && r.err == nil {
			r.err = f.DiagnoseAs(diag.NotAByte, in.Offset, fmt.Sprintf("%d does not fit in a byte", n), "end the loop after 256 rounds")
		}
	case '!':
		r.Op(hub.Wipe, 0)
	case '/':
		r.Op(hub.Paste, 0)
	case '.':
		if n > 0 {
			r.Op(hub.Stash, n)
			r.written = n
		}
	case '\\':
		r.Op(hub.Unstash, r.written)
		if r.written == 0 && r.err == nil {
			r.err = f.DiagnoseAs(diag.NoOutputFile, in.Offset, `there is no output yet for "\" to read`, `write one with "." first`)
		}
	case '_':
		text := in.Text[1:]
		if in.Round || text == "" {
			text = strconv.FormatInt(n, 10)
		}
		r.Count += 2 * len(text)
		if r.Count <= limit.Operations {
			r.lines = append(append(r.lines, text...), '\n')
		}
	case '$':
		if in.Import != nil {
			r.read(in.Import, round)
		} else if r.err == nil {
			r.err = f.DiagnoseAs(diag.ImportNotLoaded, in.Offset, "imports are not available here", "copy the imported lines into the program")
		}
	}
}

// keepLastOutput ends a program at its last Stash, which becomes the Dump, and
// drops each other Stash that nothing reads.
func keepLastOutput(body []hub.Node) (kept []hub.Node) {
	wanted := false
	for _, n := range slices.Backward(body) {
		switch {
		case n.Kind == hub.Stash && kept == nil:
			n.Kind = hub.Dump
		case kept == nil, n.Kind == hub.Stash && !wanted:
			continue
		case n.Kind == hub.Stash:
			n.N, wanted = 0, false
		case n.Kind == hub.Unstash:
			wanted = true
		}
		if n.N > hub.RingSize {
			n.N = 1 // a period in which no newline comes
		}
		kept = append(kept, n)
	}
	slices.Reverse(kept)
	return kept
}
