//go:build full

package lsp

import (
	"path/filepath"
	"testing"
)

func TestNeovim(t *testing.T) {
	nvim := findProgram(t, "ESOKIT_NVIM", "nvim")
	home := newEditorHome(t)
	script, err := filepath.Abs("testdata/session.lua")
	must(t, err)
	home.env = append(home.env, "SESSIONS="+script)
	setUp := manual(t, "lua")[0]
	if home.run(t, nvim, "--headless", "--clean", "-c", "lua io.write(vim.fn.has('nvim-0.11'))", "-c", "quit") != "1" {
		setUp = manual(t, "lua")[1]
	}
	home.write(t, "init.lua", setUp)
	home.write(t, ".editorconfig", "root = true\n[*]\nindent_size = 3\n")
	play := func(t *testing.T, session, name string) string {
		return home.run(t, nvim, "--headless", "-i", "NONE", "-n", "-u", "init.lua", "-c", "lua dofile(vim.env.SESSIONS)('"+session+"')", "--", name)
	}

	home.write(t, "a.b", "++[\n>+<-\n]\né😀 ]>.\n")
	equal(t, play(t, "tour", "a.b"), `diagnostic in line 4, under "]" before ">.": "]" closes nothing
diagnostics after deleting it: 0
formatted: ++[|   >+<-|]|é😀 >.
hover: move to the next cell
`)

	home.checkSaving(t, func(t *testing.T, name string) { play(t, "format", name) },
		savedFile{"mixed.b", "+\r\n+\r\n.\n", "+\n+\n.\n"})

	home.write(t, "typed.b", "+\r+\n-")
	play(t, "append", "typed.b")
	equal(t, home.read(t, "typed.b"), "+\n+\n-\n++p\n")
	play(t, "type", "new.aspl")
	equal(t, home.read(t, "new.aspl"), "++p")

	home.write(t, "fix.b", "+.\r\r\nNow clear it, ready for the next [-]+.\n.\n")
	play(t, "fix", "fix.b")
	equal(t, home.read(t, "fix.b"), "+.\n\nNow clear it ready for the next [-]+.\n.\n")
}
