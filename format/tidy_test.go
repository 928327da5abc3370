package format_test

import (
	"flag"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"esokit/format"
	"esokit/grammar"
	"esokit/internal/testkit"
)

var programs = flag.Int("programs", testkit.Count(30, 300), "how many generated programs of each language are tidied")

// lines joins lines, each with its newline.
func lines(all ...string) string { return strings.Join(all, "\n") + "\n" }

func kept(name, text string) layoutTest { return layoutTest{name, standard, text, text} }

func TestTidyLines(t *testing.T) {
	testLayouts(t, grammar.BF, []layoutTest{
		kept("steps and gaps", lines("+++++ +++++", "[>+++ +++<-]", ">.")),
		{"indentation", standard, "  +[ \n>+\n\t\t<-\n    ]\n\n\n.", lines("+[", "  >+", "  <-", "]", "", ".")},
		{"four spaces", standard, lines("+[", "    +[", "        -", "    ]", "]"), lines("+[", "  +[", "    -", "  ]", "]")},
		{"a closer in the body", standard, lines("+[>", ".", "<-]"), lines("+[>", "  .", "  <-]")},
		{"a closer under its opener", standard, lines("+[>", "    .", "<-]"), lines("+[>", "  .", "<-]")},
		kept("one level for a line", lines("+[>+[", "  -", "]<-]")),
		{"depth past half the width", format.Options{Width: 8}, lines("+[", "  [", "    [", "      -", "]]]"), lines("+[", "  [", "    [", "      -", "]]]")},
		{"one long line", narrow, "++[>++++[>++<-]>+>+<<<-]>>.", lines("++[", "  >++++[>++<-]>+", "  >+<<<-", "]>>.")},
		{"one long line with gaps", narrow, "+++++ +++++ +++++ +++++ .", lines("+++++ +++++", "+++++ +++++ .")},
		{"a line among others is only cut", narrow, lines("+", ">++++[>+<-]>[<+>-].", "-"), lines("+", ">++++[>+<-]", ">[<+>-].", "-")},
		{"a line with a comment is not cut", narrow, lines("++++++++++++++ fourteen"), lines("++++++++++++++ fourteen")},
		kept("input", ",[.,]!two  words \n\n\n    more\n\tand no newline"),
		kept("no input", ",[.,]!"),
		{"an exclamation", standard, "+. Done!", "+. Done!\n"},
		{"input stays with Reflow", format.Options{Reflow: true}, ", [.,]! a\n\n\n b", ", [.,]! a\n\n\n b"},
	})
	testLayouts(t, grammar.Pipe, []layoutTest{
		{"scopes", standard, lines("+ + (", "#  ?[", "^>", "?]", ")"), lines("+ + (", "  #  ?[", "    ^>", "  ?]", ")")},
		{"a prefix is never cut off", format.Options{Width: 6}, lines("+", "+++++~~^", "+"), lines("+", "+++++", "~~^", "+")},
	})
	testLayouts(t, grammar.Ook, []layoutTest{
		{"words", standard, lines("ook. ook.  ook! ook?", "Ook! Ook!", "Ook? Ook!"), lines("ook. ook.  ook! ook?", "  Ook! Ook!", "Ook? Ook!")},
		{"one long line", format.Options{Width: 19}, strings.Repeat("Ook. Ook. ", 3), lines("Ook. Ook. Ook. Ook.", "Ook. Ook.")},
	})
	testLayouts(t, grammar.Pipeslash, []layoutTest{
		kept("a line break in a command", lines("/|||//|", "||/ /|||||/")),
		kept("a comment loop", lines("/|||||||/ about", "      this /||||||||/", "/|||/")),
	})
}

func TestTidyComments(t *testing.T) {
	testLayouts(t, grammar.BF, []layoutTest{
		{"a diagram", standard, lines("  0   1   2", "      ^", "+"), lines("0   1   2", "    ^", "+")},
		{"a diagram in a loop", standard, lines("+[", "0   1", "    ^", "-]"), lines("+[", "  0   1", "      ^", "  -]")},
		{"a pointer into code", standard, lines("+[", ">++[-]", "   ^ clear", "<-]"), lines("+[", "  >++[-]", "     ^ clear", "  <-]")},
		kept("an indented example", lines("Usage:", "", "    run it", "", "+")),
		{
			"a column", standard,
			lines("++[      twice", ">+++     three", "         more", "<-", "]        done"),
			lines("++[      twice", "  >+++   three", "         more", "  <-", "]        done"),
		},
		{
			"a column that must move", standard,
			lines("+[    loop", ">+++< add", "", "]     done"),
			lines("+[      loop", "  >+++< add", "", "]       done"),
		},
		{"tabs", standard, lines("+[\tloop", "\t-\tdown", "\t\tagain", "]\tdone"), lines("+[\tloop", "  -             down", "\t\tagain", "]\tdone")},
		{"tab stops", format.Options{TabWidth: 4}, lines("\t0 1", "      ^"), lines("0 1", "  ^")},
		{
			"wide characters", standard,
			lines("+[", "日本\tx", "    \t^", "]"),
			lines("+[", "  日本    x", "          ^", "]"),
		},
	})
}

// pour fills the "#" of a mask with code.
func pour(mask ...string) string {
	code := strings.Repeat(">+[>++[-<+>]<<+>-]<", 40)
	text := []byte(lines(mask...))
	room := strings.Count(string(text), "#")
	code = code[:room/19*19] + strings.Repeat("+", room%19)
	for i, c := range text {
		if c == '#' {
			text[i] = code[0]
			code = code[1:]
		}
	}
	return string(text)
}

func TestPicturesStay(t *testing.T) {
	row := func(left, n int) string { return strings.Repeat(" ", left) + strings.Repeat("#", n) }
	deep := strings.Repeat("[>+<-", 12)
	testLayouts(t, grammar.BF, []layoutTest{
		kept("a filled block", pour(row(0, 30), row(0, 30), row(0, 30), row(0, 11))),
		kept("a block wider than the width", pour(row(0, 100), row(0, 100), row(0, 100))),
		kept("a ragged block", pour(row(0, 60), row(0, 54), row(0, 66), row(0, 58), row(0, 9))),
		kept("a diamond", pour(row(4, 1), row(3, 3), row(2, 5), row(1, 7), row(0, 9), row(1, 7), row(2, 5), row(3, 3), row(4, 1))),
		kept("stairs", pour(row(0, 3), row(0, 6), row(0, 9), row(0, 12), row(0, 15))),
		kept("flush right", pour(row(12, 4), row(9, 7), row(4, 12), row(0, 16))),
		kept("letters", pour("##   ##  ####", "##   ##   ##", "#######   ##", "##   ##   ##", "##   ##  ####")),
		kept("a heart", pour(" ####   ####", "###### ######", "#############", " ###########", "   #######", "     ###", "      #")),
		kept("a title", "      A title\n\n"+pour(row(2, 24), row(0, 28), row(0, 28), row(2, 24))),
		kept("deep nesting", lines(","+deep, deep+"[>+<-[>+<-", deep[5:], "[>+<-]", strings.Repeat("]", 37))),
	})
}

// lineBreaks lists how many commands come before each line break, once each.
func lineBreaks(f *grammar.File) (breaks []int) {
	n, end := 0, 0
	for token := range f.Tokens() {
		if token.Command != nil {
			if n > 0 && strings.Contains(f.Text[end:token.Start], "\n") {
				breaks = append(breaks, n)
			}
			n++
			end = token.End
		}
	}
	return breaks
}

// handLaid puts line breaks, indentation and columns of comments into code.
func handLaid(r *rand.Rand, lang grammar.Language) string {
	f, _ := grammar.ParseString(lang, "", testkit.Program(r, lang))
	var text strings.Builder
	blanks := func(n int) string { return strings.Repeat(" ", n) }
	length := 1 + r.IntN(30) // the usual number of commands on a line
	column := 4 + r.IntN(30) // of the comments
	start := 0               // of the current line
	for token := range f.Tokens() {
		text.WriteString(f.Text[token.Start:token.End] + lang.Info().Separator)
		if r.IntN(length) > 0 || lang == grammar.Pipe && strings.Contains("?!~", token.Command.Text) {
			continue
		}
		if r.IntN(2) == 0 {
			text.WriteString([]string{blanks(max(start+column-text.Len(), 1)), "\t", " "}[r.IntN(3)] + "note 日")
		}
		text.WriteString("\n")
		for r.IntN(3) == 0 {
			text.WriteString([]string{"", blanks(column) + "more", blanks(r.IntN(9)) + "word", blanks(r.IntN(9)) + "▲", "\tx\ty"}[r.IntN(5)] + "\n")
		}
		start = text.Len()
		text.WriteString([]string{"", "", "  ", "    ", "\t", blanks(r.IntN(12))}[r.IntN(6)])
	}
	return text.String()
}

func TestTidyingKeepsLines(t *testing.T) {
	for _, lang := range []grammar.Language{grammar.BF, grammar.Pipe, grammar.Pipeslash, grammar.Ook} {
		for seed := range uint64(*programs) {
			r := rand.New(rand.NewPCG(seed, 14))
			text := handLaid(r, lang)
			if seed%3 == 0 {
				text = testkit.Commented(r, lang)
			}
			f := parse(t, lang, text)
			opts := pick(r, []format.Options{{}, {Width: 40, Indent: 4}, {Width: 12}, {Width: 3, Indent: -1}})
			after := lineBreaks(reformat(t, f, opts))
			for _, n := range lineBreaks(f) {
				if !slices.Contains(after, n) {
					t.Fatalf("%v %+v lost the break after command %d of %q", lang, opts, n, text)
				}
			}
			// The fresh layout is the one that released versions wrote.
			fresh := reformat(t, f, reflowed(opts))
			if reformat(t, fresh, opts).Text != fresh.Text {
				t.Fatalf("%v %+v changes\n%s\ninto\n%s", lang, opts, fresh.Text, reformat(t, fresh, opts).Text)
			}
		}
	}
}
