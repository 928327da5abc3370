package testkit

import (
	"bufio"
	"fmt"
	"strconv"
	"strings"

	"esokit/grammar"
)

// Steps counts the commands that a plain interpreter runs, for a minified
// translation into Brainfuck, Pipe or AsPL that is known to end. AsPL's [k]
// counts its commands in every round. It returns -1 for another language.
func Steps(lang grammar.Language, code, input string) int64 {
	c := stepCounter{
		code:  strings.TrimSuffix(code, "\n"),
		input: bufio.NewReader(strings.NewReader(input)),
		tape:  make([]int64, 1<<16),
		at:    1 << 15,
	}
	switch lang {
	case grammar.BF:
		c.bf()
	case grammar.Pipe:
		c.pipe()
	case grammar.AsPL:
		c.aspl()
	default:
		return -1
	}
	return c.steps
}

// A stepCounter is the simplest interpreter that can run a translation. It
// prints nothing, and checks nothing.
type stepCounter struct {
	code  string
	input *bufio.Reader
	tape  []int64
	at    int
	steps int64
}

// readCharacter returns 0 at the end of input.
func (c *stepCounter) readCharacter() int64 {
	r, _, _ := c.input.ReadRune()
	return int64(r)
}

// partners pairs up the brackets.
func (c *stepCounter) partners() []int {
	partner := make([]int, len(c.code))
	var open []int
	for i := range len(c.code) {
		switch c.code[i] {
		case '[', '(':
			open = append(open, i)
		case ']', ')':
			start := open[len(open)-1]
			open = open[:len(open)-1]
			partner[i], partner[start] = start, i
		}
	}
	return partner
}

// onTape runs a command that Brainfuck and AsPL share, or one of AsPL's own.
func (c *stepCounter) onTape(command byte) {
	c.steps++
	switch command {
	case '>':
		c.at++
		if c.at == len(c.tape) {
			c.tape = append(c.tape, 0)
		}
	case '<':
		c.at--
	case '+':
		c.tape[c.at]++
	case '-':
		c.tape[c.at]--
	case 'r':
		c.tape[c.at] = 0
	case 's':
		c.tape[c.at] = c.readCharacter()
	case 'i':
		line, _ := c.input.ReadString('\n')
		c.tape[c.at], _ = strconv.ParseInt(strings.TrimSpace(line), 10, 64)
	}
}

func (c *stepCounter) bf() {
	partner := c.partners()
	for i := 0; i < len(c.code); i++ {
		c.onTape(c.code[i])
		switch c.code[i] {
		case ',':
			b, _ := c.input.ReadByte()
			c.tape[c.at] = int64(b)
		case '[', ']':
			isZero := byte(c.tape[c.at]) == 0
			if c.code[i] == '[' && isZero || c.code[i] == ']' && !isZero {
				i = partner[i]
			}
		}
	}
}

func (c *stepCounter) aspl() {
	for i := 0; i < len(c.code); i++ {
		c.onTape(c.code[i])
		if c.code[i] != '[' {
			continue
		}
		end := i + strings.IndexByte(c.code[i:], ']')
		kind, argument := c.code[i+1], c.code[i+3:end]
		i = end
		switch kind {
		case 'o':
			c.tape[c.at] = int64([]rune(argument)[0])
		case 'j':
			if c.tape[c.at] != 0 {
				i, _ = strconv.Atoi(argument)
			}
		case 'k':
			commands, count, _ := strings.Cut(argument, ",")
			for n, _ := strconv.Atoi(count); n > 0; n-- {
				for k := range len(commands) {
					c.onTape(commands[k])
				}
			}
		default:
			panic(fmt.Sprintf("no translation holds [%c]", kind))
		}
	}
}

func (c *stepCounter) pipe() {
	var (
		partner  = c.partners()
		stacks   = [][]int64{nil}
		handed   []int64 // the stack of a scope whose ")" was skipped
		register int64
		up       int // how many scopes out the next command reaches
	)
	for i := 0; i < len(c.code) && c.code[i] != ';'; i++ {
		c.steps++
		top := len(stacks) - 1
		stack := &stacks[top-up]
		skip := false
		n := len(*stack)
		switch c.code[i] {
		case '~':
			up = min(up+1, top)
			continue
		case '#':
			*stack = append(*stack, register)
		case '^':
			register = 0
			if n > 0 {
				register = (*stack)[n-1]
				*stack = (*stack)[:n-1]
			}
		case ':':
			register = int64(n)
		case '=':
			equal := n > 0 && (*stack)[n-1] == register
			register = 0
			if equal {
				register = 1
			}
		case '+':
			register++
		case '-':
			register = 0
		case '<':
			register = c.readCharacter()
		case '?', '!':
			skip = register == 0 || c.code[i] == '!'
		case ']':
			i = partner[i]
		case '(':
			stacks = append(stacks, handed)
			handed = nil
		case ')':
			stacks = stacks[:top]
			handed = nil
		}
		up = 0
		if !skip || i+1 == len(c.code) {
			continue
		}
		i++
		switch c.code[i] {
		case '(', '[':
			i = partner[i]
		case ')':
			handed = stacks[top]
			stacks = stacks[:top]
		}
	}
}
