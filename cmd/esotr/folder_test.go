package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"esokit/grammar"
	"esokit/internal/testkit"
)

func TestCorpusAsOneFolder(t *testing.T) {
	testkit.SkipUnlessFull(t, "it translates the large programs of the corpus")
	testkit.Corpus(t) // skips without one
	src, out := t.TempDir(), t.TempDir()
	if err := os.CopyFS(src, os.DirFS(os.Getenv("ESOKIT_CORPUS"))); err != nil {
		t.Fatal(err)
	}
	programs, _ := filepath.Glob(filepath.Join(src, "*", "*"))
	testkit.WriteFile(t, filepath.Join(src, "bf", "Bad.b"), "+[")
	messages, err := exec.Command("esotr", "--to", "pipeslash", "-o", out, src).CombinedOutput()
	count := 0
	for _, path := range programs {
		if _, ok := grammar.ForFile(path); ok {
			count++
			if _, err := os.Stat(out + strings.TrimSuffix(path[len(src):], filepath.Ext(path)) + ".psh"); err != nil {
				t.Error(err)
			}
		}
	}
	summary := fmt.Sprintf("translated %d of %d", count, count+1)
	if got := string(messages); testkit.ExitStatus(err) != 2 || !strings.Contains(got, "Bad.b:1:2: ") || !strings.Contains(got, summary) {
		t.Errorf("got %v, want exit status 2, the bad file and %q in:\n%s", err, summary, got)
	}
}
