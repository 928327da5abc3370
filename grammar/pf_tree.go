package grammar

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A PFTree is a program in pythonf--k.
type PFTree struct {
	Lines []PFLine `parser:"@@*"`
}

// A PFLine has one of its fields set.
type PFLine struct {
	Instruction *PFInstruction `parser:"  @@"`
	Loop        *PFLoop        `parser:"| @@"`
}

// A PFLoop is "~(a;b):n".
type PFLoop struct {
	Body  []PFInstruction `parser:"Open @@+"`
	Count PFCount         `parser:"@@"`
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
	// Text is the instruction as written. It holds the words of a comment, a "_" and
	// a "$". For the other instructions, an edited Op, N or Round wins over it.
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

// Language returns [PF].
func (PFTree) Language() Language { return PF }

// instructions yields each instruction, and whether it is in a loop.
func (t *PFTree) instructions(yield func(in *PFInstruction, inLoop bool) bool) {
	for _, line := range t.Lines {
		if line.Loop == nil {
			if !yield(line.Instruction, outsideLoop) {
				return
			}
			continue
		}
		for i := range line.Loop.Body {
			if !yield(&line.Loop.Body[i], insideLoop) {
				return
			}
		}
	}
}

// Pos returns 0.
func (*PFTree) Pos() int { return 0 }

func (*PFTree) end(f *File) int { return len(f.Text) }

func (t *PFTree) children(visit func(Node)) {
	for _, line := range t.Lines {
		if line.Loop != nil {
			visit(line.Loop)
		} else if line.Instruction != nil {
			visit(line.Instruction)
		}
	}
}

// Pos returns the offset of the "~(".
func (l *PFLoop) Pos() int {
	if len(l.Body) == 0 {
		return 0
	}
	return max(l.Body[0].Offset-len("~("), 0)
}

func (l *PFLoop) end(*File) int { return l.Count.Offset + len(l.Count.Text) }

func (l *PFLoop) children(visit func(Node)) {
	for i := range l.Body {
		visit(&l.Body[i])
	}
}

// Pos returns the offset.
func (in *PFInstruction) Pos() int         { return in.Offset }
func (in *PFInstruction) end(*File) int    { return in.Offset + len(in.Text) }
func (*PFInstruction) children(func(Node)) {}

func (t *PFTree) normalize() (syntaxTree, error) {
	if err := t.check(false); err != nil {
		return nil, err
	}
	if slices.ContainsFunc(t.Lines, PFLine.hasStaleText) {
		tree, _, err := reparse(t)
		return tree, err
	}
	return t, nil
}

// check validates a tree and those that it imports. An imported tree cannot import.
func (t *PFTree) check(imported bool) error {
	for _, line := range t.Lines {
		if (line.Instruction == nil) == (line.Loop == nil) {
			return errItem
		}
		if line.Loop != nil && (len(line.Loop.Body) == 0 || line.Loop.Count.N < 0) {
			return errors.New("a loop needs an instruction, and a count of 0 or more")
		}
	}
	var checked *File // the last import, which later instructions often import again
	for in, inLoop := range t.instructions {
		if problem := in.check(inLoop); problem != "" {
			return in.fault(problem)
		}
		if in.Import == nil || in.Import == checked && in.Op == '$' {
			continue
		}
		tree, _ := in.Import.Tree.(*PFTree)
		checked = in.Import
		if imported || in.Op != '$' || tree == nil {
			return errors.New(`only a "$" of the main file can import, and only a parsed pythonf--k file`)
		}
		if err := tree.check(true); err != nil {
			return err
		}
	}
	return nil
}

// check says what is wrong with an instruction.
func (in *PFInstruction) check(inLoop bool) (problem string) {
	hasText := in.Op == '_' || in.Op == '$'
	switch {
	case endsEarly(in.Text, inLoop):
		return "would be read as more than one"
	case in.Op == 0 && in.Text != "" && strings.IndexByte(pfOps+"~", in.Text[0]) >= 0:
		return "has no Op"
	case in.Op != 0 && strings.IndexByte(pfOps, in.Op) < 0:
		return "has an unknown Op"
	case hasText && (in.Text == "" || in.Text[0] != in.Op):
		return "does not start with its Op"
	case in.Round && !inLoop:
		return "counts rounds outside a loop"
	case in.Op == '^' && (in.N < 0 || in.N > 255):
		return "stores a number that is no byte"
	}
	return ""
}

func (in *PFInstruction) fault(problem string) error {
	return fmt.Errorf("the instruction %s %s", quote(in.Text), problem)
}

// endsEarly reports whether a text holds a NUL, or a byte that would end the instruction.
func endsEarly(text string, inLoop bool) bool {
	for i := range len(text) {
		if c := text[i]; c == '\n' || c == 0 || c == ';' && inLoop {
			return true
		}
	}
	return false
}

// hasStaleText reports whether any Text of a line is missing, or says otherwise than the
// fields beside it.
func (line PFLine) hasStaleText() bool {
	if line.Loop == nil {
		return !line.Instruction.matchesText(outsideLoop)
	}
	for i := range line.Loop.Body {
		if !line.Loop.Body[i].matchesText(insideLoop) {
			return true
		}
	}
	return !line.Loop.Count.matchesText()
}

// matchesText reports whether a valid instruction does what its Text says.
func (in *PFInstruction) matchesText(inLoop bool) bool {
	switch in.Op {
	case 0, '_', '$':
		return true
	case '!', '/', '\\':
		return in.Text != "" && in.Text[0] == in.Op
	}
	decoded := PFInstruction{Text: in.Text}
	if err := decoded.decode(silentParsing, inLoop); err != nil {
		return false
	}
	sameArgument := decoded.Round == in.Round && (in.Round || decoded.N == in.N)
	return decoded.Op == in.Op && sameArgument
}

func (c PFCount) matchesText() bool {
	number, ok := strings.CutPrefix(c.Text, "):")
	n, err := parseInt(trim(number))
	return ok && err == nil && max(n, 0) == c.N && !strings.Contains(number, "\n")
}

func (t *PFTree) spell() string {
	var text strings.Builder
	for _, line := range t.Lines {
		if line.Loop != nil {
			text.WriteString(line.Loop.spell())
		} else {
			text.WriteString(line.Instruction.spell(outsideLoop))
		}
		text.WriteByte('\n')
	}
	return text.String()
}

func (l *PFLoop) spell() string {
	parts := make([]string, len(l.Body))
	for i := range l.Body {
		parts[i] = cmp.Or(l.Body[i].spell(insideLoop), " ") // an empty part would not parse
	}
	if l.hasLastSemicolon() {
		parts = append(parts, "")
	}
	count := l.Count.Text
	if !l.Count.matchesText() {
		count = "):" + strconv.FormatInt(l.Count.N, 10)
	}
	return "~(" + strings.Join(parts, ";") + count
}

// hasLastSemicolon reports whether a valid loop was written like "~(^65;>;):10". Only the
// offsets show that, and it matters only where formatting is off.
func (l *PFLoop) hasLastSemicolon() bool {
	last := l.Body[len(l.Body)-1]
	return l.Count.Offset == last.Offset+len(last.Text)+len(";")
}

func (in *PFInstruction) spell(inLoop bool) string {
	switch {
	case in.matchesText(inLoop):
		return in.Text
	case in.Op == '!' || in.Op == '/' || in.Op == '\\':
		return string(in.Op)
	case in.Round:
		return string(in.Op) + "$"
	}
	return string(in.Op) + strconv.FormatInt(in.N, 10)
}

func (t *PFTree) hash(h *hasher) {
	for i, line := range t.Lines {
		h.add(uint64(i), flagBits(line.Instruction != nil, line.Loop != nil))
		if line.Instruction != nil {
			line.Instruction.hash(h)
		}
		if loop := line.Loop; loop != nil {
			for k := range loop.Body {
				loop.Body[k].hash(h)
			}
			h.add(h.textAt(loop.Count.Offset, loop.Count.Text), uint64(loop.Count.N))
		}
	}
}

// hash leaves out Import, which is set after parsing.
func (in *PFInstruction) hash(h *hasher) {
	h.add(h.textAt(in.Offset, in.Text), uint64(in.N))
	h.add(uint64(in.Op), flagBits(in.Round))
}

func (t *PFTree) tokens(_ string, yield func(Token) bool) {
	for _, line := range t.Lines {
		var more bool
		if line.Loop != nil {
			more = line.Loop.tokens(yield)
		} else {
			more = line.Instruction.tokens(yield)
		}
		if !more {
			return
		}
	}
}

// tokens yields the loop's tokens. Like yield, it returns false to stop.
func (l *PFLoop) tokens(yield func(Token) bool) bool {
	if !yield(Token{Start: l.Pos(), End: l.Pos() + len("~("), Command: findCommand(pfCommands, '~')}) {
		return false
	}
	for i := range l.Body {
		if !l.Body[i].tokens(yield) {
			return false
		}
	}
	return yield(Token{
		Start:     l.Count.Offset,
		End:       l.Count.Offset + len(l.Count.Text),
		Command:   findCommand(pfCommands, ')'),
		Text:      strings.TrimPrefix(l.Count.Text, "):"),
		TextStart: l.Count.Offset + len("):"),
	})
}

// tokens yields the instruction's tokens. Like yield, it returns false to stop.
func (in *PFInstruction) tokens(yield func(Token) bool) bool {
	if in.Op == 0 && !strings.HasPrefix(in.Text, "*") {
		return yieldComment(in.Offset, in.Text, yield)
	}
	t := Token{Start: in.Offset, End: in.Offset + len(in.Text), Command: findCommand(pfCommands, in.Op)}
	rest := in.Text[1:]
	switch in.Op {
	case 0:
		t.TextStart, t.Text = trimAt(in.Offset+1, rest)
	case '!', '/', '\\': // what follows these is ignored
		t.End = t.Start + 1
		return yield(t) && yieldComment(t.End, rest, yield)
	default:
		t.TextStart = in.Offset + 1
		t.Text = rest
	}
	return yield(t)
}
