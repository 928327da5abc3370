package grammar

import (
	"errors"
	"strings"
	"testing"
)

func TestCodeInShebangWarns(t *testing.T) {
	const says = `the "#!" line is part of the program, so its `
	for _, tt := range []messageTest{
		{BF, "#!/usr/bin/env run-bf\n+.", `1:19: ` + says + `"-"`},
		{BF, "#!bf.py -x\r\n+.", `1:5: ` + says + `".-"`},
		{Pipeslash, "#!/|/run\n", `1:3: ` + says + `"/|/"`},
		{Pipe, "#!/bin/run-pipe\n:", `1:1: ` + says + `"#!-"`},
		{AsPL, "#!/usr/bin/x\np", `1:5: ` + says + `"sri"`},
		{Dhstix, "#!/bin/env run\n||||", `1:11: ` + says + `" "`},
	} {
		if got := parse(t, tt.lang, tt.text).Warnings; len(got) == 0 || !strings.Contains(got[0].Error(), tt.want) {
			t.Errorf("%v %q gives %v, want %s", tt.lang, tt.text, got, tt.want)
		}
	}
}

func TestHarmlessShebangIsSilent(t *testing.T) {
	for lang, text := range map[Language]string{BF: "#!/usr/bin/env bf\n-.", Pipe: "#!+>\n", Dhstix: "#!/bin/run\n| |||"} {
		if got := parse(t, lang, text).Warnings; len(got) > 0 {
			t.Errorf("%v %q gives %v", lang, text, got)
		}
	}
}

func TestErrorFromShebangNamesIt(t *testing.T) {
	for lang, text := range map[Language]string{BF: "#!/bin/[\n", Pipeslash: "#!/bin/run\n/|/", Dhstix: "#!/bin/env run\n| |||\n"} {
		_, err := ParseString(lang, "test", text)
		if d, ok := errors.AsType[*Diagnostic](err); !ok || !strings.Contains(d.Hint, `"#!" line`) {
			t.Errorf("%v %q gives %#v", lang, text, err)
		}
	}
}
