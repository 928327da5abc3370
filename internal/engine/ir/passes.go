package ir

import "slices"

// Compile optimises tokens[start:end], which are balanced, for cells of the
// given bits. It assumes nothing about the tape.
func Compile(tokens []Token, start, end, bits int) *Program {
	return runPasses(tokens, start, end, bits, &facts{})
}

// CompileWhole optimises a whole program, which starts on a tape of zeros.
func CompileWhole(tokens []Token, bits int) *Program {
	start := 0
	for start < len(tokens) && tokens[start].Command() == Open { // a comment loop
		start = tokens[start].Arg() + 1
	}
	var zeros facts // as many as fit; cell 0 is set last, and so forgotten last
	for off := range slices.Backward(zeros.list[:]) {
		zeros.set(int32(off), 0)
	}
	return runPasses(tokens, start, len(tokens), bits, &zeros)
}

// runPasses is the optimiser: these are all its passes, in order. The facts in
// known hold where the code starts.
func runPasses(tokens []Token, start, end, bits int, known *facts) *Program {
	o := &optimiser{arithmetic: arithmetic(uint64(1)<<bits - 1)}

	// 1. Turn moves into offsets, and recognise scans and multiplications (parse.go).
	prog := o.parse(tokens[:end], start)

	// 2. Propagate constants, and drop the tests that they decide (simplify.go).
	// On its way, this pass also
	//   - stores each cell once in straight-line code (fuse.go),
	//   - replaces a counting loop by its result (closed_form.go),
	//   - tests a cell without moving it to a temporary (in_place.go), and
	//   - finds the loops with a fixed stride (strided.go).
	prog.Body, _ = o.simplify(prog.Body, known, None)

	// 3. Simplify again. The first time has found what holds at the end of each
	// loop's body, and this time can assume it at the start too.
	prog.Body, _ = o.simplify(prog.Body, known, None)

	// 4. Let a scan skip the cells that an earlier one found to be nonzero
	// (marks.go). This needs to know the strided loops.
	markScans(prog.Body, nonzeroRun{})

	// 5. Do many rounds of a branching loop at once (accelerate.go, period.go),
	// and many nested ifs (nested_ifs.go). This comes last, because the other
	// passes do not know the Accelerate node, and it must know which loops clear
	// the marks.
	search := &pathSearch{optimiser: o}
	search.accelerateLoops(prog, prog.Body)
	return prog
}
