package pf

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"esokit/format/internal/deadcode"
	"esokit/format/internal/printer"
	"esokit/grammar"
)

type pf []grammar.PFLine

// A pfStyle says how much of an instruction's spelling is kept.
type pfStyle struct {
	minify bool
	// widths counts the program's numbers by their width, padding included, up
	// to two of each. It is nil if no padding is kept.
	widths []uint8
}

func Load(f *grammar.File) printer.Program { return pf(f.Tree.(*grammar.PFTree).Lines) }

func isBlankLine(line grammar.PFLine) bool {
	return line.Loop == nil && printer.Trim(line.Instruction.Text) == ""
}

// offLines reports for each line whether formatting is off.
func (p pf) offLines() []bool {
	lines, off := make([]bool, len(p)), false
	for i, line := range p {
		lines[i] = off
		if in := line.Instruction; in != nil && in.Op == 0 {
			off = printer.OffAfter(in.Text, off)
			lines[i] = lines[i] || off
		}
	}
	return lines
}

func (p pf) Layout(opts printer.Options) []byte {
	var pg printer.Page
	off, style := p.offLines(), pfStyle{}
	if !opts.Reflow {
		style.widths = p.numberWidths()
	}
	for i, line := range p {
		if isBlankLine(line) && !off[i] {
			pg.Blank = true
			continue
		}
		pg.Begin(0)
		switch {
		case off[i]:
			pg.Out = appendAsWritten(pg.Out, line)
		case line.Loop != nil:
			pg.Out = appendLoop(pg.Out, line.Loop, style)
		default:
			pg.Out = appendInstruction(pg.Out, line.Instruction, style)
		}
		pg.End()
	}
	return pg.Out
}

func (p pf) Commands() []byte { return p.Minify() }

func (p pf) Minify() []byte {
	var out []byte
	for _, line := range p {
		out = printer.Roomy(out)
		start := len(out)
		if line.Loop != nil {
			out = appendLoop(out, line.Loop, pfStyle{minify: true})
		} else if line.Instruction.Op != 0 {
			out = appendInstruction(out, line.Instruction, pfStyle{minify: true})
		}
		if len(out) > start {
			out = append(out, '\n')
		}
	}
	return out
}

func appendAsWritten(out []byte, line grammar.PFLine) []byte {
	if line.Loop == nil {
		return append(out, line.Instruction.Text...)
	}
	out = append(out, "~("...)
	end := 0
	for _, in := range line.Loop.Body {
		out = append(append(out, in.Text...), ';')
		end = in.Offset + len(in.Text)
	}
	count := line.Loop.Count
	if count.Text == "" {
		count.Text = "):" + strconv.FormatInt(count.N, 10)
	}
	if count.Offset != end+1 { // no ";" came last
		out = out[:len(out)-1]
	}
	return append(out, count.Text...)
}

// appendLoop drops parts that are only white space. It drops a last ";" too,
// except after a ")", which the author's interpreter would strip.
func appendLoop(out []byte, loop *grammar.PFLoop, style pfStyle) []byte {
	minify := style.minify
	start := len(out)
	out = append(out, "~("...)
	parts := 0
	for i := range loop.Body {
		in := &loop.Body[i]
		if in.Op == 0 && (minify || printer.Trim(in.Text) == "") {
			continue
		}
		parts++
		if parts > 1 {
			out = append(out, ';')
		}
		out = appendInstruction(out, in, style)
	}
	if parts == 0 && minify {
		return out[:start]
	}
	if parts == 0 { // a body cannot be empty
		out = append(out, ' ')
	}
	if out[len(out)-1] == ')' {
		out = append(out, ';')
	}
	return appendNumber(append(out, "):"...), loop.Count.N, writtenCount(loop), style)
}

func appendInstruction(out []byte, in *grammar.PFInstruction, style pfStyle) []byte {
	minify := style.minify
	switch in.Op {
	case '_', '$':
		return append(out, in.Text...)
	case '!', '/', '\\':
		if minify || in.Text == "" || in.Text[0] != in.Op {
			return append(out, in.Op)
		}
		fallthrough // what follows these is a comment
	case 0:
		return append(out, printer.TrimEnd(in.Text)...) // its indentation is what keeps a line from running
	}
	out = append(out, in.Op)
	switch {
	case in.Round:
		return append(out, '$')
	case in.N == 1 && (minify || len(in.Text) == 1):
		return out
	case in.Op == '^' && strings.HasPrefix(in.Text, "^") && isVisibleCharacter(in.Text[1:], rune(in.N)):
		return append(out, in.Text[1:]...)
	}
	return appendNumber(out, in.N, writtenArgument(in), style)
}

// isVisibleCharacter reports whether text is just r. It leaves out white space,
// which an editor would trim.
func isVisibleCharacter(text string, r rune) bool {
	first, size := utf8.DecodeRuneInString(text)
	return first == r && size == len(text) && unicode.IsGraphic(r) && !unicode.IsSpace(r) && !unicode.IsDigit(r)
}

// simplify joins moves and drops what is overwritten, until there is no more.
// Another file may import this one, so it assumes nothing of the memory at the
// start, and keeps what is there at the end.
func (p pf) Simplify(minify bool) printer.Program {
	return printer.SimplifyFully(p, func(p pf) (pf, bool) {
		simpler := p.joinMoves(minify).dropOverwritten(minify)
		return simpler, len(simpler) < len(p)
	})
}

// dropOverwritten drops a store that another or a "!" overwrites before the
// memory is written out, and a move that only a "," follows:
//
//	^1
//	>2       becomes  ,5
//	,5                !
//	!
func (p pf) dropOverwritten(minify bool) pf {
	off, dead := p.offLines(), make([]bool, len(p))
	var unread deadcode.CellFacts[bool]
	placed := false // a "," follows before anything uses the pointer
	for i, line := range slices.Backward(p) {
		in, free := line.Instruction, minify || !off[i]
		switch {
		case in != nil && (in.Op == 0 || in.Op == '_'):
		case in == nil || strings.IndexByte("^<>,!", in.Op) < 0:
			unread.Forget()
			placed = false
		case in.Op == '^':
			dead[i] = free && unread.Get(0)
			unread.Set(true, 0)
			placed = placed && dead[i]
		case in.Op == '!':
			dead[i] = free && unread.Rest && (minify || len(printer.Trim(in.Text)) <= 1)
			unread = deadcode.CellFacts[bool]{Rest: true}
		case in.Op == ',':
			dead[i], placed = free && placed, true
			unread = deadcode.CellFacts[bool]{Rest: unread.Rest}
		default:
			dead[i] = free && placed
			unread.At = int32((int64(unread.At) - distance(in) + ringSize) % ringSize)
		}
	}
	var kept pf
	for i, line := range p {
		if !dead[i] {
			kept = append(kept, line)
		}
	}
	return kept
}

// joinMoves adds up the moves on consecutive lines, and drops loops of no
// rounds that hold no comment:
//
//	>5
//	<2       becomes  >3
//	~(_a):0
func (p pf) joinMoves(minify bool) pf {
	var kept pf
	off := p.offLines()
	moving := false // the last line kept is a move that may be changed
	for i, line := range p {
		free := minify || !off[i]
		in := line.Instruction
		switch {
		case free && line.Loop != nil && line.Loop.Count.N == 0 && (minify || !hasPFComment(line.Loop)):
		case minify && in != nil && in.Op == 0:
		case minify && line.Loop != nil && !slices.ContainsFunc(line.Loop.Body, func(in grammar.PFInstruction) bool { return in.Op != 0 }):
		case !free || in == nil || in.Op != '>' && in.Op != '<':
			kept, moving = append(kept, line), false
		default:
			sum := distance(in)
			if moving {
				sum += distance(kept[len(kept)-1].Instruction)
				kept, in = kept[:len(kept)-1], move(sum%ringSize)
			}
			moving = sum%ringSize != 0
			if moving {
				kept = append(kept, grammar.PFLine{Instruction: in})
			}
		}
	}
	return kept
}

func hasPFComment(loop *grammar.PFLoop) bool {
	for _, in := range loop.Body {
		if in.Op == 0 && printer.Trim(in.Text) != "" || strings.IndexByte(`!/\`, in.Op) >= 0 && len(printer.Trim(in.Text)) > 1 {
			return true
		}
	}
	return false
}

const ringSize = 32768

// distance returns how far right a move goes.
func distance(move *grammar.PFInstruction) int64 {
	if move.Op == '<' {
		return -(move.N % ringSize)
	}
	return move.N % ringSize
}

func move(distance int64) *grammar.PFInstruction {
	if distance < 0 {
		return &grammar.PFInstruction{Text: "<", Op: '<', N: -distance}
	}
	return &grammar.PFInstruction{Text: ">", Op: '>', N: distance}
}
