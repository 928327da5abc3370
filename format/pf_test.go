package format_test

import (
	"testing"

	"esokit/grammar"
)

func TestPF(t *testing.T) {
	testReflows(t, grammar.PF, []layoutTest{
		{"numbers", standard, ">007\n< +2 \n^A\n^ \n.\n,1", ">7\n<2\n^A\n^32\n.\n,1\n"},
		{"loops", standard, "~(^065;>$;): 03\n~(_(a);):2", "~(^65;>$):3\n~(_(a);):2\n"},
		{"text", standard, "_ 007 \n_", "_ 007 \n_\n"},
		{"ignored lines", standard, "\n* note \n\n\n  >1 \n! why", "* note\n\n  >1\n! why\n"},
		{"off", standard, "*esofmt_off\n>01\n\n\n~(>;):02\n*esofmt_on\n>01", "*esofmt_off\n>01\n\n\n~(>;):02\n*esofmt_on\n>1\n"},
		{"simplify", simplify, ">5\n<2\n~(_a):0\n^1\n>\n<", ">3\n^1\n"},
		{"minify", minify, "* note\n>1\n\n!x\n~(*a;>):2\n~(*a):2", ">\n!\n~(>):2\n"},
	})
}

func TestPFKeepsTheAuthorsLayout(t *testing.T) {
	testLayouts(t, grammar.PF, []layoutTest{
		{"padding that aligns with nothing", standard, ">007\n^65", ">7\n^65\n"},
		{"padded numbers", standard, "^072\n^101\n^ 10 \n>000\n< +2\n~(^065;): 03", "^072\n^101\n^ 10\n>000\n<2\n~(^065): 03\n"},
	})
}
