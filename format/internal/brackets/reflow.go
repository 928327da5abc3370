package brackets

import (
	"strings"

	"esokit/format/internal/printer"
	"esokit/internal/limit"
)

// reflow lays the program out afresh, and leaves any input after it as it is.
func (f flat) reflow(opts printer.Options, commentLoops []printer.Span) []byte {
	program, input, hasInput := f.cutInput(f.text, f.text)
	w := writer{alphabet: f.alphabet, Options: opts}
	size := f.speltSize(program)
	if opts.FitComments {
		program, commentLoops = w.isolateLoops(program, commentLoops)
	}
	w.Out = make([]byte, 0, min(size+size/2, limit.Output)+1024)
	w.reflowLines(program, commentLoops, hasInput)
	if hasInput && !printer.TooLarge(w.Out) {
		return spell(f.alphabet, w.Out[:len(w.Out)-1], input) // in place of the last line end
	}
	return w.Out
}

// reflowLines sorts the lines of a program into four kinds:
//
//   - those that are off, or in a comment loop of several lines, stay as they are;
//   - blank ones part paragraphs;
//   - those with a comment keep their code, and are indented;
//   - the others are gathered into paragraphs, which are filled afresh.
//
// With FitComments, lines with a comment go to a [fitter], and those of a comment
// loop are wrapped.
func (w *writer) reflowLines(program string, commentLoops []printer.Span, hasInput bool) {
	off := printer.Cursor(printer.OffRegions(program))
	loops := printer.Cursor(commentLoops)
	fit := fitter{writer: w}
	codeFrom := 0 // the start of the code that is yet to be filled
	to := 0
	for line := range strings.Lines(program) {
		from := to
		to += len(line)
		isOff := off.Overlaps(from, to)
		ahead := loops // a copy, because Crosses looks further back
		hasLoop := ahead.Overlaps(from, to)
		inLongLoop := loops.Crosses(from, line)
		text := printer.Trim(line)
		commented := !isOff && !inLongLoop && w.hasComment(text)
		onlyCode := !isOff && !inLongLoop && !commented && text != ""
		if onlyCode {
			continue
		}
		if codeFrom < from || !commented {
			fit.flush()
		}
		w.fill(program[codeFrom:from])
		codeFrom = to
		switch {
		case isOff:
			w.printLine(0, strings.TrimSuffix(line, "\n"))
		case w.FitComments && from == 0 && strings.HasPrefix(line, "#!"):
			w.printLine(0, text)
		case inLongLoop && w.FitComments:
			w.wrapLoopLine(0, printer.TrimEnd(line))
		case inLongLoop:
			w.printLine(0, printer.TrimEnd(line))
		case text == "":
			w.EndParagraph()
		case w.FitComments:
			beforeInput := hasInput && to == len(program)
			fit.add(line, hasLoop, beforeInput)
		default:
			w.printLine(w.lineMargin(text), text)
		}
		if printer.TooLarge(w.Out) {
			return
		}
	}
	fit.flush()
	w.fill(program[codeFrom:])
}
