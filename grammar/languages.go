package grammar

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
)

// A Language is one of the languages. The zero value is none of them.
type Language uint8

// The languages, in the order in which tables list them.
const (
	BF Language = iota + 1
	Pipeslash
	Pipe
	AsPL
	Dhstix
	PF
	Ook
	ShortOok
	Blub
	Pikalang
)

// ookMarks end the halves of a command in Ook! and Blub. Popular decoders keep every
// one of them in a text, whatever stands before it.
const ookMarks = ".?!"

// languages holds every fact about a language.
var languages = [...]language{
	BF: {
		names: []string{"bf", "brainfuck"}, extensions: []string{".b", ".bf"},
		Info:  Info{Title: "Brainfuck", Memory: ByteTape, Bytes: true, Commands: bfCommands},
		parse: parseBF, characters: newCharacterTable(bfCommands), looksLike: looksLikeBF, code: bfCode, risky: "!",
	},
	Pipeslash: respelling(language{
		names: []string{"pipeslash", "psh"}, extensions: []string{".psh"}, Info: Info{Title: "pipeslash"},
		scan: scanPipeslash, looksLike: looksLikePipeslash, code: "/|", risky: bfCode,
	}, "/|/", "/||/", "/|||/", "/||||/", "/|||||/", "/||||||/", "/|||||||/", "/||||||||/"),
	Pipe: {
		names: []string{"pipe"}, extensions: []string{".pipe"},
		Info:  Info{Title: "Pipe", Memory: Stacks, Commands: pipeCommands},
		parse: parsePipe, characters: newCharacterTable(pipeCommands), looksLike: looksLikePipe, code: pipeCode,
	},
	AsPL: {
		names: []string{"aspl"}, extensions: []string{".aspl"},
		Info:  Info{Title: "AsPL", Memory: IntegerTape, Commands: asplCommands, CommentStart: "[# ", CommentEnd: "]", LayoutIsCode: true},
		parse: parseAsPL, looksLike: looksLikeAsPL, code: "+-><rpcisaht[", reserved: "[]",
		// These are ASCII, because the author's interpreter counts a full-width form as
		// several characters on some systems, and would then jump to the wrong place.
		standIns: map[rune]string{'[': "(|", ']': "|)"},
	},
	Dhstix: {
		names: []string{"dhstix"}, extensions: []string{".dhstix"},
		Info:  Info{Title: "dhstix", Memory: IntegerTape, Commands: dhstixCommands, LayoutIsCode: true},
		parse: parseDhstix, looksLike: looksLikeDhstix, grouped: true,
		code: "| ", risky: "[]", standIns: map[rune]string{' ': "_"},
	},
	PF: {
		names: []string{"pf", "pythonf--k"}, extensions: []string{".pf"},
		Info:  Info{Title: "pythonf--k", Memory: Ring, Bytes: true, Commands: pfCommands, CommentStart: "* ", Separator: ";", LayoutIsCode: true},
		parse: parsePF, looksLike: looksLikePF,
	},
	Ook: respelling(language{
		names: []string{"ook", "ook!"}, extensions: []string{".ook"}, Info: Info{Title: "Ook!", Separator: " "},
		scan: scanPairs, reserved: ookMarks,
	}, "Ook. Ook?", "Ook? Ook.", "Ook. Ook.", "Ook! Ook!", "Ook! Ook.", "Ook. Ook!", "Ook! Ook?", "Ook? Ook!"),
	ShortOok: respelling(language{
		names: []string{"short-ook"}, extensions: []string{".short-ook"}, Info: Info{Title: "short Ook!", Separator: " "},
		scan: scanPairs, code: ookMarks,
	}, ".?", "?.", "..", "!!", "!.", ".!", "!?", "?!"),
	Blub: respelling(language{
		names: []string{"blub"}, extensions: []string{".blub"}, Info: Info{Title: "Blub", Separator: " "},
		scan: scanPairs, reserved: ookMarks,
	}, "Blub. Blub?", "Blub? Blub.", "Blub. Blub.", "Blub! Blub!", "Blub! Blub.", "Blub. Blub!", "Blub! Blub?", "Blub? Blub!"),
	Pikalang: respelling(language{
		names: []string{"pikalang"}, extensions: []string{".pokeball"}, Info: Info{Title: "Pikalang", Separator: " "}, scan: scanWords,
	}, "pipi", "pichu", "pi", "ka", "pikachu", "pikapi", "pika", "chu"),
}

// A language is a row of the table.
type language struct {
	Info
	names      []string // the first is the one that we print
	extensions []string

	parse func(*parsing) (syntaxTree, error)
	// characters holds the commands, if each is one character and all other text is comment.
	characters *characterTable
	// scan finds the commands of a respelling.
	scan scanner
	// words lists the commands of a respelling, if each is one word of letters.
	words []string
	// halves lists the halves of a respelling's commands, if each has two, as "Ook. Ook?" does.
	halves []string
	// looksLike reports whether the start of a file is typical of the
	// language. It may be nil.
	looksLike func(text string) bool

	// grouped says that code is counted off in groups from the start of the file, so
	// that one stray character shifts every command after it.
	grouped bool

	// code lists the characters that are code wherever they stand in a line.
	code string
	// reserved lists the characters that [Language.Escape] replaces in a comment.
	// If it is empty, they are those of code.
	reserved string
	// standIns gives the replacement of a reserved character, where that is not its
	// full-width form.
	standIns map[rune]string
	// risky lists more characters that a portable comment does not hold, because other
	// interpreters give them a meaning or the standard layout uses them.
	risky string
}

// Info describes a language.
type Info struct {
	// Title is the name as the language's author writes it.
	Title string
	// Base is [BF] for a respelling of Brainfuck, and else the language itself.
	// Languages with one base have one kind of tree, and run by the same rules.
	Base   Language
	Memory Memory
	// Bytes says that programs read and print bytes, not characters.
	Bytes bool
	// Commands lists the commands. For a base of BF the order is > < + - . , [ ].
	Commands []Command
	// Separator stands between two commands on one line.
	Separator string
	// CommentStart and CommentEnd enclose a comment. Where both are empty, all
	// text that is no command is a comment.
	CommentStart, CommentEnd string
	// LayoutIsCode says that adding or removing white space may change what any
	// program does.
	LayoutIsCode bool
}

// Memory is the kind of memory that a language has.
type Memory uint8

// The kinds of memory.
const (
	ByteTape    Memory = iota + 1 // cells that wrap, of a size that the user may choose
	IntegerTape                   // cells of 64 bits, which are read and printed as numbers
	Stacks                        // a register and a stack for each scope
	Ring                          // a fixed number of bytes, whose ends join
)

// A Command describes one command of a language.
type Command struct {
	// Op stands for the command in the language's tree: Brainfuck's character in
	// a respelling, the kind of an AsPL block, or a [DhstixCode].
	Op byte
	// Text is the command as it is written, with a letter for each argument.
	Text    string
	Role    Role
	Meaning string
}

// A Role groups commands by what they do.
type Role uint8

// The roles.
const (
	Moves    Role = iota + 1 // moves the pointer, or a value to or from a stack
	Changes                  // changes a cell or the register
	Console                  // reads or prints
	Controls                 // decides what runs next
	Groups                   // opens or closes a scope
)

// findCommand returns the first command with an Op, or nil.
func findCommand(commands []Command, op byte) *Command {
	for i := range commands {
		if commands[i].Op == op {
			return &commands[i]
		}
	}
	return nil
}

// Languages lists the languages.
func Languages() []Language {
	var all []Language
	for l := BF; l.valid(); l++ {
		all = append(all, l)
	}
	return all
}

func (l Language) valid() bool { return l >= BF && int(l) < len(languages) }

// row returns the language's row of the table, or an empty one if it is not valid.
func (l Language) row() *language {
	if !l.valid() {
		l = 0
	}
	return &languages[l]
}

// String returns the language's name on the command line.
func (l Language) String() string {
	if !l.valid() {
		return fmt.Sprintf("Language(%d)", uint8(l))
	}
	return languages[l].names[0]
}

// Names returns the language's name and then its aliases.
func (l Language) Names() []string { return slices.Clone(l.row().names) }

// Extensions returns the language's file extensions, the usual one first.
func (l Language) Extensions() []string { return slices.Clone(l.row().extensions) }

// Info describes the language.
func (l Language) Info() Info {
	info := l.row().Info
	info.Base = cmp.Or(info.Base, l)
	info.Commands = slices.Clone(info.Commands)
	return info
}

// Lookup finds a language by its name or an alias, in any letter case.
// The error lists the names.
func Lookup(name string) (Language, error) {
	var names []string
	for _, l := range Languages() {
		if slices.Contains(languages[l].names, strings.ToLower(name)) {
			return l, nil
		}
		names = append(names, l.String())
	}
	return 0, fmt.Errorf("unknown language %q; the languages are %s", name, strings.Join(names, ", "))
}

// ForFile finds a language by a file's extension, in any letter case.
func ForFile(path string) (Language, bool) {
	ext := strings.ToLower(filepath.Ext(path))
	for _, l := range Languages() {
		if slices.Contains(languages[l].extensions, ext) {
			return l, true
		}
	}
	return 0, false
}
