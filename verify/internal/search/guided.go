package search

import (
	"context"
	"iter"
	"slices"
	"sync"

	"esokit/internal/probe"
)

const (
	// A guide gives up when it has reached no new code for idleSteps steps, in which
	// it has varied at least idleInputs inputs besides its seeds.
	idleSteps  = 40_000_000
	idleInputs = 2
	// startSteps is what starting one of its runs is reckoned to cost, beyond the memory.
	startSteps = 100
)

// guideOptions say which inputs [specialInputs] tries, and at what cost.
type guideOptions struct {
	// bytes are the values to try where a program reads a byte or a character.
	bytes []byte
	// text says that a program may read those, and not only numbers.
	text bool
	// steps bounds all the runs of one program together, and runSteps each one.
	steps, runSteps int64
}

// specialInputs yields inputs that any of the programs treats as special, such as a
// password or a magic number. It searches the programs in parallel, but the order
// is the same on every call. An input may come more than once.
func specialInputs(ctx context.Context, programs []*probe.Program, opts guideOptions) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		seeds := seedsFor(programs, opts)
		var guides []*guide
		for _, p := range programs {
			guides = append(guides, newGuide(ctx, p, seeds, opts))
		}
		for slices.ContainsFunc(guides, (*guide).hasWork) {
			found := make([][][]byte, len(guides))
			var group sync.WaitGroup
			for i, g := range guides {
				if g.hasWork() {
					group.Go(func() { found[i] = g.advance() })
				}
			}
			group.Wait()
			for _, input := range slices.Concat(found...) {
				if !yield(input) {
					return
				}
			}
		}
	}
}

// A guide looks for inputs that one program treats as special. It takes an input,
// and tries many values in each field in turn. A value is special if it reaches new
// code, or if it stands out: some test of the program comes out equally often for
// the values on both sides of it, but not for this one. That is how the right letter
// of a password shows, even where one loop checks all the letters. The value that
// stands out most stays in the input, so a password is put together in one go.
type guide struct {
	ctx      context.Context //nolint:containedctx // a guide lives for one call
	program  *probe.Program
	alphabet []field // in order of value
	// maxSteps bounds all the runs together, and runSteps each one.
	maxSteps, runSteps int64

	steps   int64
	reached probe.Profile
	queue   [][]field // inputs to vary
	queued  map[string]bool
	found   [][]byte // special inputs that advance has not yet returned

	// idle counts the inputs that were varied since one reached new code. It starts
	// below 0, so that the seeds do not count.
	idle      int
	idleSince int64 // what steps was when new code was last reached

	machine probe.Machine   // as the latest run left it
	spare   []probe.Profile // for reuse
}

// newGuide starts as if no code had been reached, whatever the samples did. A guide
// varies only the inputs that reach new code. So if a sample's success counted, as in
// passing a check of the input's length, the guide would never vary such an input.
func newGuide(ctx context.Context, program *probe.Program, seeds [][]field, opts guideOptions) *guide {
	g := &guide{
		ctx:      ctx,
		program:  program,
		alphabet: byteFields(slices.Sorted(slices.Values(opts.bytes))),
		maxSteps: opts.steps,
		runSteps: opts.runSteps,
		reached:  program.NewProfile(),
		queued:   map[string]bool{},
	}
	for _, input := range seeds {
		g.enqueue(input, len(g.queue))
	}
	g.idle = -len(g.queue)
	return g
}

func (g *guide) exhausted() bool { return g.steps > g.maxSteps || g.ctx.Err() != nil }

func (g *guide) hasWork() bool {
	stalled := g.idle >= idleInputs && g.steps-g.idleSince >= idleSteps
	return len(g.queue) > 0 && !g.exhausted() && !stalled
}

// advance varies the next input of the queue, and returns the special inputs that
// this turned up. The latest comes first, since it builds on the others.
func (g *guide) advance() [][]byte {
	input := g.queue[0]
	g.queue = g.queue[1:]
	reachedBefore := slices.Clone(g.reached)
	g.vary(input)
	g.idle++
	if reachedMore := reachedBefore.Add(g.reached); reachedMore {
		g.idle = min(g.idle, 0)
		g.idleSince = g.steps
	}
	found := g.found
	g.found = nil
	slices.Reverse(found)
	return found
}

// enqueue notes an input as special, and inserts it in the queue at an index. It
// ignores an input that was queued before.
func (g *guide) enqueue(input []field, index int) {
	text := spell(input...)
	if g.queued[string(text)] {
		return
	}
	g.queued[string(text)] = true
	g.found = append(g.found, text)
	g.queue = slices.Insert(g.queue, index, slices.Clone(input))
}

// vary sweeps each field that the program reads, from the first to the last, and queues
// the input that results.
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

// shorten tries an input without each range of its fields, for a program that
// checks the length of a line.
func (g *guide) shorten(input []field) {
	stop := g.steps + g.maxSteps/8
	start := g.program.New()
	g.steps += start.Feed(nil, g.runSteps)
	for from := range input {
		for to := from + 1; to <= len(input) && g.steps < stop && !g.exhausted(); to++ {
			g.run(start, slices.Concat(input[:from], input[to:]), 0, g.runSteps)
			g.spare = append(g.spare, g.machine.Profile)
		}
	}
}

// run copies a machine that has read input[:at], and runs the copy on the rest of
// the input. The copy is left in g.machine, with a profile of that rest alone. An
// input that reaches new code is novel, and is queued.
func (g *guide) run(before *probe.Machine, input []field, at int, budget int64) (steps int64, novel bool) {
	m := g.machine.Set(before)
	m.Profile = g.emptyProfile()
	steps = m.Finish(spell(input[at:]...), budget)
	g.steps += steps + startSteps + int64(m.Cells()+2*len(m.Profile))
	novel = g.reached.Add(m.Profile)
	if novel {
		g.enqueue(input, len(g.queue))
	}
	return steps, novel
}

func (g *guide) emptyProfile() probe.Profile {
	last := len(g.spare) - 1
	if last < 0 {
		return g.program.NewProfile()
	}
	profile := g.spare[last]
	g.spare = g.spare[:last]
	clear(profile)
	return profile
}
