package verify

import (
	"context"
	"slices"
	"strconv"

	"esokit/internal/probe"
)

// Budgets of a guide, in steps.
const (
	guideSteps = 1_500_000_000
	// seedSteps bounds the run on an input that is to be varied, and one on a
	// number that was computed to be special.
	seedSteps = 200_000_000
	// idleSteps is how long a guide goes on without a find, if it has varied at
	// least idleInputs inputs since the last.
	idleSteps  = 40_000_000
	idleInputs = 2
)

// A field is a byte of input, or a line that holds a number.
type field struct {
	value  int64
	number bool
}

func spell(fields ...field) []byte {
	var text []byte
	for _, f := range fields {
		if f.number {
			text = append(strconv.AppendInt(text, f.value, 10), '\n')
		} else {
			text = append(text, byte(f.value))
		}
	}
	return text
}

// A guide looks for inputs that one program treats as special. It takes an input,
// and tries many values in each field in turn. A value is a find if it reaches new
// code, or if it stands out: the values on both sides of it make some test come out
// equally often, and it does not. That is how the right letter of a password shows,
// even where one loop checks all the letters. The value that stands out most stays
// in the input, so a password is put together in one pass.
type guide struct {
	ctx      context.Context //nolint:containedctx // a guide lives for one call
	program  *probe.Program
	alphabet []field // in order of value
	// maxSteps bounds all the runs together, and runSteps each one.
	maxSteps, runSteps int64

	reached probe.Profile
	queue   [][]field // inputs to vary
	queued  map[string]bool
	finds   [][]byte
	steps   int64
	scratch probe.Machine
	spare   []probe.Profile // for reuse
	// idle counts the inputs, other than seeds, that were varied since the last find.
	idle     int
	lastFind int64 // in steps
}

// newGuide ignores what earlier runs have reached. If one of them passed a check of
// the input's length, the guide still needs such an input of its own to vary.
func (s *search) newGuide(ctx context.Context, program *probe.Program, seeds [][]field) *guide {
	g := &guide{
		ctx: ctx, program: program, reached: program.NewProfile(), queued: map[string]bool{},
		maxSteps: s.share(guideSteps), runSteps: s.perRun(seedSteps),
	}
	for _, c := range slices.Sorted(slices.Values(s.profile.classes()[0].bytes())) {
		g.alphabet = append(g.alphabet, field{value: int64(c)})
	}
	for _, input := range seeds {
		g.enqueue(input, len(g.queue))
	}
	g.idle = -len(g.queue)
	return g
}

// seed returns an input that suits the reads of a program: a number where it reads
// one, and else text. It goes on in the same way beyond the last read, since a
// program that stops at a wrong value reads more after the right one.
func (s *search) seed(program *probe.Program, text []field) []field {
	var input []field
	m, numbers, steps := program.New(), seedNumbers, s.perRun(seedSteps)
	from := &text
	for m.Feed(nil, steps); m.Status() == probe.Waiting; m.Feed(spell(input[len(input)-1]), steps) {
		from = &text
		if m.WantsNumber() {
			from = &numbers
		}
		if len(*from) == 0 {
			break
		}
		input, *from = append(input, (*from)[0]), (*from)[1:]
	}
	return append(input, *from...)
}

var seedNumbers = []field{{7, true}, {12, true}, {5, true}, {23, true}, {9, true}, {0, true}, {0, true}}

func seedText() []field {
	var text []field
	for _, c := range "abcdefghijkl\nmno\n" {
		text = append(text, field{value: int64(c)})
	}
	return text
}

func (g *guide) exhausted() bool { return g.steps > g.maxSteps || g.ctx.Err() != nil }

func (g *guide) hasWork() bool {
	return len(g.queue) > 0 && !g.exhausted() && (g.idle < idleInputs || g.steps-g.lastFind < idleSteps)
}

// advance varies the next input, and returns the finds, the last first, since those
// build on the others.
func (g *guide) advance() (finds [][]byte) {
	input, reached := g.queue[0], slices.Clone(g.reached)
	g.queue = g.queue[1:]
	g.vary(input)
	g.idle++
	if reached.Add(g.reached) {
		g.idle, g.lastFind = min(g.idle, 0), g.steps
	}
	finds, g.finds = g.finds, nil
	slices.Reverse(finds)
	return finds
}

// enqueue makes an input a find, to be varied after so many others.
func (g *guide) enqueue(input []field, after int) {
	if text := spell(input...); !g.queued[string(text)] {
		g.queued[string(text)] = true
		g.finds, g.queue = append(g.finds, text), slices.Insert(g.queue, after, slices.Clone(input))
	}
}

// vary makes one pass over the fields that the program reads.
func (g *guide) vary(original []field) {
	input := slices.Clone(original)
	before := g.program.New() // has read the fields before the one that is varied
	g.steps += before.Feed(nil, g.runSteps)
	for i := 0; i < len(input) && before.Status() == probe.Waiting && !g.exhausted(); i++ {
		g.reached.Add(before.Profile)
		if before.WantsNumber() && !input[i].number { // on a path that the seed did not take
			input = slices.Concat(input[:i], seedNumbers)
		}
		s := sweep{guide: g, before: before, input: input, at: i}
		input[i] = s.best()
		g.steps += before.Feed(spell(input[i]), g.runSteps)
	}
	if !slices.Equal(input, original) {
		delete(g.queued, string(spell(input...))) // so that it goes first
		g.enqueue(input, 0)
	}
	g.shorten(input)
}

// shorten tries an input without each stretch of its fields, for a program that
// checks the length of a line.
func (g *guide) shorten(input []field) {
	start, stop := g.program.New(), g.steps+g.maxSteps/8
	g.steps += start.Feed(nil, g.runSteps)
	for from := range input {
		for to := from + 1; to <= len(input) && g.steps < stop && !g.exhausted(); to++ {
			g.run(start, slices.Concat(input[:from], input[to:]), 0, g.runSteps)
			g.spare = append(g.spare, g.scratch.Profile)
		}
	}
}

// run finishes a copy of a machine, which has read the fields before the one at an
// index. The copy is left in scratch, with the profile from there on. An input that
// reaches new code is a find.
func (g *guide) run(before *probe.Machine, input []field, at int, budget int64) (steps int64, novel bool) {
	m := g.scratch.Set(before)
	if last := len(g.spare) - 1; last >= 0 {
		m.Profile, g.spare = g.spare[last], g.spare[:last]
		clear(m.Profile)
	} else {
		m.Profile = g.program.NewProfile()
	}
	steps = m.Finish(spell(input[at:]...), budget)
	g.steps += steps + copySteps + int64(m.Cells()+2*len(m.Profile))
	novel = g.reached.Add(m.Profile)
	if novel {
		g.enqueue(input, len(g.queue))
	}
	return steps, novel
}
