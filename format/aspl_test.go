package format_test

import (
	"testing"

	"esokit/grammar"
)

func TestAsPL(t *testing.T) {
	testLayouts(t, grammar.AsPL, []layoutTest{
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
