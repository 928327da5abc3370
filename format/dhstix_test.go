package format_test

import (
	"testing"

	"esokit/grammar"
)

func TestDhstix(t *testing.T) {
	testLayouts(t, grammar.Dhstix, []layoutTest{
		{
			"doubling", standard, "|||  \n|| ||\n||| |\n|  ||\n| |||\n| |||\n||  |\n|| ||\n|  ||\n  |||",
			"[|||  ]\n[|| ||]\n[||| |][|  ||][| |||][| |||][||  |]\n[|| ||]\n[|  ||][  |||]\n",
		},
		{"columns", narrow, "| |||| |||| |||", "[| |||][| |||]\n[| |||]\n"},
		{"comments", standard, "title\n\n\n| |||\n| |||  |||show[1]\n|  ||", "title\n\n[| |||]\n[| |||][  |||]\tshow[1]\n[|  ||]\n"},
		{"comment in a group", standard, "|add one|||", "[| |||]\tadd\tone\n"},
		{"#! line", standard, "#!/bin/env run\n||||\n| |||", "#!/bin/env run\n||||\n[| |||]\n"},
		{"off", standard, "| |||\nesofmt_off\n| |\n||\nesofmt_on\n| |||", "[| |||]\nesofmt_off\n| |\n||\nesofmt_on\n[| |||]\n"},
		{"simplify", simplify, "[| |||][||| |][|  ||][||  |][||  |][|  ||]", "[||  |][|  ||]\n"},
		{"minify", minify, "[| |||]\tadd\n[|||  ]", "| ||||||  \n"},
	})
}
