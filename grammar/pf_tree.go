package grammar

import (
	"errors"
	"fmt"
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

// Language returns [PF].
func (PFTree) Language() Language { return PF }

// each visits every instruction, up to the first error.
func (t *PFTree) each(visit func(in *PFInstruction, inLoop bool) error) error {
	for _, line := range t.Lines {
		if line.Loop == nil {
			if err := visit(line.Instruction, false); err != nil {
				return err
			}
			continue
		}
		for i := range line.Loop.Body {
			if err := visit(&line.Loop.Body[i], true); err != nil {
				return err
			}
		}
	}
	return nil
}

// Pos returns 0.
func (*PFTree) Pos() int { return 0 }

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

func (l *PFLoop) children(visit func(Node)) {
	for i := range l.Body {
		visit(&l.Body[i])
	}
}

// Pos returns the offset.
func (in *PFInstruction) Pos() int         { return in.Offset }
func (*PFInstruction) children(func(Node)) {}

func (t *PFTree) normalize() (Tree, error) { return t, t.check(false) }

func (t *PFTree) check(imported bool) error {
	for _, line := range t.Lines {
		if (line.Instruction == nil) == (line.Loop == nil) {
			return errItem
		}
		if line.Loop != nil && (len(line.Loop.Body) == 0 || line.Loop.Count.N < 0) {
			return errors.New("a loop needs an instruction, and a count of 0 or more")
		}
	}
	var checked *File // a loop or a run of lines may import one file many times
	return t.each(func(in *PFInstruction, inLoop bool) error {
		if problem := in.check(inLoop); problem != "" {
			return fmt.Errorf("the instruction %s %s", quote(in.Text), problem)
		}
		if in.Import == nil || in.Import == checked {
			return nil
		}
		tree, _ := in.Import.Tree.(*PFTree)
		checked = in.Import
		if imported || in.Op != '$' || tree == nil || in.Import.Source == nil {
			return errors.New(`only a "$" of the main file can import, and only a parsed pythonf--k file`)
		}
		return tree.check(true)
	})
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

// endsEarly reports whether a text holds a byte that no instruction can.
func endsEarly(text string, inLoop bool) bool {
	for i := range len(text) {
		if c := text[i]; c == '\n' || c == 0 || c == ';' && inLoop {
			return true
		}
	}
	return false
}

func (t *PFTree) tokens(_ *Source, yield func(Token) bool) {
	for _, line := range t.Lines {
		loop := line.Loop
		if loop == nil {
			line.Instruction.token(yield)
			continue
		}
		yield(Token{Start: loop.Pos(), End: loop.Pos() + len("~("), Command: command(pfCommands, '~')})
		for i := range loop.Body {
			loop.Body[i].token(yield)
		}
		at, text := loop.Count.Offset, loop.Count.Text
		yield(Token{Start: at, End: at + len(text), Command: command(pfCommands, ')'), Text: strings.TrimPrefix(text, "):"), TextStart: at + len("):")})
	}
}

func (in *PFInstruction) token(yield func(Token) bool) {
	t := Token{Start: in.Offset, End: in.Offset + len(in.Text), Command: command(pfCommands, in.Op)}
	switch rest := in.Text[min(1, len(in.Text)):]; {
	case in.Op == 0 && !strings.HasPrefix(in.Text, "*"):
		yieldComment(in.Offset, in.Text, yield)
	case in.Op == 0:
		t.TextStart, t.Text = trimmed(in.Offset+1, rest)
		yield(t)
	case in.Op == '!' || in.Op == '/' || in.Op == '\\': // what follows these is ignored
		t.End = t.Start + 1
		yield(t)
		yieldComment(t.End, rest, yield)
	default:
		t.TextStart, t.Text = in.Offset+1, rest
		yield(t)
	}
}
