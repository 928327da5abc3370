package format_test

import (
	"strings"
	"testing"

	"esokit/format"
	"esokit/grammar"
	"esokit/internal/commented"
)

func TestAsPL(t *testing.T) {
	testReflows(t, grammar.AsPL, []layoutTest{
		{"blocks", standard, "[o, x] [k, + >, 03][b, 7][l, IV][o, ][o,]]", "[o,x][k,+>,3][b,7][l,IV][o, ][o,]]"},
		{"breaks", standard, "\n+\n+\n\n\np\n\n", "+[\n]+[\n\n]p\n"},
		{"wrapping", narrow, "[k,+,1][k,+,2][k,+,3]p", "[k,+,1][k,+,2][\n][k,+,3]p"},
		{"#! line", standard, "#!/bin/esotr run\n+ p-[j,19]\n", "#!/bin/esotr run\n+p-[j,18]\n"},
		{"jump back", standard, "+ + +   p - [j,7]", "+++p-[j,2]"},
		{"jump to the start", standard, " s[j,0]", "s[j,-1]"},
		{"jump over its own digits", standard, "+[j,99]++++p", "+[j,11]++++p"},
		{"jump after a break", standard, "+++\np-[j,3]", "+++[\n]p-[j,5]"},
		{"stray text", standard, "+ one 1 p", "+[# one 1]p"},
		{"ignored argument", standard, "[b,1,why]", "[b,1][# why]"},
		{"unclosed block", standard, "p[note\n", "p[# note]\n"},
		{"stray bracket", standard, "[o, ] ]", "[o, ][]]"},
		{"off", standard, "+ +[# esofmt_off] p\n -[j,16][# esofmt_on] p", "++[# esofmt_off] p\n -[j,15][# esofmt_on]p"},
		{"simplify", simplify, "+[k,p,0] -><p", "p"},
		{"simplify stops where a jump lands", simplify, "++-p[j,1]", "++-p[j,1]"},
		{"minify", minify, "[# x]++[\n]p-[j,9]\n", "++p-[j,1]\n"},
	})
}

func TestAsPLKeepsTheAuthorsLayout(t *testing.T) {
	testLayouts(t, grammar.AsPL, []layoutTest{
		{"indentation in a break", standard, "+[\n  ]p[\n\n\t]-", "+[\n  ]p[\n\n\t]-"},
		{"indentation goes into the break", standard, "+\n  p \n-", "+[\n  ]p[\n]-"},
		{"an indented first line", standard, "  +\n  p", "[ ]+[\n  ]p"},
		{"blank blocks", standard, "+[ ]>[]p[   ][# x]", "+[ ]>[]p[   ][# x]"},
		{"counting gap", standard, "+++++ +++++ > + + p [# x]", "+++++[ ]+++++>++p[# x]"},
		{"a break replaces a gap", narrow, "+++++ +++++ +++++", "+++++[ ]+++++[\n]+++++"},
		{"comment column", standard, "+++     [# a]\n  [b, 7][# b]\n        [# c]", "+++[   ][# a][\n  ][b,7][# b][\n       ][# c]"},
		{"a column moves as one", standard, "+    [# a]\n++++ [# b]", "+[     ][# a][\n]++++[ ][# b]"},
		{"a column with a wide character", standard, "[o,世]    [# a]\np         [# b]", "[o,世][  ][# a][\n]p[      ][# b]"},
		{"a column of tabs", format.Options{TabWidth: 12}, "+\t[# a]\npp\t[# b]", "+[         ][# a][\n]pp[       ][# b]"},
		{"a column survives simplifying", simplify, "++-[  ][# a][\n]p[   ][# b]", "+[    ][# a][\n]p[   ][# b]"},
		{"simplifying makes no gap", simplify, "+++-+\n<>p", "+++[\n]p"},
		{"jumps count the padding", standard, "++    [# a]\n  p-  [# b]\n[j,13]", "++[    ][# a][\n  ]p-[ ][# b][\n][j,17]"},
		{"wrapped lines keep the indentation", narrow, "+\n  [k,+,1][k,+,2]", "+[\n  ][k,+,1][\n  ][k,+,2]"},
		{"so they do in a reflow", reflowed(narrow), "+[\n  ]" + strings.Repeat("-", 26) + "[\n]p", "+[\n  ]------------[\n  ]------------[\n  ]--[\n]p"},
		{"a reflow drops other white space", reflowed(standard), "++ +[ ]p\n  -", "+++p[\n]-"},
	})
}

func TestAsPLTranslationsAreArranged(t *testing.T) {
	for _, tt := range []struct {
		name     string
		opts     format.Options
		code     string
		sections []commented.Section
		want     string
	}{
		{"a loop is indented", format.Options{Indent: 3}, "++p-[j,1]c", nil, "++[\n   ]p-[j,7][\n]c"},
		{
			"comments share a column", standard, "+++p",
			[]commented.Section{{Above: []string{"title", ""}, Beside: []string{"a"}}, {First: 3, Beside: []string{"b"}}},
			"[# title\n\n]+++[  # a\n]p[    # b]",
		},
		{
			"one wide comment of two raises both", narrow, "+++p",
			[]commented.Section{{Beside: []string{"much too wide"}}, {First: 3, Beside: []string{"b"}}},
			"[# much too wide\n]+++[\n# b\n]p",
		},
	} {
		tree := commented.AsPL{Code: parse(t, grammar.AsPL, tt.code).Tree.(*grammar.AsPLTree), Sections: tt.sections}
		if got, err := format.File(&grammar.File{Tree: tree}, reflowed(tt.opts)); string(got) != tt.want || err != nil {
			t.Errorf("%s: got %q, %v; want %q", tt.name, got, err, tt.want)
		}
	}
	testLayouts(t, grammar.AsPL, []layoutTest{
		{"no option arranges a file", format.Options{Reflow: true, FitComments: true}, "++p-[j,1]c[# a]", "++p-[j,1]c[# a]"},
	})
}
