package format_test

import (
	"testing"

	"esokit/format"
	"esokit/grammar"
)

func TestDhstix(t *testing.T) {
	testReflows(t, grammar.Dhstix, []layoutTest{
		{
			"doubling", standard, "|||  \n|| ||\n||| |\n|  ||\n| |||\n| |||\n||  |\n|| ||\n|  ||\n  |||",
			"[|||  ]\n[|| ||]\n[||| |][|  ||][| |||][| |||][||  |]\n[|| ||]\n[|  ||][  |||]\n",
		},
		{"columns", narrow, "| |||| |||| |||", "[| |||][| |||]\n[| |||]\n"},
		{"comments", standard, "title\n\n\n| |||\n| |||  |||show[1]\n|  ||", "title\n\n[| |||]\n[| |||][  |||]\tshow[1]\n[|  ||]\n"},
		{"comment in a group", standard, "|add one|||", "[| |||]\tadd\tone\n"},
		{"#! line", standard, "#!/bin/env run\n||||\n| |||", "#!/bin/env run\n||||\n[| |||]\n"},
		{"off", standard, "| |||\nesofmt_off\n| |\n||\nesofmt_on\n| |||", "[| |||]\nesofmt_off\n| |\n||\nesofmt_on\n[| |||]\n"},
		{"simplify", simplify, "[| |||][||| |][|  ||][||  |][||  |][|  ||][| |||][||  |][  |||]", "[  |||]\n"},
		{"minify", minify, "[| |||]\tadd\n[|||  ]", "| ||||||  \n"},
	})
}

func TestDhstixKeepsTheAuthorsLayout(t *testing.T) {
	testLayouts(t, grammar.Dhstix, []layoutTest{
		{"rows", standard, "|||  \n| |||| |||\n|| ||  |||\n\n\n|| ||", "[|||  ]\n[| |||][| |||]\n[|| ||][  |||]\n\n[|| ||]\n"},
		{"tabs", standard, "|| ||\n\tdown\t\n\t||| |\t||| |\t\n|| ||", "[|| ||]\n\tdown\n\t[||| |]\t[||| |]\n[|| ||]\n"},
		{"comment column", standard, "| |||\t\ta\n| |||| |||\tb", "[| |||]\t\ta\n[| |||][| |||]\tb\n"},
		{"a column moves as one", standard, "| |||\t\t\ta\n\t\t\tb\n| |||| |||| |||| |||\tc", "[| |||]\t\t\t\ta\n\t\t\t\tb\n[| |||][| |||][| |||][| |||]\tc\n"},
		{"tab width", format.Options{TabWidth: 6}, "| |||\ta\n\tb", "[| |||]\ta\n\t\tb\n"},
		{"a wide row", format.Options{Width: 22}, "\t| |||| |||| |||\tx\n  |||", "\t[| |||]\n\t[| |||][| |||]\tx\n[  |||]\n"},
		{"groups cut by line ends", standard, "| |||| |\n||\n| |\n||\n  |||", "[| |||][| |||][| |||]\n[  |||]\n"},
	})
}
