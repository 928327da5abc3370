package grammar

import (
	"errors"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"
)

// pfSyntax is the grammar.
type pfSyntax struct {
	Parts []pfPart `parser:"@@*"`
}

type pfPart struct {
	Lines *pfText `parser:"  @@"`
	Loop  *pfLoop `parser:"| @@"`
}

type pfLoop struct {
	Body  pfText  `parser:"Open @@"`
	Count PFCount `parser:"@@"`
}

// pfText is a row of instructions: all the lines between two loops, or a
// loop's body.
type pfText struct {
	offset int
	text   string
}

// Parse implements participle.Parseable for one Code token.
func (t *pfText) Parse(tokens *lexer.PeekingLexer) error {
	return leaf(tokens, codeToken, &t.offset, &t.text)
}

// split cuts the text at a separator, which may also end it.
func (t *pfText) split(separator string) []PFInstruction {
	text, offset := strings.TrimSuffix(t.text, separator), t.offset
	list := make([]PFInstruction, 0, strings.Count(text, separator)+1)
	for part := range strings.SplitSeq(text, separator) {
		list = append(list, PFInstruction{Offset: offset, Text: part})
		offset += len(part) + len(separator)
	}
	return list
}

// A PFTree is a program in pythonf--k.
type PFTree struct {
	Lines []PFLine
}

// A PFLine has one of its fields set.
type PFLine struct {
	Instruction *PFInstruction
	Loop        *PFLoop
}

// A PFLoop is "~(a;b):n".
type PFLoop struct {
	Body  []PFInstruction
	Count PFCount
}

// A PFCount is the "):n" that ends a loop.
type PFCount struct {
	Offset int
	Text   string
	N      int64
}

// A PFInstruction is an instruction, or a line that does nothing.
type PFInstruction struct {
	Offset int
	// Text is the instruction as written.
	Text string
	// Op is its first character, or 0 if it is empty, a comment or ignored.
	Op byte
	// N is the number, for an instruction that takes one.
	N int64
	// Round says that the argument is "$", the count of finished rounds.
	Round bool
	// Import is the file that a '$' runs, after [File.LoadImports].
	Import *File
}

// Parse implements participle.Parseable for one Close token.
func (c *PFCount) Parse(tokens *lexer.PeekingLexer) error {
	return leaf(tokens, closeToken, &c.Offset, &c.Text)
}

// Language returns [PF].
func (PFTree) Language() Language { return PF }

var pfParser = onFirstUse[pfSyntax]()

const pfLoopHint = "write a loop like ~(^65;>):10"

func parsePF(p *parsing) (Tree, error) {
	if err := lexPF(p); err != nil {
		return nil, err
	}
	tree := &PFTree{Lines: make([]PFLine, 0, strings.Count(p.Text, "\n")+1)}
	err := parseTokens(p, pfParser(), p.Text, tree.add)
	if err != nil {
		return nil, err
	}
	for _, line := range tree.Lines {
		if line.Loop != nil {
			err = line.Loop.decode(p)
		} else {
			err = line.Instruction.decode(p, false)
		}
		if err != nil {
			return nil, err
		}
	}
	return tree, nil
}

func (t *PFTree) add(batch *pfSyntax) {
	for _, part := range batch.Parts {
		if part.Loop != nil {
			t.Lines = append(t.Lines, PFLine{Loop: &PFLoop{part.Loop.Body.split(";"), part.Loop.Count}})
			continue
		}
		list := part.Lines.split("\n")
		for i := range list {
			t.Lines = append(t.Lines, PFLine{Instruction: &list[i]})
		}
	}
}

func lexPF(p *parsing) error {
	start, offset := 0, 0 // of the lines that have no token yet, and of this one
	lines := func() {
		if start < offset {
			p.token(codeToken, start, offset)
		}
	}
	for line := range strings.Lines(p.Text) {
		if err := p.count(offset, 1, "lines"); err != nil {
			return err
		}
		if line[0] == '~' {
			lines()
			if err := lexPFLoop(p, offset, strings.TrimSuffix(line, "\n")); err != nil {
				return err
			}
			start = offset + len(line)
		}
		offset += len(line)
	}
	lines()
	return nil
}

func lexPFLoop(p *parsing, offset int, line string) error {
	end := strings.LastIndex(line, "):")
	switch {
	case !strings.HasPrefix(line, "~("):
		return p.errorf(offset+1, pfLoopHint, `a loop starts with "~("`)
	case end < 0:
		return p.errorf(offset+len(line), pfLoopHint, `this loop lacks its "):" and count`)
	}
	p.token(openToken, offset, offset+2)
	at := offset + 2
	for part := range strings.SplitSeq(strings.TrimSuffix(line[2:end], ";"), ";") {
		switch {
		case part == "":
			return p.errorf(at, pfLoopHint, "an instruction is missing here")
		case part[0] == '~':
			return p.errorf(at, "write the inner loop's instructions out", "loops cannot be nested")
		}
		if err := p.count(at, 1, "instructions"); err != nil {
			return err
		}
		at += len(part) + 1
	}
	p.token(codeToken, offset+2, offset+end)
	p.token(closeToken, offset+end, offset+len(line))
	return nil
}

func (l *PFLoop) decode(p *parsing) (err error) {
	for i := range l.Body {
		if err := l.Body[i].decode(p, true); err != nil {
			return err
		}
	}
	l.Count.N, err = pfNumber(p, l.Count.Offset+2, l.Count.Text[2:], pfLoopHint)
	l.Count.N = max(l.Count.N, 0)
	return err
}

// decode fills in the instruction's fields from its text.
func (in *PFInstruction) decode(p *parsing, inLoop bool) (err error) {
	if strings.Trim(in.Text, blanks) == "" || in.Text[0] == '*' {
		return nil
	}
	op, argument := in.Text[0], in.Text[1:]
	if !strings.ContainsRune(`><,^.!/\_$`, rune(op)) {
		if isBlank(op) {
			p.warn(in.Offset, "remove the white space to run it, or start it with * to make it a comment", "this is indented, so it is ignored")
		} else {
			p.warn(in.Offset, "start a comment with *", "%s is no instruction and is ignored", quote(in.Text))
		}
		return nil
	}
	in.Op, in.N = op, 1
	switch {
	case op == '$' && argument == "":
		return p.errorf(in.Offset, "write it like $other", "this import names no file")
	case op == '$' || op == '!' || op == '/' || op == '\\' || argument == "":
	case inLoop && argument == "$":
		in.Round = true
	case op == '_':
		p.warnOfCodePage(in.Offset, in.Text)
	case op == '^':
		err = in.decodeByte(p, argument)
	default:
		in.N, err = pfNumber(p, in.Offset+1, argument, "write it like "+string(op)+"12; comments need a line of their own")
		if err == nil && op == '.' && in.N < 1 {
			p.warn(in.Offset, "give a number from 1 up", "%s writes nothing", quote(in.Text))
		}
	}
	return err
}

func (in *PFInstruction) decodeByte(p *parsing, argument string) (err error) {
	const hint = "give a number from 0 to 255, or one character"
	if r, size := utf8.DecodeRuneInString(argument); size == len(argument) && (r < '0' || r > '9') {
		in.N = int64(r)
		p.warnOfCodePage(in.Offset, in.Text)
	} else if in.N, err = pfNumber(p, in.Offset+1, argument, hint); err != nil {
		return err
	}
	if in.N < 0 || in.N > 255 {
		return p.errorf(in.Offset+1, hint, "%d does not fit in a byte", in.N)
	}
	return nil
}

func pfNumber(p *parsing, offset int, text, hint string) (int64, error) {
	n, err := strconv.ParseInt(strings.Trim(text, blanks), 10, 64)
	switch {
	case errors.Is(err, strconv.ErrRange):
		return 0, p.errorf(offset, "", "%s is beyond the limit of 64 bits", quote(text))
	case err != nil:
		return 0, p.errorf(offset, hint, "%s is not a whole number", quote(text))
	}
	return n, nil
}
