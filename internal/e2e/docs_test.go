//go:build unix

package e2e

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// blocks returns the fenced blocks of a page that are marked with kind.
func blocks(t *testing.T, page, kind string) []string {
	t.Helper()
	var found []string
	for _, m := range regexp.MustCompile("(?ms)^```"+kind+"\n(.*?)^```$").FindAllStringSubmatch(read(t, filepath.Join(root, page)), -1) {
		found = append(found, m[1])
	}
	if len(found) == 0 {
		t.Fatalf("%s has no %s block", page, kind)
	}
	return found
}

// In a console block, a line that starts with "$ " is a command, and the lines
// after it are all that it prints. There, "..." stands for any text.
func TestConsoleBlocks(t *testing.T) {
	kit := snapshot(t)
	bin := t.TempDir()
	kit.env = append(kit.env, "GOBIN="+bin)
	kit.addPath(bin)
	kit.expect(0, "go install ./cmd/...")

	for _, page := range []string{"README.md", "docs/esotr.md", "docs/verify.md", "docs/golden.md", "docs/recipes.md"} {
		t.Run(page, func(t *testing.T) {
			p := &place{t, kit.dir, kit.env}
			if page == "docs/recipes.md" {
				need(t, "git")
			}
			for _, block := range blocks(t, page, "console") {
				for _, entry := range strings.Split("\n"+strings.TrimSuffix(block, "\n"), "\n$ ")[1:] {
					command, want, _ := strings.Cut(entry, "\n")
					if strings.HasPrefix(command, "go test") {
						continue // that is what is running
					}
					pattern := "(?s)^" + strings.ReplaceAll(regexp.QuoteMeta(want), `\.\.\.`, ".*") + "\n?$"
					if got, _ := p.try("set +e; " + command); !regexp.MustCompile(pattern).MatchString(got) {
						t.Errorf("$ %s\n%s\nbut the page shows\n%s", command, got, want)
					}
				}
			}
		})
	}
}

func TestReadmeListsEveryPage(t *testing.T) {
	readme := read(t, filepath.Join(root, "README.md"))
	pages, _ := filepath.Glob(filepath.Join(root, "docs", "*.md"))
	for _, page := range pages {
		if !strings.Contains(readme, "(docs/"+filepath.Base(page)+")") {
			t.Errorf("the README has no link to %s", page)
		}
	}
	for _, link := range regexp.MustCompile(`\]\(([^)#:]+)[)#]`).FindAllStringSubmatch(readme, -1) {
		if _, err := os.Stat(filepath.Join(root, link[1])); err != nil {
			t.Errorf("the README has a broken link: %v", err)
		}
	}
}
