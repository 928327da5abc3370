package format_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"esokit/format"
	"esokit/grammar"
	"esokit/internal/testkit"
)

var parse = testkit.Parse

type layoutTest struct {
	name     string
	opts     format.Options
	in, want string
}

var (
	standard = format.Options{}
	narrow   = format.Options{Width: 16}
	simplify = format.Options{Simplify: true}
	minify   = format.Options{Minify: true}
)

func testLayouts(t *testing.T, lang grammar.Language, tests []layoutTest) {
	tests = append(tests, layoutTest{"empty", standard, "", ""}, layoutTest{"blank", standard, "\n\t\n", ""})
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			if diff := cmp.Diff(tt.want, reformat(t, parse(t, lang, tt.in), tt.opts).Text); diff != "" {
				t.Errorf("(-want +got):\n%s", diff)
			}
		})
	}
}

func TestBF(t *testing.T) {
	testReflows(t, grammar.BF, []layoutTest{
		{"short loop", standard, "+ +\n[ -\n> + < ]  .", "++[->+<].\n"},
		{"long loop", narrow, "++[>++++[>++<-]>+>+<<<-]>>.", "++[\n  >++++[>++<-]>+\n  >+<<<-\n]>>.\n"},
		{"a move stays with its loop", narrow, "++++++++++++>>[-<+>]", "++++++++++++\n>>[-<+>]\n"},
		{"a print stays with its run", narrow, "++++++++++++>+++.", "++++++++++++\n>+++.\n"},
		{"a run stays whole", narrow, "----------++++++++++", "----------\n++++++++++\n"},
		{"a long run fills lines", narrow, ">" + strings.Repeat("+", 20), ">+++++++++++++++\n+++++\n"},
		{"indentation stops", format.Options{Width: 8}, "+[a\n[b\n[c\n[d\n]]]]", "+[a\n  [b\n    [c\n    [d\n    ]\n    ]\n  ]\n]\n"},
		{"no indentation", format.Options{Indent: -1}, "+[\n  - down\n]", "+[\n- down\n]\n"},
		{"prose", standard, "+[\n      Well, this - and + stay.  \n-]  done", "+[\n  Well, this - and + stay.\n  -]  done\n"},
		{"paragraphs", standard, "\n\n+\n\n\n\n-\n\n", "+\n\n-\n"},
		{"comment loop", narrow, "  [ Title, by me.\n\n\n     - - -\n  ]\n+ +", "  [ Title, by me.\n\n\n     - - -\n  ]\n++\n"},
		{"a dead loop of code is code", standard, "[ -\n][ . ]", "[-][.]\n"},
		{"#! line", simplify, "#!/bin/run +-x\n+ +-.", "#!/bin/run +-x\n+.\n"},
		{"off", simplify, "+ +\n  esofmt_off\n + - \n\n\n  esofmt_on\n+ +.", "++\n  esofmt_off\n + - \n\n\n  esofmt_on\n++.\n"},
		{"simplify", simplify, "[-]++-><.[-]+-[>].", "+.[-].\n"},
		{"simplify keeps comment loops", simplify, "[a+-b],[.-][c<>d]", "[a+-b],[.-][c<>d]\n"},
		{"simplify keeps words apart", simplify, "one+-two\n<>\n.", "one two\n.\n"},
		{"minify", minify, "#!x\n[hi] + +\n", "[]++\n"},
	})
}

func TestPipeslash(t *testing.T) {
	testReflows(t, grammar.Pipeslash, []layoutTest{
		{"whole commands", format.Options{Width: 12}, "/|||//|\n||//|||/", "/|||//|||/\n/|||/\n"},
		{"long loop", narrow, "/|||//|||||||//||||//||||||||/", "/|||//|||||||/\n  /||||/\n/||||||||/\n"},
		{"Brainfuck in comments", simplify, " [a+-b. /|||/", "[a+-b.\n"},
		{"comment in a command", standard, "/|add||/", "/|||/ add\n"},
		{"art", standard, "/| |/\nesofmt_off\n  /|\n | |/ \nesofmt_on", "/||/\nesofmt_off\n  /|\n | |/ \nesofmt_on\n"},
		{"minify", minify, "a+ /| |/ /|/", "/||//|/\n"},
	})
}

func TestRespellings(t *testing.T) {
	testReflows(t, grammar.Ook, []layoutTest{
		{"words", standard, "ook.OOK.  Ook.\nOok?", "Ook. Ook. Ook. Ook?\n"},
		{"lines", format.Options{Width: 19}, strings.Repeat("Ook. Ook.", 3), "Ook. Ook. Ook. Ook.\nOok. Ook.\n"},
		{"comments", standard, "add, then-Ook. Ook.print Ook! Ook.", "add, then- Ook. Ook. print Ook! Ook.\n"},
		{"minify", minify, "a Ook. Ook.\n\nOok! Ook. b", "Ook. Ook. Ook! Ook.\n"},
	})
	testReflows(t, grammar.Pikalang, []layoutTest{
		{"long loop", narrow, "pi pika ka pipi pi pichu chu", "pi pika\n  ka pipi pi\n  pichu\nchu\n"},
		{"simplify", simplify, "p pi ka i", "p  i\n"},
	})
}

func TestPipe(t *testing.T) {
	testReflows(t, grammar.Pipe, []layoutTest{
		{"gaps stay", standard, "+ ?  \n + ~ ^ ?+ +", "+? +~ ^?++\n"},
		{"a prefix is never parted", format.Options{Width: 4}, "+++~~^", "+++\n~~^\n"},
		{"a line end is a gap", format.Options{Width: 4}, "+++? ^", "+++?\n^\n"},
		{"long loop", format.Options{Width: 10}, "+?[(+#+#+#)^>?]", "+?[\n  (+#+#+#)\n  ^>\n?]\n"},
		{"comment block", standard, "+\n![ a\n     b ]\n+ +", "+\n![ a\n     b ]\n++\n"},
		{"simplify", simplify, "<++-+#:^?+>", "<-+#^?+>\n"},
		{"minify", minify, "Hi! + + ?\n", "! ++?\n"},
	})
}

func TestTreesBuiltByHand(t *testing.T) {
	pieces := &grammar.Pieces{List: []grammar.Piece{{Text: "a+b\n", Comment: true}, {Text: "+."}}}
	for want, tree := range map[string]grammar.Tree{
		"a+b\n/|||//|||||/\n": &grammar.BFTree{Items: []grammar.BFItem{{Pieces: pieces}}, Pipeslash: true},
		"[k,+,3]p-[j,6]": &grammar.AsPLTree{Items: []grammar.AsPLItem{
			{Block: &grammar.AsPLBlock{Kind: 'k', Argument: "+", Value: 3}},
			{Plain: &grammar.AsPLPlain{Text: "p-"}},
			{Block: &grammar.AsPLBlock{Kind: 'j', Target: 1}},
		}},
		"[| |||][  |||]\n": &grammar.DhstixTree{Text: "| |||  |||"},
		"~(^65):2\n": &grammar.PFTree{Lines: []grammar.PFLine{{Loop: &grammar.PFLoop{
			Body: []grammar.PFInstruction{{Text: "^65", Op: '^', N: 65}}, Count: grammar.PFCount{N: 2},
		}}}},
	} {
		if got, err := format.Tree(tree, standard); string(got) != want || err != nil {
			t.Errorf("got %q, %v; want %q", got, err, want)
		}
	}
	if _, err := format.Tree(nil, standard); err == nil {
		t.Error("no tree, and no error")
	}
}

// Each jump here lands just below a power of ten, and is pushed over it by the
// one before.
func TestJumpsThatSettleSlowly(t *testing.T) {
	const jumps = 60
	var text strings.Builder
	for i := range jumps {
		fmt.Fprintf(&text, "[j,%04d]", 1000+jumps-i)
	}
	text.WriteString(strings.Repeat("+", 1100))
	if got := reformat(t, parse(t, grammar.AsPL, text.String()), minify).Text; !strings.HasPrefix(got, "[j,00000") {
		t.Errorf("the numbers are not padded in %.40q", got)
	}
}

func TestRefusesToChangeTheEncoding(t *testing.T) {
	_, err := format.File(parse(t, grammar.PF, "* caf\xe9\n_\xc3\xa9\n"), minify)
	if err == nil || !strings.Contains(err.Error(), "another encoding") {
		t.Errorf("got %v", err)
	}
}

func TestManyLoopsSideBySide(t *testing.T) {
	rows := testkit.Count(300, 30_000)
	got := reformat(t, parse(t, grammar.BF, strings.Repeat("+[-]", 20*rows)), standard).Text
	if want := strings.Repeat(strings.Repeat("+[-]", 20)+"\n", rows); got != want {
		t.Errorf("got %.200q", got)
	}
}

func TestOutputLimit(t *testing.T) {
	testkit.SkipUnlessFull(t, "it fills 256 MiB")
	_, err := format.File(parse(t, grammar.BF, "+[\n"+strings.Repeat("x\n", 300)+"]"), format.Options{Width: 2 << 20, Indent: 1 << 20})
	if err == nil || !strings.Contains(err.Error(), "output limit of 256 MiB") {
		t.Errorf("got %v", err)
	}
}
