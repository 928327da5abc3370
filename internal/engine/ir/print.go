package ir

import (
	"fmt"
	"strings"
)

// String lists the program on one line. The cell at offset 2 is [2].
func (p *Program) String() string { return list(p.Body) }

func list(nodes []Node) string {
	parts := make([]string, len(nodes))
	for i, n := range nodes {
		switch n.Kind {
		case Assign:
			parts[i] = fmt.Sprintf("[%d] = %v", n.Off, n.Value)
		case Read:
			parts[i] = fmt.Sprintf("read [%d]", n.Off)
		case Write:
			parts[i] = fmt.Sprintf("write %v", n.Value)
		case Move:
			parts[i] = fmt.Sprintf("move %d", n.By)
		case Scan:
			parts[i] = fmt.Sprintf("scan [%d] by %d", n.Off, n.By)
		case If:
			parts[i] = fmt.Sprintf("if [%d] { %s }", n.Off, list(n.Body))
		case Loop:
			parts[i] = fmt.Sprintf("while [%d] { %s }", n.Off, list(n.Body))
		case Accelerate:
			parts[i] = n.Summary.String()
		case Spin:
			parts[i] = "spin"
		}
		if n.JumpsToMark {
			parts[i] = "jump to mark, " + parts[i]
		}
		if n.SetsMark {
			parts[i] = "mark, " + parts[i]
		}
	}
	return strings.Join(parts, "; ")
}

// String spells the summary as the Accelerate node that holds it.
func (summary *Summary) String() string {
	s := fmt.Sprintf("accelerate min%v", summary.Bounds)
	if summary.Period != nil {
		s = fmt.Sprintf("accelerate %v/(%v)", summary.Bounds[0], summary.Period.Length)
	}
	for _, e := range summary.Zero {
		s += fmt.Sprintf(" unless %v", e)
	}
	for _, e := range summary.Nonzero {
		s += fmt.Sprintf(" if %v", e)
	}
	return s
}

// String spells e as a sum, such as "3[0][1]+[2]+5".
func (e Expr) String() string {
	var parts []string
	for _, t := range e.Terms {
		s := fmt.Sprintf("[%d]", t.A)
		if t.B != None {
			s += fmt.Sprintf("[%d]", t.B)
		}
		if t.K != 1 {
			s = fmt.Sprint(t.K) + s
		}
		parts = append(parts, s)
	}
	if e.Const != 0 || e.IsConst() {
		parts = append(parts, fmt.Sprint(e.Const))
	}
	return strings.Join(parts, "+")
}
