package lsp

import (
	"path/filepath"
	"testing"
)

func TestNeovim(t *testing.T) {
	nvim, d := findProgram(t, "ESOKIT_NVIM", "nvim"), newDesk(t)
	script, err := filepath.Abs("testdata/session.lua")
	must(t, err)
	d.env = append(d.env, "SESSIONS="+script)
	setUp := manual(t, "lua")[0]
	if d.run(t, nvim, "--headless", "--clean", "-c", "lua io.write(vim.fn.has('nvim-0.11'))", "-c", "quit") != "1" {
		setUp = manual(t, "lua")[1]
	}
	d.write(t, "init.lua", setUp)
	d.write(t, ".editorconfig", "root = true\n[*]\nindent_size = 3\n")
	play := func(t *testing.T, session, name string) string {
		return d.run(t, nvim, "--headless", "-i", "NONE", "-n", "-u", "init.lua", "-c", "lua dofile(vim.env.SESSIONS)('"+session+"')", "--", name)
	}

	d.write(t, "a.b", "++[\n>+<-\n]\né😀 ]>.\n")
	equal(t, play(t, "tour", "a.b"), `diagnostic in line 4, under "]" before ">.": "]" closes nothing
diagnostics after deleting it: 0
formatted: ++[|   >+<-|]|é😀 >.
hover: move to the next cell
`)

	d.checkSaving(t, func(t *testing.T, name string) { play(t, "format", name) },
		savedFile{"mixed.b", "+\r\n+\r\n.\n", "+\n+\n.\n"})

	d.write(t, "typed.b", "+\r+\n-")
	play(t, "append", "typed.b")
	equal(t, d.read(t, "typed.b"), "+\n+\n-\n++p\n")
	play(t, "type", "new.aspl")
	equal(t, d.read(t, "new.aspl"), "++p")

	d.write(t, "fix.b", "+.\r\r\nNow clear it, ready for the next [-]+.\n.\n")
	play(t, "fix", "fix.b")
	equal(t, d.read(t, "fix.b"), "+.\n\nNow clear it ready for the next [-]+.\n.\n")
}
