package hub

import (
	"fmt"
	"io"
	"strconv"
	"strings"
)

// TraceTo returns a trace that prints the name of each pass, and then the program
// if the pass has changed it. It ignores errors in writing.
func TraceTo(w io.Writer) Trace {
	previous := ""
	return func(pass string, p *Program) {
		text := p.String()
		if text == previous {
			_, _ = fmt.Fprintf(w, "== %s (no change)\n", pass)
			return
		}
		previous = text
		_, _ = fmt.Fprintf(w, "== %s\n%s", pass, text)
	}
}

// String returns the program for a person to read: its model, its conditions, and
// one node a line. After a ";" stands what is known of a node.
//
//	cells: 8 bits
//	ReadByte                ; in 0
//	While {                 ; in 0..255
//	  Add 1                 ; in 1..255, wraps
//	}
func (p *Program) String() string {
	var text strings.Builder
	fmt.Fprintf(&text, "cells: %v\n", p.Model)
	for _, condition := range p.Conditions {
		fmt.Fprintf(&text, "assumes: %v\n", condition)
	}
	printBody(&text, p.Body, "")
	return text.String()
}

func printBody(text *strings.Builder, body []Node, indent string) {
	for i := range body {
		n := &body[i]
		line := indent + n.operation()
		if findings := n.findings(); len(findings) > 0 {
			line = fmt.Sprintf("%-23s ; %s", line, strings.Join(findings, ", "))
		}
		text.WriteString(line + "\n")
		if n.Kind.IsBlock() {
			printBody(text, n.Body, indent+"  ")
			text.WriteString(indent + "}\n")
		}
	}
}

// operation returns a node's kind and its number, or the start of its block.
func (n *Node) operation() string {
	switch {
	case n.Kind.IsBlock():
		return n.Kind.String() + " {"
	case n.N != 0 || n.Kind == Set || n.Kind.OnStack():
		return fmt.Sprintf("%v %d", n.Kind, n.N)
	}
	return n.Kind.String()
}

// findings describes what analysis and lowering have recorded in a node.
func (n *Node) findings() (words []string) {
	switch {
	case n.In.Empty():
		return []string{"never runs"}
	case n.In != Any && n.Kind != Move:
		words = append(words, "in "+n.In.String())
	}
	if n.Wraps && n.Kind == Add {
		words = append(words, "wraps")
	}
	if n.Once {
		words = append(words, "once")
	}
	if n.Routine != 0 && n.Routine != n.Kind {
		words = append(words, "for "+n.Routine.String())
	}
	return words
}

var kindNames = [...]string{
	Move: "Move", Left: "Left", Add: "Add", Set: "Set",
	While: "While", DoWhile: "DoWhile", If: "If", IfZero: "IfZero",
	ReadByte: "ReadByte", ReadChar: "ReadChar", ReadNumber: "ReadNumber",
	WriteByte: "WriteByte", WriteChar: "WriteChar", WriteNumber: "WriteNumber",
	Push: "Push", Pop: "Pop", Len: "Len", Equals: "Equals", NonEmpty: "NonEmpty", Drop: "Drop",
	Turn: "Turn", Rewind: "Rewind", Wipe: "Wipe", Paste: "Paste", Stash: "Stash", Unstash: "Unstash", WriteRing: "WriteRing",
}

// String returns the name of the operation's constant.
func (k Kind) String() string { return kindNames[k] }

// String returns "integers", or the number of bits.
func (m Model) String() string {
	if m == Integer {
		return "integers"
	}
	return fmt.Sprintf("%d bits", uint8(m))
}

// String returns "3" for one value and "0..255" for several. A missing bound is
// left out, as in "1..".
func (r Range) String() string {
	switch {
	case r.Empty():
		return "none"
	case r.Exact():
		return strconv.FormatInt(r.Lo, 10)
	}
	text := ".."
	if r.Lo != Any.Lo {
		text = strconv.FormatInt(r.Lo, 10) + text
	}
	if r.Hi != Any.Hi {
		text += strconv.FormatInt(r.Hi, 10)
	}
	return text
}

var conditionNames = [...]string{
	Fits32: "Fits32", TextIsASCII: "TextIsASCII", TextIsUTF8: "TextIsUTF8",
	NoNULWritten: "NoNULWritten", NoNULSkipped: "NoNULSkipped", NoNULRead: "NoNULRead",
	NumbersRead: "NumbersRead", TapeFits: "TapeFits", InputFits: "InputFits", CodesInRange: "CodesInRange",
}

// String returns the name of the condition's kind, and its number if it has one.
func (c Condition) String() string {
	text := conditionNames[c.Kind]
	if c.N != 0 {
		text += " " + strconv.FormatInt(c.N, 10)
	}
	if c.Broken {
		text += " (broken)"
	}
	return text
}
