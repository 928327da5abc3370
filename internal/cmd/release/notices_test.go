package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestLicences(t *testing.T) {
	dir := t.TempDir()
	add := func(names ...string) {
		for _, name := range names {
			if err := os.WriteFile(filepath.Join(dir, name), []byte("text of "+name), 0o666); err != nil {
				t.Fatal(err)
			}
		}
	}
	add("NOTICE", "README.md", "license.go")
	if _, err := licences("lib v1", dir); err == nil || !strings.Contains(err.Error(), "lib v1 has no licence") {
		t.Errorf("without a licence, got %v", err)
	}
	add("COPYING", "APACHE-LICENSE-2.0")
	text, err := licences("lib v1", dir)
	if got := string(text); err != nil || strings.Count(got, "text of ") != 3 || !strings.Contains(got, "lib v1: NOTICE\n") {
		t.Errorf("got %v and\n%s", err, got)
	}
}
