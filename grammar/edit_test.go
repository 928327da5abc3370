package grammar_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"esokit/format"
	"esokit/grammar"
	"esokit/internal/testkit"
	"esokit/interp"
	"esokit/translate"
)

// results returns what every stage makes of a file, by the name of the stage.
func results(t *testing.T, f *grammar.File) map[string]string {
	t.Helper()
	all := map[string]string{}
	text, err := format.File(f, format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	all["format"] = string(text)

	var output strings.Builder
	err = interp.Run(t.Context(), f, interp.Options{Stdin: strings.NewReader("7\n"), Stdout: &output, MaxSteps: 10_000})
	all["run"] = fmt.Sprint(output.String(), err)

	describe := func(r *translate.Result, err error) string {
		if err != nil {
			return err.Error()
		}
		return fmt.Sprint(string(r.Text), r.Notes, r.Mappings)
	}
	opts := translate.Options{Input: []byte("7\n"), SourceMap: true}
	all["c"] = describe(translate.C(t.Context(), f, opts))
	for _, to := range grammar.Languages() {
		all[to.String()] = describe(translate.File(t.Context(), f, to, opts))
	}
	return all
}

// wantSameAsText makes sure that every stage treats a file as it does a parsed text,
// down to the positions of notes and the source maps.
func wantSameAsText(t *testing.T, f *grammar.File, text string) {
	t.Helper()
	parsed := mustParse(t, f.Language(), text)
	parsed.Name = "program"
	if f.Source != nil {
		parsed.Name = f.Name
	}
	if got, want := slices.Collect(f.Tokens()), slices.Collect(parsed.Tokens()); !slices.Equal(got, want) {
		t.Errorf("%v: the tokens are\n%v, want\n%v", f.Language(), got, want)
	}
	got := results(t, f)
	for stage, want := range results(t, parsed) {
		if got[stage] != want {
			t.Errorf("%v %q, %s: got\n%s\nwant\n%s", f.Language(), text, stage, got[stage], want)
		}
	}
}

func edit[N grammar.Node](f *grammar.File, change func(N)) {
	grammar.Inspect(f, func(node grammar.Node) bool {
		if n, ok := node.(N); ok {
			change(n)
		}
		return true
	})
}

// respelt writes Brainfuck in a respelling. No comment may touch a command.
func respelt(lang grammar.Language, bf string) string {
	info := lang.Info()
	var text strings.Builder
	for i, c := range []byte(bf) {
		index := strings.IndexByte("><+-.,[]", c)
		if index < 0 {
			text.WriteByte(c)
			continue
		}
		if i > 0 && strings.IndexByte("><+-.,[]", bf[i-1]) >= 0 {
			text.WriteString(info.Separator)
		}
		text.WriteString(info.Commands[index].Text)
	}
	return text.String()
}

// A sample is a program before and after an edit of a comment and of its code.
type sample struct {
	lang                   grammar.Language
	old, reworded, recoded string
	recode                 func(*grammar.File)
	// byHand is the recoded program, with no offsets.
	byHand grammar.Tree
}

func code(text string) grammar.Piece    { return grammar.Piece{Text: text} }
func comment(text string) grammar.Piece { return grammar.Piece{Text: text, Comment: true} }

func bfSample(lang grammar.Language) sample {
	byHand := bfOf(comment("title"), code("\n\n,[->+<]> "), comment("old"), code("\n. "), comment("show"), code("\n"))
	byHand.SetLanguage(lang)
	return sample{
		lang:     lang,
		old:      respelt(lang, "title\n\n, old\n. show\n"),
		reworded: respelt(lang, "title\n\n, brand_new\n. show\n"),
		recoded:  respelt(lang, "title\n\n,[->+<]> old\n. show\n"),
		recode: func(f *grammar.File) {
			edit(f, func(p *grammar.Piece) { p.Text = strings.Replace(p.Text, ",", ",[->+<]>", 1) })
		},
		byHand: byHand,
	}
}

func samples() []sample {
	plain := func(text string) grammar.AsPLItem { return grammar.AsPLItem{Plain: &grammar.AsPLPlain{Text: text}} }
	block := func(b grammar.AsPLBlock) grammar.AsPLItem { return grammar.AsPLItem{Block: &b} }
	line := func(in grammar.PFInstruction) grammar.PFLine { return grammar.PFLine{Instruction: &in} }
	all := []sample{{
		lang:     grammar.Pipe,
		old:      "title\n\n< old\n> show\n",
		reworded: "title\n\n< brand_new\n> show\n",
		recoded:  "title\n\n<(#+)+ old\n> show\n",
		recode: func(f *grammar.File) {
			edit(f, func(p *grammar.Piece) { p.Text = strings.Replace(p.Text, "<", "<(#+)+", 1) })
		},
		byHand: &grammar.PipeTree{Items: []grammar.PipeItem{{Pieces: &grammar.Pieces{List: []grammar.Piece{
			comment("title"), code("\n\n<(#+)+ "), comment("old"), code("\n> "), comment("show"), code("\n"),
		}}}}},
	}, {
		lang:     grammar.AsPL,
		old:      "[k,+,2][# old][\n]p-[j,16][# show]",
		reworded: "[k,+,2][# brand_new][\n]p-[j,22][# show]",
		recoded:  "[k,+,12][# old][\n]p-[j,17][# show]",
		recode: func(f *grammar.File) {
			f.Tree.(*grammar.AsPLTree).Items[0].Block.Value = 12
		},
		byHand: &grammar.AsPLTree{Items: []grammar.AsPLItem{
			block(grammar.AsPLBlock{Kind: 'k', Argument: "+", Value: 12}),
			block(grammar.AsPLBlock{Text: "[# old]"}),
			block(grammar.AsPLBlock{Text: "[\n]"}),
			plain("p-"),
			block(grammar.AsPLBlock{Kind: 'j', Target: 3}),
			block(grammar.AsPLBlock{Text: "[# show]"}),
		}},
	}, {
		lang:     grammar.Dhstix,
		old:      "|||  \told\n  |||\tshow\n",
		reworded: "|||  \tbrand_new\n  |||\tshow\n",
		recoded:  "|||  | |||\told\n  |||\tshow\n",
		recode: func(f *grammar.File) {
			run := f.Tree.(*grammar.DhstixTree).Items[0].Run
			run.Groups = slices.Insert(run.Groups, 1, grammar.DhstixGroup{Code: grammar.DhstixAdd})
		},
		byHand: &grammar.DhstixTree{Text: "|||  | |||\told\n  |||\tshow\n"},
	}, {
		lang:     grammar.PF,
		old:      "* old\n>\n^A\n* show\n.\n",
		reworded: "* brand_new\n>\n^A\n* show\n.\n",
		recoded:  "* old\n^100\n* show\n.\n",
		recode: func(f *grammar.File) {
			tree := f.Tree.(*grammar.PFTree)
			tree.Lines = slices.Delete(tree.Lines, 1, 2)
			tree.Lines[1].Instruction.N = 100
		},
		byHand: &grammar.PFTree{Lines: []grammar.PFLine{
			line(grammar.PFInstruction{Text: "* old"}),
			line(grammar.PFInstruction{Op: '^', N: 100}),
			line(grammar.PFInstruction{Text: "* show"}),
			line(grammar.PFInstruction{Text: ".", Op: '.', N: 1}),
		}},
	}}
	for _, lang := range grammar.Languages() {
		if lang.Info().Base == grammar.BF {
			all = append(all, bfSample(lang))
		}
	}
	return all
}

func reword(f *grammar.File) {
	replace := func(text *string) { *text = strings.Replace(*text, "old", "brand_new", 1) }
	edit(f, func(p *grammar.Piece) { replace(&p.Text) })
	edit(f, func(b *grammar.AsPLBlock) { replace(&b.Text) })
	edit(f, func(t *grammar.DhstixTree) { replace(&t.Text) })
	edit(f, func(in *grammar.PFInstruction) { replace(&in.Text) })
}

func TestEveryStageSeesAnEditedComment(t *testing.T) {
	for _, s := range samples() {
		f := mustParse(t, s.lang, s.old)
		reword(f)
		wantSameAsText(t, f, s.reworded)
		r, err := translate.File(t.Context(), f, grammar.Pipe, translate.Options{})
		if err != nil || !strings.Contains(string(r.Text), "brand") {
			t.Errorf("%v: got %+v, %v", s.lang, r, err)
		}
		if f.Text != s.old {
			t.Errorf("%v: the source was changed to %q", s.lang, f.Text)
		}
	}
}

func TestEveryStageSeesEditedCode(t *testing.T) {
	for _, s := range samples() {
		f := mustParse(t, s.lang, s.old)
		s.recode(f)
		wantSameAsText(t, f, s.recoded)
	}
}

func TestEveryStageTakesATreeBuiltByHand(t *testing.T) {
	for _, s := range samples() {
		wantSameAsText(t, &grammar.File{Tree: s.byHand}, s.recoded)
	}
}

// outline lists the commands of a file, and the words of its comments.
func outline(f *grammar.File) (list []string) {
	for token := range f.Tokens() {
		switch {
		case token.Command == nil:
			list = append(list, strings.Fields(token.Text)...)
		case token.Command.Op == 'j': // its number counts characters
			list = append(list, token.Command.Text)
		default:
			list = append(list, token.Command.Text+token.Text)
		}
	}
	return list
}

func TestATreeWithoutItsSourceIsTheSameProgram(t *testing.T) {
	minified := func(f *grammar.File) string {
		text, err := format.Tree(f.Tree, format.Options{Minify: true})
		if err != nil {
			t.Fatal(err)
		}
		return string(text)
	}
	eachProgram(t, func(f *grammar.File) {
		normal, err := (&grammar.File{Tree: f.Tree}).Normalize()
		if err != nil {
			t.Fatalf("%v %q: %v", f.Language(), f.Text, err)
		}
		if minified(normal) != minified(f) || !slices.Equal(outline(normal), outline(f)) {
			t.Fatalf("%v %q is written out as %q", f.Language(), f.Text, normal.Text)
		}
		if testkit.Full && !reflect.DeepEqual(normal.Tree, mustParse(t, f.Language(), normal.Text).Tree) {
			t.Fatalf("%v: %q has another tree than a parsed file", f.Language(), normal.Text)
		}
	})
}

func TestHowTreesAreWrittenOut(t *testing.T) {
	aspl := func(items ...grammar.AsPLItem) grammar.Tree { return &grammar.AsPLTree{Items: items} }
	block := func(b grammar.AsPLBlock) grammar.AsPLItem { return grammar.AsPLItem{Block: &b} }
	plain := func(text string) grammar.AsPLItem { return grammar.AsPLItem{Plain: &grammar.AsPLPlain{Text: text}} }
	pikalang := bfOf(comment("p"), comment("i"), code("+ +\n+"), comment("x"))
	pikalang.SetLanguage(grammar.Pikalang)
	long := strings.Repeat("+", 95)
	for want, tree := range map[string]grammar.Tree{
		"p i pi  pi\npi x":  pikalang,
		"[o, ][]]":          aspl(block(grammar.AsPLBlock{Kind: 'o', Value: ' '}), plain(""), plain("]")),
		"[b,1][# a(|0|)]":   aspl(block(grammar.AsPLBlock{Kind: 'b', Value: 1, Ignored: "a[0]"})),
		"[# é][j,-1][j,04]": aspl(block(grammar.AsPLBlock{Text: "[# é]"}), block(grammar.AsPLBlock{Kind: 'j'}), block(grammar.AsPLBlock{Kind: 'j', Target: 1})),
		"[j,101]" + long:    aspl(block(grammar.AsPLBlock{Kind: 'j', Target: 2}), plain(long)),
		"~(>$; ;!):3\n": &grammar.PFTree{Lines: []grammar.PFLine{{Loop: &grammar.PFLoop{
			Body:  []grammar.PFInstruction{{Op: '>', Round: true}, {}, {Op: '!'}},
			Count: grammar.PFCount{Text: "):2", N: 3},
		}}}},
	} {
		f, err := (&grammar.File{Tree: tree}).Normalize()
		if err != nil {
			t.Errorf("%q: %v", want, err)
		} else if f.Text != want {
			t.Errorf("got %q, want %q", f.Text, want)
		}
	}
}

func TestEditsShowWhereFormattingIsOff(t *testing.T) {
	for _, c := range []struct {
		lang       grammar.Language
		text, want string
	}{
		{grammar.Ook, "esofmt_off\nOok. Ook.   old\n", "esofmt_off\nOok. Ook.   brand_new\n"},
		{grammar.AsPL, "[# esofmt_off][b,1]", "[# esofmt_off][b,2]"},
		{grammar.PF, "* esofmt_off\n>1\n", "* esofmt_off\n>2\n"},
	} {
		f := mustParse(t, c.lang, c.text)
		reword(f)
		edit(f, func(b *grammar.AsPLBlock) { b.Value *= 2 })
		edit(f, func(in *grammar.PFInstruction) { in.N *= 2 })
		if got, err := format.File(f, format.Options{}); string(got) != c.want {
			t.Errorf("%v: the file gives %q, %v", c.lang, got, err)
		}
		if got, err := format.Tree(f.Tree, format.Options{}); string(got) != c.want {
			t.Errorf("%v: the tree gives %q, %v", c.lang, got, err)
		}
	}
}

func TestAnEditedFileKeepsItsEncoding(t *testing.T) {
	f := mustParse(t, grammar.BF, "caf\xe9\r\n+ old\r\n")
	reword(f)
	if got, err := format.File(f, format.Options{}); string(got) != "caf\xe9\r\n+ brand_new\r\n" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestAFaultInAnEditedImportIsLocated(t *testing.T) {
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "part.pf"), []byte("\\\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	f := mustParse(t, grammar.PF, "$part")
	f.Name = filepath.Join(dir, "main.pf")
	if err := f.LoadImports(0); err != nil {
		t.Fatal(err)
	}
	part := f.Tree.(*grammar.PFTree).Lines[0].Instruction.Import.Tree.(*grammar.PFTree)
	part.Lines = slices.Insert(part.Lines, 0, grammar.PFLine{Instruction: &grammar.PFInstruction{Text: "* new"}})
	err := interp.Run(t.Context(), f, interp.Options{})
	d, ok := errors.AsType[*grammar.Diagnostic](err)
	if !ok || filepath.Base(d.Pos.Name) != "part.pf" || d.Pos.Line != 2 || d.Code != "no-output-file" {
		t.Errorf("got %v", err)
	}
}

func TestATreeBuiltByHandCanImport(t *testing.T) {
	path := filepath.Join(t.TempDir(), "part.pf")
	if err := os.WriteFile(path, []byte("_hello\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	f := &grammar.File{Tree: &grammar.PFTree{Lines: []grammar.PFLine{{Instruction: &grammar.PFInstruction{Op: '$', Text: "$" + path}}}}}
	if err := f.LoadImports(0); err != nil {
		t.Fatal(err)
	}
	var output strings.Builder
	if err := interp.Run(t.Context(), f, interp.Options{Stdout: &output}); err != nil || output.String() != "hello\n" {
		t.Errorf("got %q, %v", &output, err)
	}
}

func TestLoadImportsRefusesAnInvalidTree(t *testing.T) {
	for want, line := range map[string]grammar.PFLine{
		"an item must have exactly one of its fields set": {},
		`the instruction "" does not start with its Op`:   {Instruction: &grammar.PFInstruction{Op: '$'}},
	} {
		f := &grammar.File{Tree: &grammar.PFTree{Lines: []grammar.PFLine{line}}}
		if err := f.LoadImports(0); err == nil || err.Error() != "program: invalid syntax tree: "+want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestAnEditKeepsTheLastSemicolonOfALoopThatIsOff(t *testing.T) {
	const off = "* esofmt_off\n~(^$;>;):3\n~(^$;>):3\n"
	f, err := grammar.ParseString(grammar.PF, "a.pf", "* old\n"+off)
	if err != nil {
		t.Fatal(err)
	}
	f.Tree.(*grammar.PFTree).Lines[0].Instruction.Text = "* newer"
	if got, err := format.File(f, format.Options{}); err != nil || string(got) != "* newer\n"+off {
		t.Errorf("got %q, %v", got, err)
	}
}
