package grammar

import (
	"errors"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"

	"esokit/internal/diag"
)

// Parse implements [participle.Parseable] for one Code token.
func (in *PFInstruction) Parse(tokens *lexer.PeekingLexer) error {
	return leaf(tokens, codeToken, &in.Offset, &in.Text)
}

// Parse implements [participle.Parseable] for one Close token.
func (c *PFCount) Parse(tokens *lexer.PeekingLexer) error {
	return leaf(tokens, closeToken, &c.Offset, &c.Text)
}

var pfCommands = []Command{
	{'>', ">n", Moves, "move n cells to the right"},
	{'<', "<n", Moves, "move n cells to the left"},
	{',', ",n", Moves, "move to cell n"},
	{'^', "^n", Changes, "store the number n, or the code of a character"},
	{'!', "!", Changes, "set every cell to 0"},
	{'_', "_text", Console, "print a line of text"},
	{'.', ".n", Console, "write the memory to the output file, with a newline after every nth byte if n is above 1"},
	{'/', "/", Console, "copy the input file to the pointer, and move past it"},
	{'\\', `\`, Console, "copy the output file to the pointer, and move past it"},
	{'$', "$name", Controls, "run the file name.pf"},
	{'~', "~(", Controls, `start a loop, whose instructions are parted by ";"`},
	{')', "):n", Controls, `end a loop of n rounds, in which the argument "$" counts the finished rounds`},
}

var pfParser = newParser(func(tokens []token) *PFTree {
	var (
		instructions pool[PFInstruction]
		loops        pool[PFLoop]
	)
	tree := &PFTree{Lines: slices.Grow([]PFLine(nil), countPFLines(tokens))}
	for len(tokens) > 0 {
		if t := tokens[0]; !t.is(openToken) {
			in := instructions.new(PFInstruction{Offset: int(t.offset), Text: t.text})
			tree.Lines = append(tree.Lines, PFLine{Instruction: in})
			tokens = tokens[1:]
			continue
		}
		end := slices.IndexFunc(tokens, token.isCloser)
		body := instructions.take(end - 1)
		for i, t := range tokens[1:end] {
			body[i] = PFInstruction{Offset: int(t.offset), Text: t.text}
		}
		count := PFCount{Offset: int(tokens[end].offset), Text: tokens[end].text}
		tree.Lines = append(tree.Lines, PFLine{Loop: loops.new(PFLoop{body, count})})
		tokens = tokens[end+1:]
	}
	return tree
})

func countPFLines(tokens []token) (lines int) {
	inLoop := false
	for _, t := range tokens {
		if !inLoop {
			lines++
		}
		if !t.is(codeToken) {
			inLoop = t.is(openToken)
		}
	}
	return lines
}

// pfOps lists the characters that start an instruction.
const pfOps = `><,^.!/\_$`

const (
	pfLoopHint = "write a loop like ~(^65;>):10"
	pfByteHint = "give a number from 0 to 255, or one character"
)

func parsePF(p *parsing) (syntaxTree, error) {
	if err := lexPF(p); err != nil {
		return nil, err
	}
	tree, err := pfParser.parse(p)
	if err != nil {
		return nil, err
	}
	for _, line := range tree.Lines {
		if line.Loop != nil {
			err = line.Loop.decode(p)
		} else {
			err = line.Instruction.decode(p, outsideLoop)
		}
		if err != nil {
			return nil, err
		}
	}
	return tree, nil
}

func lexPF(p *parsing) error {
	p.expect(strings.Count(p.Text, "\n") + strings.Count(p.Text, ";") + 2*strings.Count(p.Text, "~") + 1)
	offset := 0
	for line := range strings.Lines(p.Text) {
		if err := p.count(offset, 1, "lines"); err != nil {
			return err
		}
		text := strings.TrimSuffix(line, "\n")
		if line[0] != '~' {
			p.token(codeToken, offset, text)
		} else if err := lexPFLoop(p, offset, text); err != nil {
			return err
		}
		offset += len(line)
	}
	return nil
}

func lexPFLoop(p *parsing, offset int, line string) error {
	end := strings.LastIndex(line, "):")
	switch {
	case !strings.HasPrefix(line, "~("):
		return p.errorf(diag.MalformedCommand, offset+1, pfLoopHint, `a loop starts with "~("`)
	case end < 0:
		return incomplete(p.DiagnoseAs(diag.UnclosedLoop, offset+len(line), `this loop lacks its "):" and count`, pfLoopHint))
	}
	const start = len("~(")
	p.token(openToken, offset, line[:start])
	at := offset + start
	body := strings.TrimSuffix(line[start:end], ";")
	for part := range strings.SplitSeq(body, ";") {
		switch {
		case part == "":
			return p.errorf(diag.MalformedCommand, at, pfLoopHint, "an instruction is missing here")
		case part[0] == '~':
			return p.errorf(diag.NestedLoop, at, "write the inner loop's instructions out", "loops cannot be nested")
		}
		if err := p.count(at, 1, "instructions"); err != nil {
			return err
		}
		p.token(codeToken, at, part)
		at += len(part) + 1
	}
	p.token(closeToken, offset+end, line[end:])
	return nil
}

func (l *PFLoop) decode(p *parsing) (err error) {
	for i := range l.Body {
		if err := l.Body[i].decode(p, insideLoop); err != nil {
			return err
		}
	}
	l.Count.N, err = pfNumber(p, l.Count.Offset+len("):"), l.Count.Text[len("):"):], '~')
	l.Count.N = max(l.Count.N, 0)
	return err
}

// The values of inLoop, which the methods of an instruction take.
const (
	insideLoop  = true
	outsideLoop = false
)

// decode fills in the instruction's fields from its text.
func (in *PFInstruction) decode(p *parsing, inLoop bool) (err error) {
	if trim(in.Text) == "" || in.Text[0] == '*' {
		return nil
	}
	op, argument := in.Text[0], in.Text[1:]
	if strings.IndexByte(pfOps, op) < 0 {
		if isBlank(op) {
			p.warn(diag.IgnoredText, in.Offset, "remove the white space to run it, or start it with * to make it a comment", "this is indented, so it is ignored")
		} else {
			p.warn(diag.IgnoredText, in.Offset, "start a comment with *", "%s is no instruction and is ignored", quote(in.Text))
		}
		return nil
	}
	in.Op = op
	in.N = 1
	switch {
	case op == '$' && argument == "":
		return p.errorf(diag.BadArgument, in.Offset, "write it like $other", "this import names no file")
	case op == '$' || op == '!' || op == '/' || op == '\\' || argument == "":
		// There is no number to read.
	case inLoop && argument == "$":
		in.Round = true
	case op == '_':
		p.warnOfCodePage(in.Offset, in.Text)
	case op == '^':
		err = in.decodeByte(p, argument)
	default:
		in.N, err = pfNumber(p, in.Offset+1, argument, op)
		if err == nil && op == '.' && in.N < 1 {
			p.warn(diag.WritesNothing, in.Offset, "give a number from 1 up", "%s writes nothing", quote(in.Text))
		}
	}
	return err
}

// decodeByte reads the argument of a "^": a number, or one character that is no digit.
func (in *PFInstruction) decodeByte(p *parsing, argument string) error {
	r, size := utf8.DecodeRuneInString(argument)
	isDigit := '0' <= r && r <= '9'
	if size == len(argument) && !isDigit {
		in.N = int64(r)
		p.warnOfCodePage(in.Offset, in.Text)
	} else {
		n, err := pfNumber(p, in.Offset+1, argument, '^')
		if err != nil {
			return err
		}
		in.N = n
	}
	if in.N < 0 || in.N > 255 {
		return p.errorf(diag.NotAByte, in.Offset+1, pfByteHint, "%d does not fit in a byte", in.N)
	}
	return nil
}

// pfNumber reads the number of an instruction, or of a loop if op is '~'.
func pfNumber(p *parsing, offset int, text string, op byte) (int64, error) {
	n, err := parseInt(trim(text))
	if err == nil {
		return n, nil
	}
	if errors.Is(err, strconv.ErrRange) {
		return 0, p.errorf(diag.BadArgument, offset, "", "%s is beyond the limit of 64 bits", quote(text))
	}
	hint := "write it like " + string(op) + "12; comments need a line of their own"
	switch op {
	case '~':
		hint = pfLoopHint
	case '^':
		hint = pfByteHint
	}
	return 0, p.errorf(diag.BadArgument, offset, hint, "%s is not a whole number", quote(text))
}

// looksLikePF reports whether every line could be pythonf--k, and one has an argument.
func looksLikePF(text string) bool {
	typical := 0
	for line := range strings.Lines(text) {
		line = strings.TrimRight(line, blanks)
		switch {
		case line == "" || line[0] == '*':
		case line[0] == '_' && len(line) > 1, strings.HasPrefix(line, "~(") && strings.Contains(line, "):"):
			typical++
		case strings.IndexByte(`><,^.!/\`, line[0]) < 0 || strings.Trim(line[1:], "0123456789") != "":
			return false
		case len(line) > 1:
			typical++
		}
	}
	return typical > 0
}
