package engine

// outcome is what a run of the plain interpreter did.
type outcome struct {
	out   []byte
	steps int64
	cells int // how many it visited
	done  bool
}

// plain interprets code one command at a time, for at most budget commands.
func plain(code string, input []byte, cfg Config, budget int64) outcome {
	partner := make([]int, len(code))
	var open []int
	for i, c := range code {
		switch c {
		case '[':
			open = append(open, i)
		case ']':
			j := open[len(open)-1]
			open = open[:len(open)-1]
			partner[i], partner[j] = j, i
		}
	}
	var o outcome
	mask := uint32(uint64(1)<<cfg.Bits - 1)
	var right, left []uint32
	pc, p := 0, 0
	for ; ; pc++ {
		half, i := &right, p
		if p < 0 {
			half, i = &left, -p-1
		}
		if i == len(*half) {
			*half = append(*half, 0)
		}
		if pc == len(code) || o.steps == budget {
			break
		}
		o.steps++
		cell := &(*half)[i]
		switch code[pc] {
		case '+':
			*cell = (*cell + 1) & mask
		case '-':
			*cell = (*cell - 1) & mask
		case '>':
			p++
		case '<':
			p--
		case '.':
			o.out = append(o.out, byte(*cell))
		case ',':
			if len(input) > 0 {
				*cell, input = uint32(input[0]), input[1:]
			} else {
				*cell = [...]uint32{EOFZero: 0, EOFKeep: *cell, EOFMinus1: mask}[cfg.EOF]
			}
		case '[', ']':
			if (*cell == 0) == (code[pc] == '[') {
				pc = partner[pc]
			}
		}
	}
	o.cells = len(left) + len(right)
	o.done = pc == len(code)
	return o
}
