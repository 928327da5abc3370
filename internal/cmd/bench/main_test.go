package main

import (
	"errors"
	"os/exec"
	"strings"
	"testing"
	"time"

	"esokit/internal/testkit"
)

func TestTable(t *testing.T) {
	var out strings.Builder
	table := newTable(&out, []command{{label: "us"}, {label: "them"}})
	table.add("one", []result{{time: time.Millisecond}, {time: 8 * time.Millisecond}})
	table.add("two", []result{{time: 4 * time.Millisecond}, {time: 2 * time.Millisecond}})
	table.add("three", []result{{time: time.Second}, {err: errors.New("wrong output")}})
	table.finish()
	const want = `| Program        | us (ms) | them (ms) | us / them |
| ---            |    ---: |      ---: |      ---: |
| one            |     1.0 |       8.0 |      0.12 |
| two            |     4.0 |       2.0 |      2.00 |
| three          |  1000.0 |    failed |    failed |
| Geometric mean |     2.0 |       4.0 |      0.50 |
`
	if out.String() != want {
		t.Errorf("got\n%swant\n%s", &out, want)
	}
}

func TestBuildsC(t *testing.T) {
	testkit.SkipUnlessFull(t, "it needs a C compiler")
	for _, tool := range []string{"cat", "cc"} {
		if _, err := exec.LookPath(tool); err != nil {
			t.Skip("no " + tool)
		}
	}
	dir := testkit.Folder(t, map[string]string{
		"good.b": "#include <stdio.h>\nint main(void) { putchar('a'); }", "good.out": "a", "bad.b": "?", "bad.out": "",
	})
	for name, want := range map[string]int{"good": 0, "bad": 1} {
		var out strings.Builder
		if status := run([]string{"--cc", "cc -O1", "--only", name, dir, "copy.c=cat"}, &out, &out); status != want {
			t.Errorf("%s: status %d, want %d\n%s", name, status, want, &out)
		}
	}
}

func TestRun(t *testing.T) {
	if _, err := exec.LookPath("cat"); err != nil {
		t.Skip("cat stands in for an interpreter, and is missing")
	}
	dir := testkit.Folder(t, map[string]string{"quine.b": "a", "quine.out": "a", "echo.b": "", "echo.in": "b", "echo.out": "b", "bare.b": ""})
	for _, c := range []struct {
		args   []string
		status int
		says   string
	}{
		{[]string{dir, "both=cat {} -"}, 0, "Geometric mean"},
		{[]string{dir, "both=cat {} -", "deaf=cat"}, 1, "deaf on echo: wrong output"},
		{[]string{"--only", "quine", "--cpu", dir, "cat", "cat -u"}, 0, "cat / cat -u"},
		{[]string{"--only", "bare", dir, "cat"}, 2, `no program "bare"`},
		{[]string{dir, "empty="}, 2, "holds no command"},
		{[]string{dir}, 2, "at least one command"},
	} {
		var out strings.Builder
		if status := run(append(c.args, "--runs=1"), &out, &out); status != c.status || !strings.Contains(out.String(), c.says) {
			t.Errorf("%q: status %d, want %d and %q in\n%s", c.args, status, c.status, c.says, &out)
		}
	}
}
