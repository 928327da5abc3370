package esofmt

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"esokit/grammar"
)

// A hook that names no stages runs in all of them, even after a checkout.
func TestHooksNameTheirStages(t *testing.T) {
	text, err := os.ReadFile("../../../.pre-commit-hooks.yaml")
	if err != nil {
		t.Fatal(err)
	}
	for _, hook := range strings.Split(string(text), "- id: ")[1:] {
		if !strings.Contains(hook, "stages: [commit, merge-commit, push, manual]") {
			t.Errorf("this hook lacks the stages: %s", hook)
		}
	}
}

// The hooks and the recipes cannot read the table of languages, so they list
// the extensions themselves.
func TestHooksCoverEveryExtension(t *testing.T) {
	find := func(path, pattern string) [][]string {
		text, err := os.ReadFile("../../../" + path)
		matches := regexp.MustCompile(pattern).FindAllStringSubmatch(string(text), -1)
		if err != nil || len(matches) == 0 {
			t.Fatalf("%s has no %s: %v", path, pattern, err)
		}
		return matches
	}
	hooks := find(".pre-commit-hooks.yaml", `files: (\S+)`)
	recipes := find("docs/recipes.md", `(?s)git diff --cached.*?xargs`)
	for _, lang := range grammar.Languages() {
		for _, extension := range lang.Extensions() {
			for _, hook := range hooks {
				files := regexp.MustCompile(hook[1])
				if !files.MatchString("a"+extension) || !files.MatchString("A"+strings.ToUpper(extension)) {
					t.Errorf("the hook pattern %s lacks %s", hook[1], extension)
				}
			}
			for _, recipe := range recipes {
				if !regexp.MustCompile(regexp.QuoteMeta("*"+extension) + `\b`).MatchString(recipe[0]) {
					t.Errorf("the recipe %q lacks %s", recipe[0], extension)
				}
			}
		}
	}
}
