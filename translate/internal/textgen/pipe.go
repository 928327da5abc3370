package textgen

import (
	"math"
	"slices"
	"strings"
)

// Pipe returns commands that print text, but for any NUL in it.
//
// The register only counts up, but ":" loads the length of a stack and changes
// nothing. So the program fills the stacks of a few nested scopes to lengths
// just below the text's characters, its bases, and counts up from the nearest.
// With 32 values in the inner stack and 104 in the outer, "hi !" is:
//
//	~:>  +>  :>  +>
func Pipe(text []rune, effort Effort) string {
	text = slices.DeleteFunc(slices.Clone(text), func(r rune) bool { return r == 0 })
	if len(text) == 0 {
		return ""
	}
	bases := pipeBases(text, effort.budget(len(text)))
	var code strings.Builder
	for i, base := range slices.Backward(bases) {
		code.WriteString(pipeFill(base))
		if i > 0 {
			code.WriteByte('(')
		}
	}
	var register rune // each loop ends by popping 0
	for _, value := range text {
		from, depth, _ := pipeStart(bases, register, value)
		switch {
		case depth >= 0:
			code.WriteString(strings.Repeat("~", depth) + ":")
		case from != register:
			code.WriteByte('-')
		}
		code.WriteString(pipeAdd(int(value-from)) + ">")
		register = value
	}
	return code.String() + strings.Repeat(")", max(len(bases)-1, 0))
}

// pipeLoop runs body some rounds in a scope of its own, whose stack counts them.
func pipeLoop(rounds int, body string) string {
	return "(+" + strings.Repeat("#", rounds-1) + "[" + body + "^?])"
}

const pipeLoopCost = len("(+[^?])") - 1

// pipeFactors splits n into rounds*each plus a rest, for the shortest loop. A unit
// of each costs weight commands. The cost is the length of the loop and the rest.
func pipeFactors(n, weight int) (rounds, each, cost int) {
	root := int(math.Sqrt(float64(n * weight)))
	cost = never
	for r := max(root-3, 1); r <= root+3; r++ {
		if c := pipeLoopCost + r + n/r*weight + n%r; c < cost {
			rounds, each, cost = r, n/r, c
		}
	}
	return rounds, each, cost
}

// pipeFill pushes n values.
func pipeFill(n rune) string {
	rounds, each, cost := pipeFactors(int(n), len("~#"))
	if cost >= int(n) {
		return strings.Repeat("#", int(n))
	}
	return pipeLoop(rounds, strings.Repeat("~#", each)) + strings.Repeat("#", int(n)%rounds)
}

// pipeAddCost returns the length of what [pipeAdd] writes.
func pipeAddCost(n int) int {
	const carry = len("#~^~#^")
	if n <= 2*(carry+pipeLoopCost) {
		return n
	}
	_, _, cost := pipeFactors(n, 1)
	return min(n, cost+carry)
}

// pipeAdd adds n to the register, which waits on the stack during a loop.
func pipeAdd(n int) string {
	if pipeAddCost(n) == n {
		return add(n)
	}
	rounds, each, _ := pipeFactors(n, 1)
	return "#" + pipeLoop(rounds, "~^"+add(each)+"~#") + "^" + add(n%rounds)
}

// pipeStart chooses what to count up from: the base at some depth, or with a
// depth of -1 the register or 0.
func pipeStart(bases []rune, register, value rune) (from rune, depth, cost int) {
	depth = -1
	cost = never
	if register <= value {
		from, cost = register, pipeAddCost(int(value-register))
	}
	for d, base := range bases {
		if base <= value && d+1 < cost {
			if c := d + 1 + pipeAddCost(int(value-base)); c < cost {
				from, depth, cost = base, d, c
			}
		}
	}
	if cost > min(int(value), 2*pipeLoopCost) {
		if c := 1 + pipeAddCost(int(value)); c < cost {
			return 0, -1, c
		}
	}
	return from, depth, cost
}

// pipeBases chooses the bases, innermost first. It makes random changes, and
// keeps those that do not lengthen the program.
func pipeBases(text []rune, budget int) (bases []rune) {
	part := sample(text, 1000)
	pick := newPicker()
	cost := func(bases []rune) int {
		var printing, filling int
		var register rune
		for _, value := range part {
			_, _, c := pipeStart(bases, register, value)
			printing += c
			register = value
		}
		for _, base := range bases {
			_, _, c := pipeFactors(int(base), len("~#"))
			filling += min(c, int(base)) + len("()")
		}
		return filling + printing*len(text)/len(part)
	}
	least := cost(nil)
	for range min(max(budget/2/len(part), 60), 200*len(part)) {
		next := slices.Clone(bases)
		value := part[pick(len(part))]
		const insert, reorder, replace, remove = 0, 1, 2, 3 // what may be done to a base
		change := pick(4)
		if change != insert && len(next) > 0 {
			i := pick(len(next))
			if change == reorder {
				value = next[i]
			}
			next = slices.Delete(next, i, i+1)
		}
		if change != remove {
			next = slices.Insert(next, pick(len(next)+1), value)
		}
		if c := cost(next); c <= least {
			bases, least = next, c
		}
	}
	return bases
}
