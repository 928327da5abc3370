package interp

import (
	"errors"
	"strings"

	"esokit/grammar"
	"esokit/internal/bytecode"
	"esokit/internal/engine"
	"esokit/interp/internal/fastpipe"
	"esokit/interp/internal/fasttape"
	"esokit/interp/internal/fault"
)

// This file joins each fast path to a [Machine].

// fastBF runs Brainfuck on the engine.
type fastBF struct {
	*environment
	file   *grammar.File
	engine *engine.Machine
}

func newFastBF(env *environment, f *grammar.File) core {
	modes := [...]engine.EOF{EOFZero: engine.EOFZero, EOFKeep: engine.EOFKeep, EOFMinus1: engine.EOFMinus1}
	config := engine.Config{Bits: env.Cell, EOF: modes[env.EOF], MaxCells: env.MaxCells, Portable: env.Portable}
	code := f.Tree.(*grammar.BFTree).Commands()
	return &fastBF{environment: env, file: f, engine: engine.New(code, &env.console, &env.console, config)}
}

func (c *fastBF) run(budget int64) (steps int64, done bool, err error) {
	before := c.engine.Steps()
	done, err = c.engine.Run(budget)
	if errors.Is(err, engine.ErrTapeLimit) {
		err = fault.CellLimit("the tape", c.MaxCells)
	}
	return c.engine.Steps() - before, done, err
}

func (c *fastBF) span() (start, end int) {
	return c.file.Tree.(*grammar.BFTree).Locate(c.file.Source, c.engine.Pos())
}

func (*fastBF) memory(int) Memory { return Memory{} }

func (c *fastBF) close() { c.engine.Close() }

// fastPipe runs Pipe on its fast path.
type fastPipe struct {
	fast   *fastpipe.Machine
	tree   *grammar.PipeTree
	source *grammar.Source
}

func newFastPipe(env *environment, f *grammar.File) core {
	fast := fastpipe.New(f, &env.console, env.MaxCells, env.Portable)
	if fast == nil {
		return nil
	}
	return &fastPipe{fast: fast, tree: f.Tree.(*grammar.PipeTree), source: f.Source}
}

func (c *fastPipe) run(budget int64) (steps int64, done bool, err error) { return c.fast.Run(budget) }

func (c *fastPipe) span() (start, end int) { return c.tree.Locate(c.source, c.fast.Index()) }

func (c *fastPipe) memory(radius int) Memory {
	before := c.tree.Commands()[:c.fast.Index()]
	depth := strings.Count(before, "(") - strings.Count(before, ")")
	register, all := c.fast.Memory()
	return viewStacks(register, all[:depth+1], radius)
}

func (c *fastPipe) close() { c.fast.JIT.Close() }

// fastIntegers runs AsPL or dhstix on the fast path, and hands each command at
// which that stops to the plain interpreter. The two share the tape. Both number the
// parts of a program as [bytecode.Position] says.
type fastIntegers struct {
	core  // the plain interpreter, for the position and the memory
	plain *integerMachine
	fast  *fasttape.Machine
}

func newFastAsPL(env *environment, f *grammar.File) core {
	c := newAsPL(env).(*plainAsPL)
	c.load(f)
	return &fastIntegers{core: c, plain: &c.integerMachine, fast: fasttape.New(f, env.Portable)}
}

func newFastDhstix(env *environment, f *grammar.File) core {
	c := newDhstix(env).(*plainDhstix)
	c.load(f)
	return &fastIntegers{core: c, plain: &c.integerMachine, fast: fasttape.New(f, env.Portable)}
}

func (c *fastIntegers) run(budget int64) (steps int64, done bool, err error) {
	for !c.plain.done() && steps < budget {
		steps += c.runFast(budget - steps)
		if c.plain.done() || steps >= budget {
			break
		}
		weight, err := c.plain.advance()
		if err != nil {
			return steps, false, err
		}
		steps += weight
		if weight > 1 {
			break // after a slow command
		}
	}
	return steps, c.plain.done(), nil
}

// runFast lends the plain interpreter's state to the fast path, and takes it back.
// The fast path stops only on a command or at the end, so there are no no-ops to skip.
func (c *fastIntegers) runFast(budget int64) (steps int64) {
	plain, fast := c.plain, c.fast
	if plain.round > 0 && plain.at.index > 0 {
		return 0 // the fast path takes only whole rounds of a "[k]"
	}
	fast.Tape = plain.tape
	fast.Pointer = plain.p
	fast.At = bytecode.Position{Part: plain.at.part, Index: plain.at.index}
	fast.Round = plain.round
	if plain.round > 0 {
		repeated := &plain.parts[plain.at.part]
		steps = fast.Repeat(bytecode.Body(repeated.commands), repeated.rounds, budget)
	} else {
		steps = fast.Run(budget)
	}
	plain.p = fast.Pointer
	plain.at = position{fast.At.Part, fast.At.Index}
	plain.round = fast.Round
	return steps
}

func (c *fastIntegers) close() { c.fast.JIT.Close() }
