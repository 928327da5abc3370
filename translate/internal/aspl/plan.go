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
	// sampleInput has what most programs read: numbers and a line of text.
	sampleInput = "25\n7\nThe quick fox.\n"
	sampleSteps = 300_000
	sampleCells = 1 << 12

	maxShortcuts = 32

	biasSteps      = 2 * byteValues
	shortcutSteps  = 3
	biasLength     = 2 * len("[k,+,256]")
	guardLength    = jumpLength + len("[k,+,256]")
	shortcutLength = 2*jumpLength + len("+--")

	// lengthWeight is the share of its steps that a program must save for each
	// share by which it grows.
	lengthWeight = 28
)

// An asplChoice says how to write one node.
type asplChoice struct {
	// For an addition that needs a bias:
	shortcuts int64 // how many of its cell's lowest values skip the bias
	biased    bool  // a loop round it holds the bias

	// For a loop:
	hoists []int64 // the offsets of the cells that it biases
	copies bool    // it has a copy without guards, for when they are all 0
}

// A nodeProfile counts what a node met in the sample run.
type nodeProfile struct {
	runs   int64               // of an addition, or entries to a loop
	values [maxShortcuts]int64 // runs of an addition, by how far its cell was above In.Lo
	zeros  int64               // entries to a loop whose biased cells were all 0
}

// An asplProfiler runs a program of bytes. Its tape's ends join.
type asplProfiler struct {
	tape  [sampleCells]byte
	at    int64
	input string
	steps int64
	nodes map[*hub.Node]*nodeProfile
}

func (p *asplProfiler) cell(offset int64) *byte { return &p.tape[(p.at+offset)&(sampleCells-1)] }

func (p *asplProfiler) count(n *hub.Node) *nodeProfile {
	if p.nodes[n] == nil {
		p.nodes[n] = &nodeProfile{}
	}
	p.nodes[n].runs++
	return p.nodes[n]
}

func (p *asplProfiler) run(body []hub.Node) {
	for i := 0; i < len(body) && p.steps < sampleSteps; i++ {
		p.steps++
		switch n, cell := &body[i], p.cell(0); {
		case n.Kind == hub.Move:
			p.at += n.N
		case n.Kind == hub.Add:
			if needsBias(*n) {
				if seen, above := p.count(n), *cell-byte(n.In.Lo); above < maxShortcuts {
					seen.values[above]++
				}
			}
			*cell += byte(n.N)
		case n.Kind == hub.Set:
			*cell = byte(n.N)
		case n.Kind.IsRead():
			*cell = 0
			if p.input != "" {
				*cell, p.input = p.input[0], p.input[1:]
			}
		case n.Kind == hub.DoWhile || n.Kind.IsBlock() && (*cell == 0) == (n.Kind == hub.IfZero):
			p.enter(n)
			for p.run(n.Body); n.Kind.IsLoop() && *p.cell(0) != 0 && p.steps < sampleSteps; p.steps++ {
				p.run(n.Body)
			}
		}
	}
}

func (p *asplProfiler) enter(loop *hub.Node) {
	if offsets := biasedOffsets(loop); len(offsets) > 0 {
		seen := p.count(loop)
		if !slices.ContainsFunc(offsets, func(offset int64) bool { return *p.cell(offset) != 0 }) {
			seen.zeros++
		}
	}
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

// An asplPlanner makes the choices that cost least, at a price in steps for a character.
type asplPlanner struct {
	seen    map[*hub.Node]*nodeProfile
	shifted bool
	price   int64
	choices map[*hub.Node]asplChoice
	steps   int64 // that the biases still take in the sample run
}

// planBiases chooses the templates for a program of bytes.
func planBiases(body []hub.Node, shifted bool) map[*hub.Node]asplChoice {
	length, biases := 0, false
	var open []*hub.Node // the nodes for which there may be a choice
	for n := range hub.All(body) {
		if needsBias(*n) || n.Kind == hub.While && len(biasedOffsets(n)) > 0 {
			open = append(lang.WithRoom(open), n)
		}
		length += 2
		switch {
		case n.Kind.IsBlock():
			length += 2 * jumpLength
		case needsBias(*n):
			length, biases = length+biasLength+guardLength, true
		case needsGuard(*n):
			length += guardLength
		}
	}
	if !biases {
		return nil
	}
	sample := asplProfiler{input: sampleInput, nodes: map[*hub.Node]*nodeProfile{}}
	sample.run(body)
	// The price depends on the steps, and those on the choices. It starts low.
	p := asplPlanner{seen: sample.nodes, shifted: shifted}
	for range 3 {
		// A power of two is seldom changed by a round trip, which needs the same choices.
		p.price = 1 << bits.Len64(uint64(lengthWeight*(2*sample.steps+p.steps)/int64(length)))
		p.choices, p.steps = map[*hub.Node]asplChoice{}, 0
		for _, n := range open {
			if n.Kind == hub.While {
				p.loop(n)
			} else if p.seen[n] != nil && !p.choices[n].biased {
				shortcuts, steps := p.shortcuts(n)
				p.choices[n], p.steps = asplChoice{shortcuts: shortcuts}, p.steps+steps
			}
		}
	}
	return p.choices
}

func (p *asplPlanner) cost(steps, length int64) int64 { return steps + p.price*length }

// shortcuts returns the best number of them for an addition, and the steps that
// it then takes.
func (p *asplPlanner) shortcuts(n *hub.Node) (best, steps int64) {
	seen := p.seen[n]
	if seen == nil {
		return 0, 0
	}
	least, slow, tests := int64(math.MaxInt64), seen.runs, int64(0)
	for count := int64(0); count < maxShortcuts && n.In.Lo+count+n.N <= byteValues; count++ {
		all := slow*biasSteps + tests*shortcutSteps
		if cost := p.cost(all, count*int64(shortcutLength)); cost < least {
			least, best, steps = cost, count, all
		}
		tests, slow = tests+slow, slow-seen.values[count]
	}
	return best, steps
}

// loop moves biases out of a loop, for the cells to which it only adds. It does
// unless the sample shows that to cost more.
func (p *asplPlanner) loop(n *hub.Node) {
	var choice asplChoice
	var adds []*hub.Node
	length, offsets := int64(jumpLength), biasedOffsets(n)
	for _, offset := range offsets {
		t := tracer{budget: 10 * maxLookahead}
		if found, ok := t.onlyAdds(nil, n, offset); ok && len(found) > 0 && !p.choices[found[0]].biased {
			choice.hoists, adds = append(choice.hoists, offset), append(adds, found...)
			length += int64(biasLength) + 3*min(hub.Abs(offset), maxPlainRun)
		}
	}
	if len(adds) == 0 || runsOnce(n) && len(adds) == len(choice.hoists) {
		return
	}
	if seen := p.seen[n]; seen != nil {
		each := biasSteps * int64(len(choice.hoists))
		steps := seen.runs * each
		if extra := length + int64(jumpLength); len(choice.hoists) == len(offsets) && p.mayCopy(n, offsets) && seen.zeros*each > p.price*extra {
			choice.copies, steps, length = true, steps-seen.zeros*each, length+extra
		}
		var inside int64
		for _, add := range adds {
			shortcuts, steps := p.shortcuts(add)
			inside += p.cost(steps, int64(biasLength)+shortcuts*int64(shortcutLength))
		}
		if inside < p.cost(steps, length) {
			return
		}
		p.steps += steps
	}
	p.choices[n] = choice
	for _, add := range adds {
		p.choices[add] = asplChoice{biased: true}
	}
}

// mayCopy reports whether a loop cannot wrap when the cells at the offsets start
// at 0, and whether they are on the tape even if it does not run.
func (p *asplPlanner) mayCopy(n *hub.Node, offsets []int64) bool {
	return isCountLoop(n) && n.In.Has(0) && (!p.shifted || slices.Min(offsets) >= 0) &&
		!slices.ContainsFunc(n.Body, func(step hub.Node) bool { return needsGuard(step) && step.N != 1 })
}

// onlyAdds reports whether a node ends where it starts, and could do all that it
// does to the cell at an offset if that were biased. It appends the additions
// that need the bias.
func (t *tracer) onlyAdds(adds []*hub.Node, n *hub.Node, offset int64) (_ []*hub.Node, ok bool) {
	t.budget--
	if offset == 0 || t.budget < 0 {
		if needsBias(*n) {
			adds = append(adds, n)
		}
		return adds, t.budget >= 0 && n.Kind == hub.Add && (n.N > 0 || !n.Wraps)
	}
	at := offset
	for i := range n.Body {
		if step := &n.Body[i]; step.Kind == hub.Move {
			at -= step.N
		} else if adds, ok = t.onlyAdds(adds, step, at); !ok {
			return nil, false
		}
	}
	return adds, at == offset
}
