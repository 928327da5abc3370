package foreign

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"esokit/grammar"
	"esokit/internal/testkit"
)

const quotedC = "#include <stdio.h>\nint main() {\n  int c;\n  c = getchar();\n  putchar(c);\n  return 0;\n}\n"

func TestOtherLanguages(t *testing.T) {
	for _, c := range []struct {
		name, text string
		want       Kind
	}{
		{"a.bf", "1 2 +   v\n        .\n        @\n", befunge},
		{"a.bf", `"!pu">:#,_@`, befunge},
		{"a.bf", "&:*.@\n", befunge},
		{"a.bf", "v  Doubles each number that it is given, until one is zero.\n>&:!#@_2*.v\n^         <\n", befunge},
		{"a.bf", "v\n" + strings.Repeat(" "+strings.Repeat("x", 99)+"\n", 1000) + ">11g,@\n", befunge},
		{"a.bf", "a\"ko\"2k,q\n", befunge},
		{"a.bf", "using System;\n\nclass Grid\n{\n\tint[,] cells; // [-] clears\n}\n", beef},
		{"a.bf", "namespace Shapes\n{\n\tenum Side\n\t{\n\t\tLeft,\n\t\tRight\n\t}\n}\n", beef},
		{"a.bf", "// using System;\n// class Old {\n// }\n", beef},
		{"a.b", "implement Ping;\n# waits for a reply .\ninit()\n{\n\tn := a[<-c];\n}\n", limbo},
		{"a.b", "main() {\n\textrn run;\n\trun(\"++++[>++<-]\");\n}\n", bLanguage},
		{"a.b", "int twice(int n) {\n\treturn 2 * n;\n}\n", cFamily},
		{"a.b", "<?xml version=\"1.0\"?>\n<a>\n</a>\n", markup},
		{"a.psh", "float4 main(float2 uv : TEXCOORD) : SV_Target\n{\n\treturn a || b ? uv.x / 2 : 0;\n}\n", shader},
		{"a.psh", "; tints the texture by a constant\nps.1.1\ntex t0\nmul r0, t0, c0\n", shader},
		{"a.psh", "#version 330\nvoid main() {\n}\n", shader},
		{"a.psh", "$all = Get-ChildItem\nWrite-Host $all\n", powerShell},
		{"a.psh", "#!/bin/sh\nls | wc\n", shell},
		{"a.pipe", "NODE totals\nSQL >\n    SELECT 1\n", tinybird},
		{"a.pf", "@test\nsubroutine adds()\nend subroutine\n", fortran},
		{"a.pf", "block in all\npass out all\n", firewall},
	} {
		lang, _ := grammar.ForFile(c.name)
		if got := Text(lang, c.text); got != c.want {
			t.Errorf("%s %.80q is %q, want %q", c.name, c.text, got, c.want)
		}
	}
}

// comments might be taken for another language.
var comments = []string{
	"",
	quotedC,
	"[\n" + quotedC + "]\n",
	"[\nusing System;\nclass A {\n}\n]\n",
	"#!/usr/bin/env bf\n",
	"#!/bin/sh\n",
	"/* Adds 2 numbers */\n",
	"v1.2, by me @ home\n",
	"\"Echo\", version 2\n",
	"@author: me\n",
	"1. Read; 2. print?\n",
	"| 0 | 1 | 2 |\n  ^\n",
}

// longComments are slow to search, so a quick test tries them on few programs.
var longComments = []string{
	strings.Repeat(quotedC, 200),
	strings.Repeat("A long story, in which nothing happens;\n", 3000),
}

func TestOurProgramsAreNeverForeign(t *testing.T) {
	programs := map[string][]string{
		"a.b": {
			",[.,]\n", ",.\n", ",+.\n", "+++++ +++++ .\n", ",>,>,. reverse\n", "+ ]\n[-]\n",
			",  c = getchar();\n[  while (c) {\n.    putchar(c);\n,    c = getchar();\n]  }\n",
			"c = getchar(); ,\nputchar(c); .\n",
		},
		"a.psh": {"/||||||//|||||/\n"},
	}
	for name, texts := range programs {
		lang, _ := grammar.ForFile(name)
		for i, text := range texts {
			checkOurs(t, lang, text, text, comments)
			if testkit.InSample(i, len(texts)) {
				checkOurs(t, lang, text, text, longComments)
			}
		}
	}
}

func checkOurs(t *testing.T, lang grammar.Language, name, text string, comments []string) {
	t.Helper()
	for _, comment := range comments {
		for _, whole := range []string{comment + text, text + "\n" + comment} {
			if kind := Text(lang, whole); kind != None {
				t.Errorf("%q with the comment %.40q is taken for %s", name, comment, kind)
			}
		}
	}
}

func TestCorpusIsNotForeign(t *testing.T) {
	for _, sample := range testkit.Corpus(t) {
		if testkit.Full || !sample.Slow {
			checkOurs(t, sample.Lang, sample.Name, sample.Parse(t).Text, slices.Concat(comments, longComments))
		}
	}
}

func TestUnreadable(t *testing.T) {
	random := make([]byte, 4096)
	_, _ = rand.NewChaCha8([32]byte{}).Read(random)
	for _, c := range []struct {
		data string
		want Kind
	}{
		{string(random), binary},
		{"\x00\x00\x00", binary},
		{"DXBC\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\xff\xfe\x00RDEF", binary},
		{"1.@\n\x00\n", befunge},
		{"++++[>++<-]>.\x00\n", None},
		{"\xff\xfe\x00\x00+\x00\x00\x00.\x00\x00\x00", None}, // UTF-32
	} {
		if got := Unreadable(grammar.BF, []byte(c.data)); got != c.want {
			t.Errorf("%.20q is %q, want %q", c.data, got, c.want)
		}
	}
}
