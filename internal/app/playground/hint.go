package playground

import (
	"strings"

	"esokit/grammar"
	"esokit/internal/diag"
	"esokit/interp"
)

// The hints of the parser, the translator and the other stages name command-line
// flags. This file rewords them to name the page's controls instead.

// The options, by their labels in page/index.html.
const (
	eofOption        = `the option "At the end of input"`
	lineIOOption     = `the option "Line-based console"`
	minifyOption     = `the option "Commands only"`
	unicodeOption    = `the option "Build in UTF-8"`
	strictOption     = `the option "Refuse any condition"`
	evalOption       = `the option "Just print the result"`
	fixedInputOption = `the option "For this input only"`
)

// Phrases that several hints share.
const (
	giveInput      = "type the input under Input and turn on " + fixedInputOption
	allowMoreSteps = "use the command line if it does end"
	changeTarget   = "translate it to bf, pipeslash, pipe or aspl"
	withoutEval    = changeTarget + " without " + evalOption
	onlyWithLineIO = "esotr run does that only with " + lineIOOption
)

// pageHints holds each hint that differs from the command line's.
var pageHints = diag.Hints{
	diag.TrimmedSpaces: "put the spaces back; Format then writes each group in brackets, where no editor trims it",

	diag.StepLimit: "the program may never end; if it does, " + commandLineHint,
	diag.CellLimit: "look for a loop that runs away, or use the command line, which allows more",
	diag.EmptyLine: "with " + lineIOOption + ", each character is read from a line of its own",

	diag.UnrollingLimit:    commandLineHint,
	diag.InputUnknown:      giveInput + ", or " + changeTarget,
	diag.TooManySteps:      allowMoreSteps + ", or " + changeTarget,
	diag.EvalInputUnknown:  giveInput + ", or " + withoutEval,
	diag.EvalTooManySteps:  allowMoreSteps + ", or " + withoutEval,
	diag.EvalTooMuchOutput: withoutEval,

	diag.TextIsASCII:  "turn on " + unicodeOption + " for other text",
	diag.CodesInRange: strictOption + " translates the commands as they stand, into any language that can branch",
	diag.TapeFits:     "Run has no such end on the right",

	diag.AuthorReadsLines:  onlyWithLineIO,
	diag.AuthorPrintsLines: onlyWithLineIO,
	diag.AuthorCountsBytes: minifyOption + " leaves the comments out",

	diag.VerifyStillRunning: commandLineHint,
	diag.VerifyNotASCII:     unicodeOption + " compares that too",
	diag.VerifyLongInput:    "the command line gives the whole input",
}

// pageMessages holds the notes whose advice is a part of their message.
var pageMessages = diag.Hints{
	diag.TextInFile:      `the text is written to the file "output", because "_" cannot print it all; Run shows it`,
	diag.EndOfTextInFile: `the end of the text is written to the file "output", because "_" cannot print it; Run shows it`,
}

// otherEOFs names, for each end-of-input mode, the two others.
var otherEOFs = map[interp.EOF]string{
	interp.EOFZero:   "minus1 or keep",
	interp.EOFKeep:   "zero or minus1",
	interp.EOFMinus1: "zero or keep",
}

// pageMessage returns the page's words for a diagnostic's message.
func pageMessage(d *grammar.Diagnostic) string {
	return pageMessages.For(strings.TrimPrefix(d.Code, diag.StrictPrefix), d.Message)
}

// pageHint returns the page's words for a diagnostic's hint. eof is the end-of-input
// mode of the program that the diagnostic is about.
func pageHint(d *grammar.Diagnostic, eof interp.EOF) string {
	if d.Code == diag.WaitsForEOF {
		return "the program kept reading past the end of its input; it may need " + eofOption + " set to " + otherEOFs[eof]
	}
	if note, isStrict := strings.CutPrefix(d.Code, diag.StrictPrefix); isStrict {
		const accept = "turn off " + strictOption + " to accept that"
		if hint, ok := pageHints[note]; ok {
			return hint + ", or " + accept
		}
		return strings.TrimSuffix(d.Hint, diag.StrictHint) + accept // keeps the note's own hint
	}
	return pageHints.For(d.Code, d.Hint)
}
