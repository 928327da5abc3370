package lsp

import (
	"cmp"
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"esokit/grammar"
)

// manual returns the blocks of a kind in the manual's page on editors.
func manual(t *testing.T, kind string) (blocks []string) {
	page, err := os.ReadFile("../../docs/editors.md")
	must(t, err)
	for _, m := range regexp.MustCompile("(?ms)^```"+kind+"\n(.*?)^```$").FindAllStringSubmatch(string(page), -1) {
		blocks = append(blocks, m[1])
	}
	return blocks
}

func TestSetUpsCoverEveryExtension(t *testing.T) {
	for _, block := range append(manual(t, "lua"), manual(t, "toml")...) {
		for _, lang := range grammar.Languages() {
			for _, extension := range lang.Extensions() {
				if !regexp.MustCompile(`['"{,]` + extension[1:] + `['",}]`).MatchString(block) {
					t.Errorf("%s is missing from\n%s", extension, block)
				}
			}
		}
	}
}

func TestNeovim(t *testing.T) {
	named := os.Getenv("ESOKIT_NVIM")
	nvim, err := exec.LookPath(cmp.Or(named, "nvim"))
	if err != nil && named == "" {
		t.Skip("no nvim")
	}
	must(t, err)
	script, err := filepath.Abs("testdata/session.lua")
	must(t, err)
	dir := t.TempDir()
	if out, err := exec.Command("go", "build", "-o", dir, "esokit/cmd/esotr").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	run := func(args ...string) string {
		ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
		defer cancel()
		cmd := exec.CommandContext(ctx, nvim, append([]string{"--headless", "-i", "NONE", "-n"}, args...)...)
		cmd.Dir, cmd.Env = dir, append(os.Environ(), "PATH="+dir+string(os.PathListSeparator)+os.Getenv("PATH"), "SESSION="+script)
		for _, kind := range []string{"CONFIG", "DATA", "STATE", "CACHE"} {
			cmd.Env = append(cmd.Env, "XDG_"+kind+"_HOME="+dir)
		}
		var stderr strings.Builder
		cmd.Stderr = &stderr
		out, err := cmd.Output()
		if err != nil {
			t.Fatalf("%v\n%s%s", err, out, &stderr)
		}
		return string(out)
	}
	setUp := manual(t, "lua")[0]
	if run("-u", "NONE", "-c", "lua io.write(vim.fn.has('nvim-0.11'))", "-c", "quit") != "1" {
		setUp = manual(t, "lua")[1]
	}
	for name, text := range map[string]string{
		"init.lua":      setUp,
		".editorconfig": "root = true\n[*]\nindent_size = 3\n",
		"a.b":           "++[\n>+<-\n]\né😀 ]>.\n",
	} {
		must(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666))
	}
	equal(t, run("-u", "init.lua", "a.b", "-c", "lua dofile(vim.env.SESSION)"), `diagnostic in line 4, under "]" before ">.": "]" closes nothing
diagnostics after deleting it: 0
formatted: ++[|   >+<-|]|é😀 >.
hover: move to the next cell
`)
}
