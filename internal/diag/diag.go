// Package diag lists the codes of diagnostics. It uses no other package.
//
// A code names a kind of problem, so that no logic needs to read a message. Go users
// see the codes, so a released one keeps its spelling. Two diagnostics whose advice
// names different flags have different codes: a program that has no such flags can
// choose its own advice by the code alone.
package diag

// Reading and saving a file.
const (
	SourceLimit      = "source-limit" // the file, or its imports together, pass the size that the user allows
	BadEncoding      = "bad-encoding"
	BinaryFile       = "binary-file"
	CannotEncode     = "cannot-encode"     // the new text cannot be saved as the file was
	DoubtfulEncoding = "doubtful-encoding" // a character is read as Latin-1, and may not be
)

// Parsing any language.
const (
	SyntaxError       = "syntax-error" // one that has no code of its own
	InvalidTree       = "invalid-tree" // an edited or hand-built tree is no program
	ItemLimit         = "item-limit"
	NestingLimit      = "nesting-limit"
	WarningLimit      = "warning-limit"
	WrongLanguage     = "wrong-language"
	NoCommands        = "no-commands"
	CodeInShebang     = "code-in-shebang"
	IgnoredText       = "ignored-text"
	UnclosedLoop      = "unclosed-loop" // or an unclosed scope
	UnopenedLoop      = "unopened-loop"
	MismatchedBracket = "mismatched-bracket"
	UnclosedCommand   = "unclosed-command"
	MalformedCommand  = "malformed-command"
	BadArgument       = "bad-argument"
)

// Parsing one language.
const (
	IdlePair         = "idle-pair"         // Ook! and Blub
	PrefixMisses     = "prefix-misses"     // Pipe
	UnclosedBlock    = "unclosed-block"    // AsPL
	JumpIntoBlock    = "jump-into-block"   // AsPL
	IncompleteScript = "incomplete-script" // dhstix
	TrimmedSpaces    = "trimmed-spaces"    // dhstix
	FalseSpace       = "false-space"       // dhstix
	UnknownGroup     = "unknown-group"     // dhstix
	UnpairedMark     = "unpaired-mark"     // dhstix
	NestedLoop       = "nested-loop"       // pythonf--k
	WritesNothing    = "writes-nothing"    // pythonf--k
	CannotImport     = "cannot-import"     // pythonf--k
	NestedImport     = "nested-import"     // pythonf--k
)

// Running.
const (
	StepLimit       = "step-limit"
	CellLimit       = "cell-limit"
	IntegerOverflow = "integer-overflow"
	LeftOfTape      = "left-of-tape"
	NotACharacter   = "not-a-character"
	NotAByte        = "not-a-byte"
	NotAnInteger    = "not-an-integer"
	InputNotUTF8    = "input-not-utf8"
	InputLimit      = "input-limit"
	EmptyLine       = "empty-line"
	NoInputFile     = "no-input-file"
	NoOutputFile    = "no-output-file"
	CannotRead      = "cannot-read"
	ImportNotLoaded = "import-not-loaded"
	WaitsForEOF     = "waits-for-eof" // the run met a limit, and may need another end-of-input mode
)

// Formatting, and printing a translation.
const (
	OutputLimit    = "output-limit"
	FormatterFault = "formatter-fault"
)

// Translating: errors.
const (
	BadOption       = "bad-option"
	CannotTranslate = "cannot-translate"
	OperationLimit  = "operation-limit"
	TextLimit       = "text-limit"
	UnrollingLimit  = "unrolling-limit"
	EvaluationLimit = "evaluation-limit"
)

// Translating: refusals.
const (
	CannotPrint   = "cannot-print"
	InputUnknown  = "input-unknown"
	TooMuchOutput = "too-much-output"
	TooManySteps  = "too-many-steps"
)

// Translating: the same refusals, where the user has asked for evaluation.
const (
	EvalInputUnknown  = "eval-input-unknown"
	EvalTooMuchOutput = "eval-too-much-output"
	EvalTooManySteps  = "eval-too-many-steps"
)

// Translating: notes.
const (
	Fits32Bits         = "fits-32-bits"
	TextIsASCII        = "text-is-ascii"
	TextIsNotASCII     = "text-is-not-ascii"
	TextIsUTF8         = "text-is-utf8"
	NoNULWritten       = "no-nul-written"
	NULWritten         = "nul-written"
	NoNULSkipped       = "no-nul-skipped"
	NoNULRead          = "no-nul-read"
	NumbersRead        = "numbers-read"
	CodesInRange       = "codes-in-range"
	TapeFits           = "tape-fits"
	InputFits          = "input-fits"
	Evaluated          = "evaluated"
	EvaluatedWithInput = "evaluated-with-input"
	TextInFile         = "text-in-file"
	EndOfTextInFile    = "end-of-text-in-file"
	LinesMayDiffer     = "lines-may-differ"
)

// Translating: ways in which the interpreter of the target's author differs.
const (
	AuthorReadsLines  = "author-reads-lines"
	AuthorPrintsLines = "author-prints-lines"
	AuthorCountsBytes = "author-counts-bytes"
)

// Verifying: the advice in a report. See [WithHints].
const (
	VerifyStillRunning = "verify-still-running"
	VerifyNotASCII     = "verify-not-ascii"
	VerifyLongInput    = "verify-long-input"
)

// The findings of esotr check. Users write these codes in comments, so they hold only
// letters that are no commands there.
const (
	Punctuation = "punctuation"
	Endless     = "endless"
	Left        = "left"
	Unreachable = "unreachable"
	Gap         = "gap"
	Jump        = "jump"
	Syntax      = "syntax" // any other warning of the parser
	Author      = "author"
)

// The commands and servers.
const (
	UnknownLanguage = "unknown-language"
	WrongExtension  = "wrong-extension"
	ForeignFile     = "foreign-file" // skipped, because it is in none of the languages
	NotRewritten    = "not-rewritten"
	EditorLimit     = "editor-limit"
	PlaygroundLimit = "playground-limit"
	OtherError      = "other-error"
)

// StrictPrefix stands before the code of a note that strict translation has turned into
// a refusal, as in "strict-text-is-ascii".
const StrictPrefix = "strict-"

// StrictHint ends the hint of such a refusal. If the note has a hint of its own, that
// comes first, followed by ", or ".
const StrictHint = "drop --strict to accept that"
