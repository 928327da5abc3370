package fastpipe

import (
	"esokit/interp/internal/stacks"
	"esokit/interp/internal/tiering"
)

// A counting loop costs one more step for each 1<<fillsPerStepLog values that it fills in.
const fillsPerStepLog = 5

// run takes all the rounds of a loop, and returns their steps beyond one. It
// declines, and changes nothing, if a stack would run empty or need to grow, or
// holds a huge value. Then the rounds must be taken one by one.
func (l *countingLoop) run(all []stacks.Stack, register int64) (extraSteps int64, ran bool) {
	for i := range l.effects {
		if e := &l.effects[i]; len(all[e.stack].Values) < int(e.reads) {
			return 0, false
		}
	}
	rounds := l.more.value(all) - l.less.value(all) + 1
	if rounds < 1 || rounds > maxRounds {
		return 0, false
	}
	for i := range l.effects {
		e := &l.effects[i]
		s := &all[e.stack]
		grown := int(rounds-1) * int(e.growth) // before the last round
		if e.growth < 0 && len(s.Values)+grown < int(e.reads) {
			return 0, false
		}
		if e.peak > 0 && max(grown, 0)+int(e.peak) > s.Spare() {
			return 0, false
		}
		for depth := range e.adds {
			if tiering.IsHuge(s.Values[len(s.Values)-1-depth]) {
				return 0, false
			}
		}
	}
	for i := range l.effects {
		e := &l.effects[i]
		s := &all[e.stack]
		for depth, add := range e.adds {
			s.Values[len(s.Values)-1-depth] += rounds * int64(add)
		}
		length := len(s.Values) + int(rounds)*int(e.growth)
		if e.fills {
			value := e.fill.value(all)
			fresh := s.Values[len(s.Values):length]
			for j := range fresh {
				fresh[j] = value
			}
			if e.fill.kind == registerValue {
				for j := range e.growth { // the values of the first round
					fresh[j] += register
				}
			}
			extraSteps += int64(len(fresh) >> fillsPerStepLog)
		}
		s.Values = s.Values[:length]
	}
	return extraSteps, true
}

// value returns what a symbol stands for on these stacks, if the register is 0.
func (v *symbol) value(all []stacks.Stack) int64 {
	cells := all[v.stack].Values
	switch v.kind {
	case lengthValue:
		return int64(len(cells)) + int64(v.plus)
	case cellValue:
		return cells[len(cells)-1-int(v.depth)] + int64(v.plus)
	}
	return int64(v.plus)
}
