package lsp

import (
	"os"
	"regexp"
	"slices"
	"testing"

	"esokit/grammar"
)

// manual returns the blocks of a kind in the manual's page on editors.
func manual(t *testing.T, kind string) (blocks []string) {
	page, err := os.ReadFile("../../../docs/editors.md")
	must(t, err)
	for _, m := range regexp.MustCompile("(?ms)^```"+kind+"\n(.*?)^```$").FindAllStringSubmatch(string(page), -1) {
		blocks = append(blocks, m[1])
	}
	return blocks
}

func TestSetUpsCoverEveryExtension(t *testing.T) {
	eitherCase := regexp.MustCompile(`\[([a-z])[A-Z]\]`)
	for _, block := range slices.Concat(manual(t, "lua"), manual(t, "toml")[:1], manual(t, "vim")) {
		block = eitherCase.ReplaceAllString(block, "$1")
		for _, lang := range grammar.Languages() {
			for _, extension := range lang.Extensions() {
				if !regexp.MustCompile(`['{,]` + extension[1:] + `[',}]`).MatchString(block) {
					t.Errorf("%s is missing from\n%s", extension, block)
				}
			}
		}
	}
}
