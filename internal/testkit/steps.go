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
	c := stepCounter{code: strings.TrimSuffix(code, "\n"), input: bufio.NewReader(strings.NewReader(input)), tape: make([]int64, 1<<16), at: 1 << 15}
	count, ok := map[grammar.Language]func(){grammar.BF: c.bf, grammar.Pipe: c.pipe, grammar.AsPL: c.aspl}[lang]
	if !ok {
		return -1
	}
	count()
	return c.steps
}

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
		switch last := len(open) - 1; c.code[i] {
		case '[', '(':
			open = append(open, i)
		case ']', ')':
			partner[i], partner[open[last]], open = open[last], i, open[:last]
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
			if (byte(c.tape[c.at]) == 0) == (c.code[i] == '[') {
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
		up       int
	)
	for i := 0; i < len(c.code) && c.code[i] != ';'; i++ {
		c.steps++
		top := len(stacks) - 1
		stack, skip := &stacks[top-up], false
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
				register, *stack = (*stack)[n-1], (*stack)[:n-1]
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
			stacks, handed = append(stacks, handed), nil
		case ')':
			stacks, handed = stacks[:top], nil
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
			stacks, handed = stacks[:top], stacks[top]
		}
	}
}
