package interp

import (
	"esokit/grammar"
	"esokit/interp/internal/console"
)

// A core is the part of a [Machine] that knows a language: a plain interpreter or
// a fast path.
type core interface {
	// run goes on for about budget steps. It stops sooner after a slow command.
	run(budget int64) (steps int64, done bool, err error)
	// span locates the next command, or the one that failed.
	span() (start, end int)
	// memory is [Machine.Memory].
	memory(radius int) Memory
}

// An interpreter is a plain interpreter: a core that works from the tree, one
// command at a time. The tests hold each fast path equal to it.
type interpreter interface {
	core
	// load starts a program on the memory as it is.
	load(f *grammar.File)
	// next locates the next command exactly. For a command inside a "[k]" or an
	// imported file, span gives the whole block or the import instead.
	next() Place
	// profile gives [newProfile] the steps that run has counted in [environment.counters].
	// It needs a run that has a watcher.
	profile() Profile
}

// A closer is a core that may hold machine code, which must be released.
type closer interface{ close() }

// languages has a row for each base language.
var languages = map[grammar.Language]struct {
	plain func(*environment) interpreter
	// fast is optional. It returns nil for a program that it cannot take.
	fast func(*environment, *grammar.File) core
}{
	grammar.BF:     {newBF, newFastBF},
	grammar.Pipe:   {newPipe, newFastPipe},
	grammar.AsPL:   {newAsPL, newFastAsPL},
	grammar.Dhstix: {newDhstix, newFastDhstix},
	grammar.PF:     {newPF, nil},
}

// newCore starts a program on its language's fast path, or on the plain
// interpreter if the run is exact or no fast path takes it.
func newCore(env *environment, f *grammar.File) core {
	lang, isBase := languages[f.Language()]
	if !isBase { // Info is asked only now, as its copy would slow down the start of a small program
		lang = languages[f.Language().Info().Base]
	}
	if lang.fast != nil && !env.exact {
		if fast := lang.fast(env, f); fast != nil {
			return fast
		}
	}
	plain := lang.plain(env)
	plain.load(f)
	return plain
}

// exactSteps is the largest MaxSteps that is counted command by command.
const exactSteps = 1 << 20

// An environment is what a core needs besides its program.
type environment struct {
	Options
	console console.Console
	// exact says that a step is one command.
	exact bool
}

// counters returns n counters if the run has a watcher, and else nil.
func (e *environment) counters(n int) []int64 {
	if e.Watcher == nil {
		return nil
	}
	return make([]int64, n)
}

// weigh returns the steps that a command counts for if it goes over so many cells.
// An exact run allows more cells a step, so that nearly every command is one step.
func (e *environment) weigh(cells int) int64 {
	const cellsPerExactStep, cellsPerStep = 1 << 15, 1 << 5
	if e.exact {
		return max(1, int64(uint(cells)/cellsPerExactStep))
	}
	return max(1, int64(uint(cells)/cellsPerStep))
}
