package conventions

import (
	"io/fs"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var (
	fencedBlock = regexp.MustCompile("(?ms)^```.*?^```$")
	codeSpan    = regexp.MustCompile("`[^`\n]+`")
	localLink   = regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]+))?\)`)
	heading     = regexp.MustCompile(`(?m)^#+ (.*)$`)
	notInAnchor = regexp.MustCompile(`[^a-z0-9_ -]`)
	// sourcePath matches a span that names a file or folder from the top of the repository.
	sourcePath = regexp.MustCompile(`^(cmd|format|golden|grammar|internal|interp|translate|verify)/[a-z0-9_/]+(\.go)?$`)
)

// pages returns the text of the README and of each page of the manual, by path,
// without their fenced blocks.
func pages(t *testing.T) map[string]string {
	t.Helper()
	texts := map[string]string{}
	for _, pattern := range []string{"README.md", "docs/*.md", "docs/*/*.md"} {
		names, err := fs.Glob(repository, pattern)
		if err != nil || len(names) == 0 {
			t.Fatalf("no page matches %s: %v", pattern, err)
		}
		for _, name := range names {
			texts[name] = fencedBlock.ReplaceAllString(readFile(t, name), "")
		}
	}
	return texts
}

func exists(name string) bool {
	_, err := fs.Stat(repository, path.Clean(name))
	return err == nil
}

// anchors returns the anchors that GitHub gives the headings of a page.
func anchors(page string) []string {
	var found []string
	for _, match := range heading.FindAllStringSubmatch(page, -1) {
		words := notInAnchor.ReplaceAllString(strings.ToLower(match[1]), "")
		found = append(found, strings.ReplaceAll(words, " ", "-"))
	}
	return found
}

func TestLinksLeadSomewhere(t *testing.T) {
	texts := pages(t)
	for name, text := range texts {
		for _, link := range localLink.FindAllStringSubmatch(codeSpan.ReplaceAllString(text, "code"), -1) {
			target, anchor := name, link[2]
			if link[1] != "" {
				target = path.Join(path.Dir(name), link[1])
			}
			if !exists(target) {
				t.Errorf("%s links to %s, which does not exist", name, target)
			} else if anchor != "" && !slices.Contains(anchors(texts[target]), anchor) {
				t.Errorf("%s links to %s#%s, which is no heading", name, target, anchor)
			}
		}
	}
}

func TestReadmeListsEveryPage(t *testing.T) {
	texts := pages(t)
	for name := range texts {
		if path.Dir(name) == "docs" && !strings.Contains(texts["README.md"], "("+name+")") {
			t.Errorf("the README has no link to %s", name)
		}
	}
}

func TestNamedPathsExist(t *testing.T) {
	for name, text := range pages(t) {
		for _, span := range codeSpan.FindAllString(text, -1) {
			named := strings.Trim(span, "`")
			// The page on architecture adds an imaginary language, Toy.
			if sourcePath.MatchString(named) && !strings.Contains(named, "toy") && !exists(named) {
				t.Errorf("%s names %s, which does not exist", name, named)
			}
		}
	}
}

// The picture is the fenced block under "Folders". Each line starts with a folder,
// or several with commas between them, and an indented one lies in the folder above.
func TestPictureShowsEveryPackage(t *testing.T) {
	_, section, _ := strings.Cut(readFile(t, "docs/architecture.md"), "\n## Folders\n")
	var shown, parents []string
	for line := range strings.Lines(strings.Trim(fencedBlock.FindString(section), "`\n")) {
		text := strings.TrimLeft(line, " ")
		depth := (len(line) - len(text)) / 2
		if depth > len(parents) || text == "\n" {
			continue // a description goes on, or a blank line parts two groups
		}
		names, _, _ := strings.Cut(text, "  ")
		parents = parents[:depth]
		for name := range strings.SplitSeq(names, ",") {
			folder := strings.Join(parents, "") + strings.TrimSpace(name)
			if !exists(folder) {
				t.Errorf("the picture shows %s, which does not exist", folder)
			}
			shown = append(shown, strings.TrimSuffix(folder, "/"))
		}
		parents = append(parents, strings.TrimSpace(names))
	}
	for _, pkg := range slices.Sorted(maps.Keys(importsByPackage(t))) {
		if !slices.Contains(shown, pkg) {
			t.Errorf("the picture in docs/architecture.md lacks %s", pkg)
		}
	}
}
