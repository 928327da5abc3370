package interp_test

import (
	"bytes"
	"fmt"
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

func TestPFPastesEachNewOutput(t *testing.T) {
	const size = 32768
	input := make([]byte, size)
	for i := range input {
		input[i] = byte('!' + i%89)
	}
	for _, every := range []int{1, 2, 3, 7, 8, 9, 100, size - 1, size, size + 1} {
		ring, at := []byte(string(input)), 0
		for range 2 {
			var file []byte
			for i, c := range ring {
				file = append(file, c)
				if every > 1 && (i+1)%every == 0 {
					file = append(file, '\n')
				}
			}
			for _, c := range bytes.Repeat(file, 3) {
				ring[at], at = c, (at+1)%size
			}
		}
		program := "/\n" + strings.Repeat(fmt.Sprintf(".%d\n~(\\):3\n", every), 2) + "."
		if got, err := run(t, parse(t, grammar.PF, program), string(input), interp.Options{}); err != nil || got != string(ring) {
			t.Errorf("%q: got %.40q, %v; want %.40q", program, got, err, ring)
		}
	}
}

func TestPFChargesForNewlinesOnce(t *testing.T) {
	// Laying the file out takes 32 steps more than a plain copy.
	for program, want := range map[string]int64{".\n~(\\):100": 101, ".2\n~(\\):100": 133, "~(.2;\\):100": 3400} {
		m, err := interp.New(parse(t, grammar.PF, program), interp.Options{Stepwise: true})
		if err != nil {
			t.Fatal(err)
		}
		if done, err := m.Step(1 << 20); !done || err != nil || m.Steps() != want {
			t.Errorf("%q took %d steps, %v; want %d", program, m.Steps(), err, want)
		}
		m.Close()
	}
}

// BenchmarkPFCopy runs loops of a thousand rounds that each copy the whole memory.
func BenchmarkPFCopy(b *testing.B) {
	for _, loop := range [][2]string{
		{"paste", ".\n~(\\):1000"}, {"paste-rows", ".2\n~(\\):1000"}, {"write-and-paste-rows", "~(.2;\\):1000"},
		{"write", "~(.):1000"}, {"zero", "~(!):1000"},
	} {
		b.Run(loop[0], func(b *testing.B) { benchmark(b, parse(b, grammar.PF, loop[1])) })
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
