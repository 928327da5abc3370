package diff

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"esokit/internal/testkit"
)

func TestUnified(t *testing.T) {
	lines := func(letters string) string { return strings.Join(strings.Split(letters, ""), "\n") + "\n" }
	for _, tt := range []struct{ old, new, want string }{
		{"", "a\n", "@@ -0,0 +1,1 @@\n+a\n"},
		{"a\n", "", "@@ -1,1 +0,0 @@\n-a\n"},
		{"a", "a\n", "@@ -1,1 +1,1 @@\n-a\n\\ No newline at end of file\n+a\n"},
		{lines("abcdefghi"), lines("abcdXfghi"), "@@ -2,7 +2,7 @@\n b\n c\n d\n-e\n+X\n f\n g\n h\n"},
		{lines("abcdefghi"), lines("bcdefghX"), "@@ -1,4 +1,3 @@\n-a\n b\n c\n d\n@@ -6,4 +5,4 @@\n f\n g\n h\n-i\n+X\n"},
		{lines("aabbaa"), lines("bbaab"), "@@ -1,6 +1,5 @@\n-a\n-a\n b\n b\n a\n a\n+b\n"},
	} {
		if got := string(Unified("x", "y", []byte(tt.old), []byte(tt.new))); got != "--- x\n+++ y\n"+tt.want {
			t.Errorf("%q to %q gives\n%s", tt.old, tt.new, got)
		}
	}
	if got := Unified("x", "y", []byte("a"), []byte("a")); got != nil {
		t.Errorf("equal texts give %q", got)
	}
}

// applies checks a diff with the system's patch, which finds the file by the
// name in the diff.
func applies(t *testing.T, name string, old, new []byte) []byte {
	t.Helper()
	if _, err := exec.LookPath("patch"); err != nil {
		t.Skip(err)
	}
	dir := t.TempDir()
	unified := Unified(name+".orig", name, old, new)
	if err := os.WriteFile(filepath.Join(dir, name), old, 0o644); err != nil {
		t.Fatal(err)
	}
	patch := exec.Command("patch", "-p0", "--fuzz=0", "--force")
	patch.Dir = dir
	patch.Stdin = bytes.NewReader(unified)
	out, err := patch.CombinedOutput()
	if got, _ := os.ReadFile(filepath.Join(dir, name)); err != nil || !bytes.Equal(got, new) || bytes.Contains(out, []byte("offset")) {
		t.Fatalf("patch: %v\n%s\n%.2000s", err, out, unified)
	}
	return unified
}

func TestPatchAppliesRandomDiffs(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for round := range testkit.Count(30, 60) {
		var old, new []byte
		kinds, edits := 2+r.IntN(1+round*round), 2+r.IntN(20)
		for range r.IntN(1 + round*round) {
			line := fmt.Appendf(nil, "%d%s\n", r.IntN(kinds), []string{"", "\r", "\x00\xff"}[round%3])
			if r.IntN(edits) > 0 {
				old = append(old, line...)
			}
			if r.IntN(edits) > 0 {
				new = append(new, line...)
			}
		}
		applies(t, "file", append(old, "end"[:round%2]...), append(new, "last\n"[:3+round%3]...))
	}
}

func TestPatchFindsAwkwardNames(t *testing.T) {
	for _, name := range []string{"my café.b", `a"b.b`, "a\tb\n.b", " a.b"} {
		applies(t, name, []byte("a\n"), []byte("b\n"))
	}
}

func TestMoreDistinctLinesThanCodePoints(t *testing.T) {
	testkit.SkipUnlessFull(t, "two million lines")
	var old, new []byte
	for i := range 2_000_000 {
		old = fmt.Appendf(old, "%d\n", i)
		if i%1000 > 0 {
			new = fmt.Appendf(new, "%d\n", i)
		}
	}
	if unified := applies(t, "file", old, new); bytes.Count(unified, []byte("\n-")) != 2000 {
		t.Errorf("the diff is longer than it need be: %d bytes", len(unified))
	}
}

func TestTooManyLinesAreReplacedWholesale(t *testing.T) {
	old := bytes.Repeat([]byte("\n"), maxLines+1)
	if got := changes(old, []byte("\n")); len(got) != 1 || got[0] != (change{oldTo: position{maxLines + 1, maxLines + 1}, newTo: position{1, 1}}) {
		t.Errorf("got %v", got)
	}
}
