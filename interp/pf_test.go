package interp_test

import (
	"os"
	"strings"
	"testing"

	"esokit/grammar"
	"esokit/internal/testkit"
	"esokit/interp"
)

func zeros(n int) string { return strings.Repeat("\x00", n) }

func TestPFConsole(t *testing.T) {
	long := strings.Repeat("a", 3*32768) + "bc"
	for _, test := range []struct{ program, stdin, want string }{
		{"~(^66;>):6\n.3", "", "BBB\nBBB"},
		{"^65\n.\n^66", "", "A"},
		{"^65\n.\n^66\n.0", "", "A"},
		{"~(^65;>;.$):3", "", "AA\nA"},
		{"^65\n.\n!\n.", "", ""},
		{"^65\n.32767\n!\n\\\n^66\n.", "", "\x00B" + zeros(32765) + "\n"},
		{",32767\n/\n.", "xy", "y" + zeros(32766) + "x"},
		{"/\n^33\n.", long, "bc!" + long[:32765]},
		{"<-2\n^65\n>-9223372036854775808\n>\n^66\n.", "", "\x00\x00AB"},
		{"~(_no):0\n_\n_$", "", "1\n$\n"},
	} {
		if got, err := run(t, parse(t, grammar.PF, test.program), test.stdin, interp.Options{}); err != nil || got != test.want {
			t.Errorf("%q: got %.40q, %v; want %.40q", test.program, got, err, test.want)
		}
	}
}

func TestPFImports(t *testing.T) {
	c := testkit.Case{
		Name: "main", Lang: grammar.PF, Program: "~($part;$empty;_$):2\n$bad",
		Files: map[string]string{"part.pf": "* a comment\n_in\n", "empty.pf": "", "bad.pf": "\n\\"},
	}
	f, err := c.Parse(t)
	if err != nil {
		t.Fatal(err)
	}
	got, err := run(t, f, "", interp.Options{})
	if got != "in\n0\nin\n1\n" || err == nil || !strings.Contains(err.Error(), "bad.pf:2:1:") {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestPFFiles(t *testing.T) {
	t.Chdir(t.TempDir())
	expect := func(program, wantErr, wantFile string) {
		t.Helper()
		out, err := run(t, parse(t, grammar.PF, program), "stdin", interp.Options{Files: true})
		if out != "" || (err != nil) != (wantErr != "") || err != nil && !strings.Contains(err.Error(), wantErr) {
			t.Errorf("%q: got %q, %v; want the error %q", program, out, err, wantErr)
		}
		if got, _ := os.ReadFile("output"); string(got) != wantFile {
			t.Errorf("%q: output has %d bytes, %.20q; want %d, %.20q", program, len(got), got, len(wantFile), wantFile)
		}
	}
	expect("/", `1:1: cannot read "input": no such file`, "")
	expect(`\`, `1:1: cannot read "output": no such file`, "")
	expect("^65\n.\n/", "no such file", "A"+zeros(32767))
	if err := os.WriteFile("input", []byte("hi"), 0o644); err != nil {
		t.Fatal(err)
	}
	expect(",2\n\\\n,0\n/\n.", "", "hiA"+zeros(32765))
	expect(".16384", "", strings.Repeat(zeros(16384)+"\n", 2))

	t.Chdir(t.TempDir())
	if err := os.Mkdir("output", 0o755); err != nil {
		t.Fatal(err)
	}
	expect(".", "output", "")
	expect(`\`, "not a regular file", "")
}
