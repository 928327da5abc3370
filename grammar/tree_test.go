package grammar_test

import (
	"math/rand/v2"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"esokit/grammar"
	"esokit/internal/testkit"
)

var mustParse = testkit.Parse

// generated holds some programs in each language. No test may edit them.
var generated []*grammar.File

func eachProgram(t *testing.T, test func(f *grammar.File)) {
	if generated == nil {
		for _, lang := range grammar.Languages() {
			for seed := range uint64(testkit.Count(30, 150)) {
				generated = append(generated, mustParse(t, lang, testkit.Commented(rand.New(rand.NewPCG(seed, 13)), lang)))
			}
		}
	}
	for _, f := range generated {
		test(f)
	}
}

func TestDirectBuildersMakeTheGrammarsTrees(t *testing.T) {
	eachProgram(t, func(f *grammar.File) {
		restore := grammar.SetMaxGrammarTokens(1 << 19)
		want := mustParse(t, f.Language(), f.Text)
		grammar.SetMaxGrammarTokens(0)
		got := mustParse(t, f.Language(), f.Text)
		restore()
		if !reflect.DeepEqual(got.Tree, want.Tree) {
			t.Fatalf("%v %q:\ngot  %+v\nwant %+v", f.Language(), f.Text, got.Tree, want.Tree)
		}
	})
}

func TestParsedTreesAreNormal(t *testing.T) {
	eachProgram(t, func(f *grammar.File) {
		if normal, err := f.Normalize(); err != nil || normal.Tree != f.Tree {
			t.Fatalf("%v %q: %v", f.Language(), f.Text, err)
		}
		if normal, err := f.NormalizeTree(); err != nil || normal.Tree != f.Tree {
			t.Fatalf("%v %q: %v", f.Language(), f.Text, err)
		}
		rejoined := &grammar.File{Source: f.Source, Tree: f.Tree}
		if normal, err := rejoined.Normalize(); err != nil || normal.Tree != f.Tree || normal.Source != f.Source {
			t.Fatalf("%v %q, put together by hand: %v", f.Language(), f.Text, err)
		}
	})
}

func TestNodesAndTokensComeInOrder(t *testing.T) {
	eachProgram(t, func(f *grammar.File) {
		last, depth := 0, 0
		grammar.Inspect(f, func(n grammar.Node) bool {
			if n == nil {
				depth--
				return false
			}
			// A comment inside a command has that command's position.
			piece, ok := n.(*grammar.Piece)
			isComment := ok && piece.Comment
			if n.Pos() < last && !isComment || n.Pos() > len(f.Text) {
				t.Fatalf("%v %q: %#v comes after offset %d", f.Language(), f.Text, n, last)
			}
			last = n.Pos()
			depth++
			return true
		})
		last = 0
		if depth != 0 {
			t.Fatalf("%d nodes were never left", depth)
		}
		for token := range f.Tokens() {
			if token.Start < last || token.End <= token.Start || token.Text != f.Text[token.TextStart:][:len(token.Text)] {
				t.Fatalf("%v %q: %+v comes after offset %d", f.Language(), f.Text, token, last)
			}
			last = token.Start
		}
	})
}

func TestTokensStopWhenAsked(t *testing.T) {
	eachProgram(t, func(f *grammar.File) {
		for _, most := range []int{1, 2, 3, 5, 8, 13, 21} {
			// The runtime panics if a token is yielded after the break.
			for range f.Tokens() {
				most--
				if most == 0 {
					break
				}
			}
		}
	})
}

func TestTokensOfABrokenText(t *testing.T) {
	for _, c := range []struct {
		lang       grammar.Language
		text, want string
	}{
		{grammar.BF, "+] a", "+|]|a|"},
		{grammar.Pipe, "(x", "(|x|"},
		{grammar.Pipeslash, "/|/ a // /|/", "/|/|"},
		{grammar.Pikalang, "chu a", "chu|a|"},
		{grammar.AsPL, "+[o,a]", "+|[o,a]|"},
		{grammar.AsPL, "+[o,ab]", ""},
		{0, "+", ""},
	} {
		got := ""
		for token := range c.lang.Tokens(c.text) {
			got += c.text[token.Start:token.End] + "|"
		}
		if got != c.want {
			t.Errorf("%v %q gives %s, want %s", c.lang, c.text, got, c.want)
		}
	}
}

// commandsIn spells the commands of some text as Brainfuck does.
func commandsIn(lang grammar.Language, text string) string {
	var ops []byte
	for token := range lang.Tokens(text) {
		if token.Command != nil {
			ops = append(ops, token.Command.Op)
		}
	}
	return string(ops)
}

// isTextOf reports whether text is just what the source of f has for a node.
func isTextOf(f *grammar.File, node grammar.Node, text string) bool {
	lang := f.Language()
	encloses := func(open, end string) bool { return strings.HasPrefix(text, open) && strings.HasSuffix(text, end) }
	isTight := text == strings.TrimSpace(text)
	switch n := node.(type) {
	case *grammar.Piece:
		switch {
		case lang == grammar.BF || lang == grammar.Pipe:
			return text == n.Text
		case n.Comment:
			insideCommand := len(commandsIn(lang, text)) == 1 && isTight && strings.Contains(text, strings.Fields(n.Text)[0])
			return text == n.Text || insideCommand
		}
		return commandsIn(lang, text) == strings.Join(strings.Fields(n.Text), "")
	case *grammar.BFLoop:
		return isTight && commandsIn(lang, text) == "["+(&grammar.BFTree{Items: n.Body}).Commands()+"]"
	case *grammar.PipeLoop:
		return encloses("[", "]") && strings.Count(text, "[") == strings.Count(text, "]")
	case *grammar.PipeScope:
		return encloses("(", ")") && strings.Count(text, "(") == strings.Count(text, ")")
	case *grammar.AsPLPlain:
		return text == n.Text
	case *grammar.AsPLBlock:
		return text == n.Text
	case *grammar.DhstixGroup:
		groups := slices.Collect((&grammar.DhstixTree{Text: text}).Groups())
		return slices.Equal(groups, []grammar.DhstixGroup{{End: int32(len(text)), Code: n.Code}})
	case *grammar.DhstixLoop:
		return encloses("|", "|") && strings.Count(text, "|")+strings.Count(text, " ") == 5*(len(n.Body.Groups)+2)
	case *grammar.PFInstruction:
		return text == n.Text
	case *grammar.PFLoop:
		return encloses("~(", n.Count.Text) && !strings.Contains(text, "\n")
	}
	return text == f.Text // a file or a tree
}

func TestEveryNodeHasItsEnd(t *testing.T) {
	types := map[reflect.Type]bool{}
	eachProgram(t, func(f *grammar.File) {
		grammar.Inspect(f, func(n grammar.Node) bool {
			if n == nil {
				return false
			}
			types[reflect.TypeOf(n)] = true
			if text := f.Text[n.Pos():f.End(n)]; !isTextOf(f, n, text) {
				t.Fatalf("%v %q: %#v is written as %q", f.Language(), f.Text, n, text)
			}
			return true
		})
	})
	const file, trees, others = 1, 5, 10
	if len(types) < file+trees+others {
		t.Errorf("the programs have only the nodes %v", types)
	}
}

func TestEveryLoopIsANode(t *testing.T) {
	count := func(f *grammar.File) {
		loops := 0
		grammar.Inspect(f, func(n grammar.Node) bool {
			if loop, ok := n.(*grammar.BFLoop); ok {
				loops++
				if f.Text[loop.Pos()] != '[' || f.Text[loop.Close.Start:loop.Close.End] != "]" {
					t.Errorf("%s: a loop lies at %+v and %+v", f.Name, loop.Open, loop.Close)
				}
			}
			return true
		})
		if want := strings.Count(f.Text, "["); loops != want {
			t.Errorf("%s has %d loop nodes, want %d", f.Name, loops, want)
		}
	}
	count(mustParse(t, grammar.BF, "[]+[a[-]>[[,]]]"))
	for _, sample := range testkit.Corpus(t) {
		if sample.Lang == grammar.BF {
			count(sample.Parse(t))
		}
	}
}

func bfOf(pieces ...grammar.Piece) *grammar.BFTree {
	return &grammar.BFTree{Items: []grammar.BFItem{{Pieces: &grammar.Pieces{List: pieces}}}}
}

func TestValidate(t *testing.T) {
	cycle := &grammar.BFLoop{}
	cycle.Body = []grammar.BFItem{{Loop: cycle}}
	block := func(b grammar.AsPLBlock) grammar.Tree {
		return &grammar.AsPLTree{Items: []grammar.AsPLItem{{Block: &b}}}
	}
	line := func(in grammar.PFInstruction) grammar.Tree {
		return &grammar.PFTree{Lines: []grammar.PFLine{{Instruction: &in}}}
	}
	marks := &grammar.DhstixRun{Groups: []grammar.DhstixGroup{{Code: grammar.DhstixLoopMark}, {Code: grammar.DhstixLoopMark}}}
	for _, c := range []struct {
		tree grammar.Tree
		want string
	}{
		{nil, "not a pointer to a tree"},
		{(*grammar.BFTree)(nil), "not a pointer to a tree"},
		{bfOf(grammar.Piece{Text: "+]"}), `"]" closes nothing`},
		{bfOf(grammar.Piece{Text: "+["}), `"[" is never closed`},
		{bfOf(grammar.Piece{Text: "one, two", Comment: true}), "holds a command"},
		{&grammar.BFTree{Items: []grammar.BFItem{{}}}, "exactly one"},
		{&grammar.BFTree{Items: []grammar.BFItem{{Loop: cycle}}}, "nested too deeply"},
		{&grammar.BFTree{Spelling: grammar.Pipe}, "no respelling"},
		{&grammar.PipeTree{Items: []grammar.PipeItem{{Pieces: &grammar.Pieces{List: []grammar.Piece{{Text: "([)]"}}}}}}, "does not match"},
		{block(grammar.AsPLBlock{Kind: 'j', Target: 2}), "jumps to no item"},
		{block(grammar.AsPLBlock{Kind: 'k', Argument: "+]", Value: 2}), "plain commands"},
		{block(grammar.AsPLBlock{Kind: 'o', Value: -1}), "character"},
		{block(grammar.AsPLBlock{Text: "[o,a]"}), "no comment"},
		{&grammar.AsPLTree{Items: []grammar.AsPLItem{{}}}, "exactly one"},
		{&grammar.DhstixTree{Text: "|||"}, "Incomplete script"},
		{&grammar.DhstixTree{Items: []grammar.DhstixItem{{Run: marks}}}, "loop mark"},
		{line(grammar.PFInstruction{Op: '^', N: 256}), "no byte"},
		{line(grammar.PFInstruction{Op: '_'}), "does not start"},
		{&grammar.PFTree{Lines: []grammar.PFLine{{Loop: &grammar.PFLoop{}}}}, "needs an instruction"},
	} {
		if err := grammar.Validate(c.tree); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("want %q, got %v", c.want, err)
		}
	}
}

func TestNormalizeNestsLoops(t *testing.T) {
	f, err := (&grammar.File{Tree: bfOf(grammar.Piece{Text: "+[>[-]"}, grammar.Piece{Offset: 6, Text: "a", Comment: true}, grammar.Piece{Offset: 7, Text: "]"})}).Normalize()
	if want := mustParse(t, grammar.BF, "+[>[-]a]").Tree; err != nil || !reflect.DeepEqual(f.Tree, want) {
		t.Errorf("got %+v, %v", f, err)
	}
}

func TestRespellings(t *testing.T) {
	for _, c := range []struct {
		lang       grammar.Language
		text, want string
	}{
		{grammar.Ook, "Ook. Ook? Ook? Ook. Ook. Ook. Ook! Ook! Ook! Ook. Ook. Ook! Ook! Ook? Ook? Ook!", "><+-.,[]"},
		{grammar.Ook, "OOK.ook.Ook!\n\tOok. Look! A book. Ook", "+."},
		{grammar.Ook, "Ook. in between Ook?", ">"},
		{grammar.Blub, "blub. blub? blub! blub!", ">-"},
		{grammar.ShortOok, ".? ?.. .!\n! !..!!??! and, +more", "><+-.,[]"},
		{grammar.Pikalang, "pipi pichu pi ka pikachu pikapi pika chu", "><+-.,[]"},
		{grammar.Pikalang, "pizza PI, (Ka) pi_ka épi pi2 pipix capital", "+-"},
		{grammar.Pikalang, "pikachupikachu pipipi,PiKaKaChu kapikapipi", "..>+[-]-,+"},
		{grammar.Ook, "Ook. Ook. Ook? Ook? Ook! Ook. Ook? and\nOok?", "+."},
		{grammar.ShortOok, "..??!.", "+."},
	} {
		if got := mustParse(t, c.lang, c.text).Tree.(*grammar.BFTree).Commands(); got != c.want {
			t.Errorf("%v %q is %s, want %s", c.lang, c.text, got, c.want)
		}
	}
}

func TestEscapedCommentsAreNoCode(t *testing.T) {
	const comment = "Ook. ook! Blub? Look! pi, PIKA-chu (pizza) +[a]/|b# ~?"
	for _, lang := range grammar.Languages() {
		info := lang.Info()
		for _, portable := range []bool{false, true} {
			escaped := lang.Escape(comment, portable)
			for token := range mustParse(t, lang, info.CommentStart+escaped+info.CommentEnd).Tokens() {
				if token.Command != nil {
					t.Errorf("%v: %q holds %s", lang, escaped, token.Command.Text)
				}
			}
			if back := strings.ReplaceAll(lang.Unescape(escaped, portable), "_", " "); back != comment {
				t.Errorf("%v: %q came back as %q", lang, escaped, back)
			}
		}
	}
}

// The interpreters and decoders that others wrote find commands where we see a comment.
func TestEscapedCommentsSuitOtherReaders(t *testing.T) {
	const comment = "ready? go! A capital chunk. Pikachu kapi cell[0]"
	for lang, code := range map[grammar.Language]string{
		grammar.Ook: `[.?!]`, grammar.Blub: `[.?!]`, grammar.Pikalang: `(?i)pi|ka|chu`, grammar.AsPL: `[][]|[^ -~]`,
	} {
		if escaped := lang.Escape(comment, false); regexp.MustCompile(code).MatchString(escaped) {
			t.Errorf("%v: %q holds %s", lang, escaped, code)
		}
	}
	// These are the stand-ins that earlier releases wrote.
	for lang, old := range map[grammar.Language][2]string{
		grammar.AsPL: {"cell［0］", "cell[0]"}, grammar.Pikalang: {"pikachｕ pipｉ", "pikachu pipi"}, grammar.Ook: {"Ook．", "Ook."},
	} {
		if got := lang.Unescape(old[0], false); got != old[1] {
			t.Errorf("%v: %q came back as %q", lang, old[0], got)
		}
	}
}

func TestEveryLanguageHasItsFacts(t *testing.T) {
	for _, lang := range grammar.Languages() {
		if info := lang.Info(); info.Title == "" || len(lang.Extensions()) == 0 || info.Memory == 0 || len(info.Commands) == 0 || info.Base.Info().Base != info.Base {
			t.Errorf("%v has %+v", lang, info)
		}
	}
}
