//go:build unix

package e2e

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"esokit/internal/testkit"
)

// blocks returns the fenced blocks of a page that are marked with kind.
func blocks(t *testing.T, page, kind string) []string {
	t.Helper()
	var found []string
	for _, m := range regexp.MustCompile("(?ms)^```"+kind+"\n(.*?)^```$").FindAllStringSubmatch(testkit.ReadFile(t, filepath.Join(root, page)), -1) {
		found = append(found, m[1])
	}
	if len(found) == 0 {
		t.Fatalf("%s has no %s block", page, kind)
	}
	return found
}

// consolePages lists the pages that have a console block, the README first.
func consolePages(t *testing.T) []string {
	t.Helper()
	pages := []string{"README.md"}
	err := fs.WalkDir(os.DirFS(root), "docs", func(page string, _ fs.DirEntry, err error) error {
		if err == nil && strings.HasSuffix(page, ".md") && strings.Contains(testkit.ReadFile(t, filepath.Join(root, page)), "```console\n") {
			pages = append(pages, page)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return pages
}

// varying matches "..." in the only places where a page may leave output out:
// as a port or a version, which differ from run to run.
var varying = regexp.MustCompile(`(127\.0\.0\.1:|\blocalhost:|\bversion |(?m:^eso(?:tr|fmt) ))\.\.\.`)

// shows reports whether a page's text is all of a command's output. Any other
// "..." than a varying one must be in the output itself.
func shows(text, output string) bool {
	const mark = "\x00"
	pattern := regexp.QuoteMeta(varying.ReplaceAllString(text, "${1}"+mark))
	return regexp.MustCompile("^" + strings.ReplaceAll(pattern, mark, `\S+`) + "\n?$").MatchString(output)
}

func TestPagesCannotLeaveOutputOut(t *testing.T) {
	for _, c := range []struct {
		text, output string
		want         bool
	}{
		{"a\n...", "a\nb\n", false},
		{"cat.b:1:1: ...", "cat.b:1:1: refused\n", false},
		{"equivalent on ... inputs", "equivalent on 9 inputs\n", false},
		{"+++...", "+++...\n", true},
		{"http://127.0.0.1:.../", "http://127.0.0.1:8256/\n", true},
		{"esotr ...", "esotr v1.0.0\n", true},
		{"esotr ...", "esotr has failed\n", false},
	} {
		if got := shows(c.text, c.output); got != c.want {
			t.Errorf("shows(%q, %q) = %v", c.text, c.output, got)
		}
	}
}

// In a console block, a line that starts with "$ " is a command, and the lines
// after it are all that it prints.
func TestConsoleBlocks(t *testing.T) {
	kit := snapshot(t)
	bin := t.TempDir()
	kit.env = append(kit.env, "GOBIN="+bin)
	kit.addPath(bin)
	kit.expect(0, "go install ./cmd/...")

	for _, page := range consolePages(t) {
		t.Run(page, func(t *testing.T) {
			p := &workspace{t, kit.dir, kit.env}
			switch page {
			case "docs/recipes.md":
				need(t, "git")
			case "docs/c.md":
				need(t, "cc")
			}
			for _, block := range blocks(t, page, "console") {
				for _, entry := range strings.Split("\n"+strings.TrimSuffix(block, "\n"), "\n$ ")[1:] {
					command, want, _ := strings.Cut(entry, "\n")
					if strings.HasPrefix(command, "go test") {
						continue // that is what is running
					}
					if got, _ := p.try("set +e; " + command); !shows(want, got) {
						t.Errorf("$ %s\n%s\nbut the page shows\n%s", command, got, want)
					}
				}
			}
		})
	}
}
