package c

import (
	"fmt"
	"slices"
)

const (
	// maxLines bounds the lines of a block, because the time and the memory that
	// a compiler needs for a function grow faster than its length.
	maxLines = 800
	// minLines is the least that is worth a call.
	minLines = 16
	// maxDepth bounds the nesting in one function. C guarantees 127 levels of
	// blocks, of which a loop or an if takes two.
	maxDepth = 32
)

// blank is the code of an empty line.
const blank = " "

// setBody gives a block its body.
func (s *statement) setBody(body []statement) {
	s.body = body
	s.size = 2 + size(body)
	s.calls = hasCalls(body)
}

func hasCalls(body []statement) bool {
	return slices.ContainsFunc(body, func(s statement) bool { return s.calls })
}

func size(body []statement) (lines int) {
	for i := range body {
		lines += body[i].size
	}
	return lines
}

// call returns the statement that calls body as a function.
func call(body []statement) statement {
	return statement{Line: Line{Node: body[0].Node, Closes: body[0].Closes}, body: body, isCall: true, calls: true, size: 1}
}

// divide moves the statements of a long body into functions, and returns the body
// with calls in their place.
//
// The statements that hold calls stay if they can, and those beside them are moved.
// So the functions have nearly all of the code, in the order of the source.
func divide(body []statement) []statement {
	const keepCalls, moveCalls = false, true
	if size(body) > maxLines || hasCalls(body) {
		body = groupIntoCalls(body, keepCalls)
	}
	for size(body) > maxLines {
		body = groupIntoCalls(body, moveCalls)
	}
	return body
}

// groupIntoCalls replaces each run of statements that is worth a function by a
// call. A statement that holds calls joins a run only if moveCalls is set.
func groupIntoCalls(body []statement, moveCalls bool) (grouped []statement) {
	for len(body) > 0 {
		n, lines := 0, 0
		for n < len(body) {
			s := &body[n]
			fits := n == 0 || lines+s.size <= maxLines
			movable := !s.Closes && (moveCalls || !s.calls)
			if !fits || !movable {
				break
			}
			lines += s.size
			n++
		}
		n = max(n, 1)
		if lines < minLines {
			grouped = append(grouped, body[:n]...)
		} else {
			grouped = append(grouped, call(body[:n]))
		}
		body = body[n:]
	}
	return grouped
}

// needsPointer reports whether main uses p. Every statement does, but one that
// prints constant text.
func needsPointer(body []statement) bool {
	return slices.ContainsFunc(body, func(s statement) bool { return s.isCall || s.code != "" && !s.prints })
}

// A file collects finished functions. Each comes before its caller.
type file struct {
	lines []Line
	parts int
}

// A function is a C function whose body is being written.
type function struct {
	*file
	code  []Line
	ticks bool
}

// functions returns main and all that it calls. Unless start is empty, p begins there.
func functions(body []statement, start string) []Line {
	main := function{file: &file{}, code: []Line{{code: "binary_console();", depth: 1}}}
	if start != "" {
		main.code = append(main.code, Line{code: "cell *p = " + start + ";", depth: 1})
	}
	main.add(body, 1)
	main.define("int main(void)", []string{"long ticks = 0;"}, nil, "finish()")
	return main.lines
}

// part defines a function, and returns its name. It is not static, or compilers
// would inline it and optimise the whole program at once.
func (f *file) part(body []statement) string {
	part := function{file: f}
	part.add(body, 1)
	f.parts++
	name := fmt.Sprintf("part_%d", f.parts)
	part.define("cell *"+name+"(cell *p)", []string{"static long ticks_left;", "long ticks = ticks_left;"}, []string{"ticks_left = ticks;"}, "p")
	f.lines = append(f.lines, Line{code: blank})
	return name
}

// add appends statements at a depth of nesting. A block that would lie too deep
// becomes a function of its own.
func (f *function) add(body []statement, depth int) {
	for i, s := range body {
		if s.end != "" && depth > maxDepth {
			s = call(body[i : i+1])
		}
		s.depth = depth
		if s.isCall {
			s.code = "p = " + f.part(s.body) + "(p);"
		}
		f.code = append(f.code, s.Line)
		f.ticks = f.ticks || s.ticks
		if s.end != "" {
			f.add(s.body, depth+1)
			f.code = append(f.code, Line{Node: s.Node, Closes: true, code: s.end, depth: depth})
		}
	}
}

// define puts the function into the file. If it uses TICK, its body stands between
// the statements that set up that macro's counter and those that save it.
func (f *function) define(signature string, setUp, save []string, result string) {
	frame := func(depth int, code ...string) {
		for _, c := range code {
			f.lines = append(f.lines, Line{code: c, depth: depth})
		}
	}
	frame(0, signature, "{")
	if f.ticks {
		frame(1, setUp...)
		frame(0, blank)
	}
	f.lines = append(f.lines, f.code...)
	if f.ticks {
		frame(1, save...)
	}
	frame(1, "return "+result+";")
	frame(0, "}")
}
