package grammar

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"esokit/internal/limit"
)

func parse(t testing.TB, lang Language, text string) *File {
	t.Helper()
	f, err := ParseString(lang, "test", text)
	if err != nil {
		t.Fatalf("%v %.100q: %v", lang, text, err)
	}
	return f
}

func TestNames(t *testing.T) {
	for _, l := range Languages() {
		for _, name := range l.Names() {
			if got, err := Lookup(strings.ToUpper(name)); got != l {
				t.Errorf("%s gives %v, %v", name, got, err)
			}
		}
		for _, ext := range l.Extensions() {
			if got, _ := ForFile("my café/A.B" + strings.ToUpper(ext)); got != l {
				t.Errorf("%s gives %v", ext, got)
			}
		}
		if f := parse(t, l, ""); f.Language() != l || len(f.Warnings) > 0 {
			t.Errorf("an empty %v file gives %+v", l, f)
		}
	}
	if _, err := Lookup("c"); err == nil || !strings.Contains(err.Error(), "bf, pipeslash, pipe, aspl, dhstix, pf") {
		t.Errorf("an unknown name gives %v", err)
	}
}

func pieces(list ...Piece) *Pieces { return &Pieces{List: list} }

func TestTrees(t *testing.T) {
	const mark = DhstixLoopMark
	for text, want := range map[string]Tree{
		"[-] [a b+]": &BFTree{Items: []BFItem{
			{Loop: &BFLoop{Bracket{0, 1}, []BFItem{{Pieces: pieces(Piece{1, "-", false})}}, Bracket{2, 3}}},
			{Pieces: pieces(Piece{3, " ", false})},
			{Loop: &BFLoop{Bracket{4, 5}, []BFItem{{Pieces: pieces(Piece{5, "a b", true}, Piece{8, "+", false})}}, Bracket{9, 10}}},
		}},
		"/|/ +. /|\n|/": &BFTree{Pipeslash: true, Items: []BFItem{
			{Pieces: pieces(Piece{0, "> ", false}, Piece{4, "+.", true}, Piece{6, " <", false})},
		}},
		"pika ka ka  pi chu": &BFTree{Spelling: Pikalang, Items: []BFItem{
			{Loop: &BFLoop{Bracket{0, 4}, []BFItem{{Pieces: pieces(Piece{4, "-- +", false})}}, Bracket{15, 18}}},
		}},
		"([x])^": &PipeTree{Items: []PipeItem{
			{Scope: &PipeScope{Bracket{0, 1}, []PipeItem{
				{Loop: &PipeLoop{Bracket{1, 2}, []PipeItem{{Pieces: pieces(Piece{2, "x", true})}}, Bracket{3, 4}}},
			}, Bracket{4, 5}}},
			{Pieces: pieces(Piece{5, "^", false})},
		}},
		"+p[j,0][o,]][#][l,XIV][j,99]": &AsPLTree{Items: []AsPLItem{
			{Plain: &AsPLPlain{0, "+"}},
			{Plain: &AsPLPlain{1, "p"}},
			{Block: &AsPLBlock{Offset: 2, Text: "[j,0]", Kind: 'j', Target: 1}},
			{Block: &AsPLBlock{Offset: 7, Text: "[o,]]", Kind: 'o', Value: ']'}},
			{Block: &AsPLBlock{Offset: 12, Text: "[#]"}},
			{Block: &AsPLBlock{Offset: 15, Text: "[l,XIV]", Kind: 'l', Value: 14, Argument: "XIV"}},
			{Block: &AsPLBlock{Offset: 22, Text: "[j,99]", Kind: 'j', Value: 99, Target: 7}},
		}},
		"|| |||| |||| ||||| ||| ||": &DhstixTree{Text: "|| |||| |||| ||||| ||| ||", Items: []DhstixItem{
			{Loop: &DhstixLoop{Open: DhstixMark{0, 5, mark}, Close: DhstixMark{5, 10, mark}}},
			{Loop: &DhstixLoop{DhstixMark{10, 15, mark}, DhstixRun{[]DhstixGroup{{15, 20, DhstixSubtract}}}, DhstixMark{20, 25, mark}}},
		}},
		"^A\n\n~(>$;.;):3\n*": &PFTree{Lines: []PFLine{
			{Instruction: &PFInstruction{Text: "^A", Op: '^', N: 65}},
			{Instruction: &PFInstruction{Offset: 3}},
			{Loop: &PFLoop{
				[]PFInstruction{{Offset: 6, Text: ">$", Op: '>', N: 1, Round: true}, {Offset: 9, Text: ".", Op: '.', N: 1}},
				PFCount{11, "):3", 3},
			}},
			{Instruction: &PFInstruction{Offset: 15, Text: "*"}},
		}},
	} {
		if diff := cmp.Diff(want, parse(t, want.Language(), text).Tree); diff != "" {
			t.Errorf("%q (-want +got):\n%s", text, diff)
		}
	}
}

func TestLocate(t *testing.T) {
	psh, pipe := parse(t, Pipeslash, "x/|/ /|y|/"), parse(t, Pipe, "x? y+")
	if start, end := psh.Tree.(*BFTree).Locate(psh.Source, 1); start != 5 || end != 10 {
		t.Errorf("the second command of pipeslash is at %d to %d", start, end)
	}
	tree := pipe.Tree.(*PipeTree)
	if start, _ := tree.Locate(pipe.Source, 2); tree.Commands() != "? +" || start != 4 {
		t.Errorf("the last of %q is at %d", tree.Commands(), start)
	}
}

type messageTest struct {
	lang       Language
	text, want string
}

func TestErrors(t *testing.T) {
	for _, tt := range []messageTest{
		{BF, "é\n [[]", `2:2: "[" is never closed`},
		{BF, "+]", `1:2: "]" closes nothing`},
		{BF, strings.Repeat("[", 1_000_000), "1:10001: brackets are nested too deeply: the nesting limit is 10000"},
		{Pipeslash, "/|/|", `1:4: "|" stands outside a command`},
		{Pipeslash, "/|//|", `1:4: this command has no closing "/"`},
		{Pipeslash, "//", `1:1: this command has 0 "|"`},
		{Pipeslash, "/|||||||||/", `1:1: this command has 9 "|"`},
		{Pipeslash, "/|||||||/", `1:1: "/|||||||/" is never closed`},
		{Ook, "Ook. Ook.\nOok!", `2:1: "Ook!" is half a command, and has no partner`},
		{Ook, "Say Ook! and\nOok. Ook. Ook! Ook.", `1:5: "Ook!" is half a command`},
		{Blub, "Blub! Blub?", `1:1: "Blub! Blub?" is never closed`},
		{Pikalang, "pi\n chu", `2:2: "chu" closes nothing`},
		{Pipe, "([)]", `1:3: ")" does not match the "[" at 1:2`},
		{Pipe, strings.Repeat("(", 1_000_000), "1:10001: brackets are nested too deeply"},
		{AsPL, "+[o,x][j,2]", "1:7: this jump lands inside a block, at 1:4"},
		{AsPL, "[j,-2]", `1:1: "[j,-2]" jumps before the start`},
		{AsPL, "[l,XQ]", `1:1: "[l,XQ]" needs a Roman numeral`},
		{AsPL, "[o,ab]", `1:1: "[o,ab]" needs one character`},
		{AsPL, "[k,+]", `1:1: "[k,+]" needs a whole number`},
		{AsPL, "[b,9223372036854775808]", "beyond the limit of 64 bits"},
		{Dhstix, "| |||\n|||\n  |||\n", "2:4: Incomplete script! This line seems to have had its trailing spaces trimmed"},
		{Dhstix, "| |||\r\n|||", "2:4: Incomplete script! This line seems to have had its trailing spaces trimmed"},
		{Dhstix, "| |||\n||||\n", "2:1: Incomplete script! This line seems to have had its leading space trimmed"},
		{Dhstix, "| |||\n|\t|||\n", "2:2: Incomplete script! There is a tab"},
		{Dhstix, "|\u00a0|||\n| |||", "1:2: Incomplete script! There is a no-break space"},
		{Dhstix, "| |||\tadd one\n| |||", "Incomplete script! A space in a comment counts as code"},
		{Dhstix, "| |||\n  \n| |||", "2:2: Incomplete script! The spaces at the end of this line"},
		{Dhstix, "title \n|||   \n", "1:6: Incomplete script! The spaces at the end of this line"},
		{PF, "_a\n^256", "2:2: 256 does not fit in a byte"},
		{PF, ">x", `1:2: "x" is not a whole number`},
		{PF, "~(~(>):2):2", "1:3: loops cannot be nested"},
		{PF, "~(>;;<):2", "1:5: an instruction is missing"},
		{PF, "~():2", "1:3: an instruction is missing"},
		{PF, "~(>)", `1:5: this loop lacks its "):"`},
		{PF, "~>", `1:2: a loop starts with "~("`},
		{PF, "$", "1:1: this import names no file"},
	} {
		if _, err := ParseString(tt.lang, "test", tt.text); err == nil || !strings.Contains(err.Error(), tt.want) {
			t.Errorf("%v %.40q gives %v, want %s", tt.lang, tt.text, err, tt.want)
		}
	}
}

func TestWarnings(t *testing.T) {
	for _, tt := range []messageTest{
		{Pipe, "+? +", `1:2: "?" skips the gap after it`},
		{Pipe, "~\n^", `1:1: "~" applies to the gap after it`},
		{AsPL, "+ 12 p", `1:3: "1" is no command`},
		{AsPL, "p[note", "1:2: this block is never closed"},
		{AsPL, "[b,1,x]", `1:1: "x" in this block is ignored`},
		{Dhstix, "| ||||||||", `1:6: the group "|||||" is no command`},
		{Dhstix, "|| ||", "1:1: this loop mark has no partner"},
		{PF, "  >", "1:1: this is indented"},
		{PF, "hello", `1:1: "hello" is no instruction`},
		{PF, "_\x80", "1:2: the file is not UTF-8, and byte 0x80"},
		{PF, "*\xe9\n_é", "2:2: this looks like UTF-8, but is read as Latin-1"},
		{BF, "/|||//|||//|||||/", "looks like pipeslash"},
		{BF, "|||  \n  |||\n", "looks like dhstix"},
		{BF, "[o,a]c[o,b]c", "looks like aspl"},
		{BF, "^65\n_hello\n", "looks like pf"},
		{BF, "+++#[^>:?]", "looks like pipe,"},
		{BF, strings.Repeat("Ook. Ook. ", 5), "looks like ook"},
		{Pipeslash, "++++++++[>++++<-]>.", "looks like bf"},
		{Ook, "+++[ three times\n>++<- add two\n]", "no ook commands, and looks like bf"},
		{Ook, "Ook. Ook. ook? ook?", `1:11: "Ook? Ook?" does nothing`},
		{ShortOok, ".. ??", `1:4: "? ?" does nothing`},
		{Ook, "\n.. .. !? !! ?! !.", "2:1: this has no ook commands, and looks like short-ook"},
		{Ook, "Blub. Blub. Blub! Blub.", "no ook commands, and looks like blub"},
		{Blub, "pi pi pikachu", "no blub commands, and looks like pikalang"},
		{Pikalang, "+++.", "no pikalang commands, and looks like bf"},
		{Ook, "Ook . Ook !", "no ook commands, so it does nothing"},
		{Blub, "Ook . Ook !", "no blub commands, and looks like ook"},
		{BF, "👉👆👊", "no bf commands, so it does nothing"},
		{Pipe, "Nothing yet", "no pipe commands, so it does nothing"},
		{AsPL, "[# nothing yet]", "no aspl commands"},
		{Dhstix, "nothing_yet", "no dhstix commands"},
		{PF, "* nothing yet", "no pf commands"},
	} {
		if got := parse(t, tt.lang, tt.text).Warnings; len(got) != 1 || !strings.Contains(got[0].Error(), tt.want) {
			t.Errorf("%v %q gives %v, want %s", tt.lang, tt.text, got, tt.want)
		}
	}
	if got := parse(t, Pipe, "Hello! Is it me? +").Warnings; len(got) > 0 {
		t.Errorf("punctuation gives %v", got)
	}
	if got := parse(t, PF, strings.Repeat("x\n", 100)).Warnings; len(got) != limit.Warnings+1 {
		t.Errorf("100 faults give %d warnings", len(got))
	}
}

func TestNoGuessWithoutCause(t *testing.T) {
	for _, text := range []string{"+++>++#", "+#[->+#<]#"} {
		if f := parse(t, BF, text); f.Resembles != 0 || len(f.Warnings) > 0 {
			t.Errorf("%q gives %v", text, f.Warnings)
		}
	}
	f, err := ParseNamed(BF, parse(t, BF, "+++#[^>:?]").Source)
	if err != nil || f.Resembles != 0 || len(f.Warnings) > 0 {
		t.Errorf("a named language gives %v, %v", f, err)
	}
}

func TestImports(t *testing.T) {
	dir := t.TempDir()
	for name, text := range map[string]string{"part.pf": "_in\n", "loop.pf": "~(>):2", "nested.pf": "\n$part", "notes.txt": "_no"} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	load := func(text string, maxSize int64) (*PFTree, error) {
		f := parse(t, PF, text)
		f.Name = filepath.Join(dir, "main.pf")
		return f.Tree.(*PFTree), f.LoadImports(maxSize)
	}
	tree, err := load("$part\n$part.pf", 4)
	if err != nil || slices.ContainsFunc(tree.Lines, func(l PFLine) bool { return l.Instruction.Import.Text != "_in\n" }) {
		t.Errorf("importing twice gives %v", err)
	}
	for text, want := range map[string]string{
		"$notes.txt":   "main.pf:1:1: cannot import",
		"$nested":      "nested.pf:2:1: an imported file cannot import",
		"~($loop):2":   "main.pf:1:3: loops cannot be nested",
		"$part\n$loop": "main.pf:2:1: the imports together are past the source size limit",
	} {
		if _, err := load(text, 8); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %s", text, err, want)
		}
	}
}
