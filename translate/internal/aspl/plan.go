package aspl

import (
	"math"
	"math/bits"
	"slices"

	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
)

// A bias can be avoided in several ways, and each takes characters. Which of them
// pays depends on how often an addition runs, and on what values. So the program
// is run briefly on a sample, and gets the longer templates where they save most.
// All the templates mean the same, so a poor sample costs only steps.
const (
	// A shortcut is a test for one small value, which then needs no bias.
	maxShortcuts = 32

	biasSteps      = 2 * byteValues
	shortcutSteps  = 3
	biasLength     = 2 * len("[k,+,256]")
	guardLength    = jumpLength + len("[k,+,256]")
	shortcutLength = 2*jumpLength + len("+--")

	// lengthWeight says how much length counts against speed: a program may grow by
	// 1% if that saves lengthWeight% of its steps.
	lengthWeight = 28
)

// A choice says how to write one node.
type choice struct {
	// For an addition that needs a bias:
	shortcuts int64 // how many of its cell's lowest values skip the bias
	biased    bool  // a loop around it holds the bias

	// For a loop:
	hoists []int64 // the offsets of the cells that it biases
	copies bool    // it has a copy without guards, for when they are all 0
}

// biasedOffsets returns where the additions that stand directly in a loop need a bias.
func biasedOffsets(loop *hub.Node) (offsets []int64) {
	var at int64
	for _, n := range loop.Body[:min(len(loop.Body), maxLookahead)] {
		if n.Kind == hub.Move {
			at += n.N
		} else if needsBias(n) && at != 0 && !slices.Contains(offsets, at) {
			offsets = append(offsets, at)
		}
	}
	return offsets
}

// A planner makes the choices that cost least, at a price in steps for a character.
type planner struct {
	seen    map[*hub.Node]*nodeProfile
	shifted bool // see [writer]
	price   int64
	choices map[*hub.Node]choice
	steps   int64 // that the biases still take in the sample run
}

// planBiases chooses the templates for a program of bytes. It relies on In and Wraps,
// and changes no node.
//
//	While{Add -1; Move 1; Add 1, wraps; Move -1}   =>   the loop biases the cell at offset 1
func planBiases(body []hub.Node, shifted bool) map[*hub.Node]choice {
	var candidates []*hub.Node // the nodes for which there may be a choice
	var length int64
	for n := range hub.All(body) {
		if needsBias(*n) || n.Kind == hub.While && len(biasedOffsets(n)) > 0 {
			candidates = append(lang.WithRoom(candidates), n)
		}
		length += int64(roughLength(n))
	}
	if len(candidates) == 0 {
		return nil
	}
	sample := profile(body)
	// The price depends on the steps that the biases take, and those depend on the
	// choices. So the choices are made a few times, starting as if biases took none.
	p := planner{seen: sample.nodes, shifted: shifted}
	for range 3 {
		// Lifting has to make the same choices again. Rounding the price up to a power
		// of two keeps a small difference in the steps from changing them.
		p.price = 1 << bits.Len64(uint64(lengthWeight*(2*sample.steps+p.steps)/length))
		p.choose(candidates)
	}
	return p.choices
}

// roughLength estimates the characters that a node takes, without its body.
func roughLength(n *hub.Node) int {
	const plain = 2
	switch {
	case n.Kind.IsBlock():
		return plain + 2*jumpLength
	case needsBias(*n):
		return plain + biasLength + guardLength
	case needsGuard(*n):
		return plain + guardLength
	}
	return plain
}

// choose makes all the choices afresh. A loop must come before the nodes in it.
func (p *planner) choose(candidates []*hub.Node) {
	p.choices = map[*hub.Node]choice{}
	p.steps = 0
	for _, n := range candidates {
		if n.Kind == hub.While {
			p.hoistBiases(n)
		} else if p.seen[n] != nil && !p.choices[n].biased {
			shortcuts, steps := p.bestShortcuts(n)
			p.choices[n] = choice{shortcuts: shortcuts}
			p.steps += steps
		}
	}
}

func (p *planner) cost(steps, length int64) int64 { return steps + p.price*length }

// bestShortcuts returns the best number of shortcuts for an addition, and the steps
// that it then takes.
func (p *planner) bestShortcuts(n *hub.Node) (best, bestSteps int64) {
	seen := p.seen[n]
	if seen == nil {
		return 0, 0
	}
	leastCost := int64(math.MaxInt64)
	biasedRuns := seen.runs // those that no shortcut so far has caught
	var tests int64
	for count := int64(0); count < maxShortcuts && n.In.Lo+count+n.N <= byteValues; count++ {
		steps := biasedRuns*biasSteps + tests*shortcutSteps
		if cost := p.cost(steps, count*int64(shortcutLength)); cost < leastCost {
			leastCost = cost
			best, bestSteps = count, steps
		}
		tests += biasedRuns
		biasedRuns -= seen.values[count]
	}
	return best, bestSteps
}

// hoistBiases moves biases out of a loop, for the cells to which it only adds, unless
// the sample shows that to cost more.
func (p *planner) hoistBiases(loop *hub.Node) {
	var chosen choice
	var adds []*hub.Node
	length := int64(jumpLength)
	offsets := biasedOffsets(loop)
	for _, offset := range offsets {
		search := addSearch{budget: 10 * maxLookahead}
		if search.onlyAdds(loop, offset) && len(search.found) > 0 && !p.choices[search.found[0]].biased {
			chosen.hoists = append(chosen.hoists, offset)
			adds = append(adds, search.found...)
			length += int64(biasLength) + 3*min(hub.Abs(offset), maxPlainRun)
		}
	}
	savesNothing := loop.RunsOnce() && len(adds) == len(chosen.hoists)
	if len(adds) == 0 || savesNothing {
		return
	}
	if seen := p.seen[loop]; seen != nil {
		stepsPerEntry := biasSteps * int64(len(chosen.hoists))
		steps := seen.runs * stepsPerEntry
		copySaves := seen.zeros * stepsPerEntry
		copyLength := length + int64(jumpLength)
		hoistsAll := len(chosen.hoists) == len(offsets)
		if hoistsAll && p.mayCopy(loop, offsets) && copySaves > p.price*copyLength {
			chosen.copies = true
			steps -= copySaves
			length += copyLength
		}
		if p.costUnhoisted(adds) < p.cost(steps, length) {
			return
		}
		p.steps += steps
	}
	p.choices[loop] = chosen
	for _, add := range adds {
		p.choices[add] = choice{biased: true}
	}
}

// costUnhoisted returns what additions cost if each has a bias of its own.
func (p *planner) costUnhoisted(adds []*hub.Node) (sum int64) {
	for _, add := range adds {
		shortcuts, steps := p.bestShortcuts(add)
		sum += p.cost(steps, int64(biasLength)+shortcuts*int64(shortcutLength))
	}
	return sum
}

// mayCopy reports whether a loop cannot wrap when the cells at the offsets start
// at 0, and whether they are on the tape even if it does not run.
func (p *planner) mayCopy(n *hub.Node, offsets []int64) bool {
	onTape := !p.shifted || slices.Min(offsets) >= 0
	mayWrapFromZero := func(step hub.Node) bool { return needsGuard(step) && step.N != 1 }
	return isCountLoop(n) && n.In.Has(0) && onTape && !slices.ContainsFunc(n.Body, mayWrapFromZero)
}

// An addSearch collects the additions to one cell that need a bias.
type addSearch struct {
	budget hub.Budget
	found  []*hub.Node
}

// onlyAdds reports whether a node ends where it starts, and could do all that it
// does to the cell at an offset while that is biased.
func (s *addSearch) onlyAdds(n *hub.Node, offset int64) bool {
	if !s.budget.Spend() {
		return false
	}
	if offset == 0 {
		if needsBias(*n) {
			s.found = append(s.found, n)
		}
		return n.Kind == hub.Add && (n.N > 0 || !n.Wraps)
	}
	at := offset
	for i := range n.Body {
		if step := &n.Body[i]; step.Kind == hub.Move {
			at -= step.N
		} else if !s.onlyAdds(step, at) {
			return false
		}
	}
	return at == offset
}
