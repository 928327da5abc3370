package ir

import "math/bits"

// Token is a command and a number: for a bracket the index of its partner, and
// else how often the command is repeated. All positions here count tokens.
type Token uint32

// Command is one of the eight commands.
type Command uint8

// The commands. Those before Print come in runs.
const (
	Inc Command = iota
	Dec
	Right
	Left
	Print
	Get
	Open
	Close
)

// MaxCode bounds the commands of a program, so that any number fits a Token.
const MaxCode = 1<<29 - 1

// Command returns the command of t.
func (t Token) Command() Command { return Command(t & 7) }

// Arg returns the number of t.
func (t Token) Arg() int { return int(t >> 3) }

// Len returns how many commands t stands for.
func (t Token) Len() int {
	if t.Command() < Print {
		return t.Arg()
	}
	return 1
}

// NewToken returns the token of a command and its number.
func NewToken(c Command, arg int) Token { return Token(arg)<<3 | Token(c) }

var commands = [256]Command{'+': Inc, '-': Dec, '>': Right, '<': Left, '.': Print, ',': Get, '[': Open, ']': Close}

// Tokenize folds runs and pairs brackets. The code holds only commands, at most
// MaxCode of them, and is balanced.
func Tokenize(code string) []Token {
	// Counting first is cheaper than fresh memory for a growing slice.
	count := 0
	for i := 0; i < len(code); i += runLength(code, i) {
		count++
	}
	tokens := make([]Token, count)
	// The open brackets form a stack without memory of its own: open is the
	// innermost, and until one is closed, its argument is the one around it.
	i, open := 0, 0
	for t := range tokens {
		c := commands[code[i]]
		n := runLength(code, i)
		i += n
		switch c {
		case Open:
			n = open
			open = t
		case Close:
			n = open
			open = tokens[n].Arg()
			tokens[n] = NewToken(Open, t)
		}
		tokens[t] = NewToken(c, n)
	}
	return tokens
}

// runLength returns the Len of the token at code[i]. It compares eight bytes at a time.
func runLength(code string, i int) int {
	c := code[i]
	j := i + 1
	if commands[c] >= Print {
		return 1
	}
	for ; j+8 <= len(code); j += 8 {
		s := code[j : j+8]
		word := uint64(s[0]) | uint64(s[1])<<8 | uint64(s[2])<<16 | uint64(s[3])<<24 |
			uint64(s[4])<<32 | uint64(s[5])<<40 | uint64(s[6])<<48 | uint64(s[7])<<56
		if other := word ^ uint64(c)*0x0101010101010101; other != 0 {
			return j + bits.TrailingZeros64(other)/8 - i
		}
	}
	for j < len(code) && code[j] == c {
		j++
	}
	return j - i
}
