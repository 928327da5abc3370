//go:build full

package lsp

import (
	"cmp"
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// findProgram skips the test if a program is missing, unless a variable names it.
func findProgram(t *testing.T, variable, name string) string {
	named := os.Getenv(variable)
	path, err := exec.LookPath(cmp.Or(named, name))
	if err != nil && named == "" {
		t.Skipf("no %s", name)
	}
	must(t, err)
	return path
}

// An editorHome is a folder in which to run an editor. It holds the editor's
// settings, and freshly built commands.
type editorHome struct {
	dir string
	env []string
}

func newEditorHome(t *testing.T) editorHome {
	dir := t.TempDir()
	if out, err := exec.Command("go", "build", "-o", dir, "esokit/cmd/...").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	env := append(os.Environ(), "PATH="+dir+string(os.PathListSeparator)+os.Getenv("PATH"))
	for _, kind := range []string{"CONFIG", "DATA", "STATE", "CACHE"} {
		env = append(env, "XDG_"+kind+"_HOME="+dir)
	}
	return editorHome{dir, env}
}

func (home editorHome) write(t *testing.T, name, text string) {
	path := filepath.Join(home.dir, name)
	must(t, os.MkdirAll(filepath.Dir(path), 0o777))
	must(t, os.WriteFile(path, []byte(text), 0o666))
}

func (home editorHome) read(t *testing.T, name string) string {
	text, err := os.ReadFile(filepath.Join(home.dir, name))
	must(t, err)
	return string(text)
}

// run returns a program's standard output.
func (home editorHome) run(t *testing.T, program string, args ...string) string {
	t.Helper()
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, program, args...)
	var stderr strings.Builder
	cmd.Dir = home.dir
	cmd.Env = home.env
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%v\n%s%s", err, out, &stderr)
	}
	return string(out)
}

// A savedFile is a file's text, and what an editor must save after it formats that.
type savedFile struct{ name, text, want string }

// checkSaving tries the files that every set-up must get right, and some more.
func (home editorHome) checkSaving(t *testing.T, formatAndSave func(t *testing.T, name string), more ...savedFile) {
	home.write(t, "crlf/.editorconfig", "[*]\nend_of_line = crlf\n")
	for _, file := range append([]savedFile{
		{"lone-cr.b", loneCR, "say A\n\n++++++++[>++++++++<-]>+\n.\n"},
		{"inner-cr.b", "+\n+\r+  \n.", "+\n+\n+\n.\n"},
		{"separators.b", "a\u2028b\u0085c\fd\n+  \n.\n", "a\u2028b\u0085c\fd\n+\n.\n"},
		{"no-newline.b", "+[-]", "+[-]\n"},
		{"blank-end.b", "+[-]\n\n  ", "+[-]\n"},
		{"marked.b", "\ufeff+  \r\n.", "\ufeff+\r\n.\r\n"},
		{"crlf/a.b", "+  \r\n.\r\n", "+\r\n.\r\n"},
		{"dos.b", "+  \r\r\n.\r\n", "+\r\n\r\n.\r\n"},
		{"UP.B", "+  \n", "+\n"},
		{"-test.Bf", "+  \n", "+\n"},
		{"bare.aspl", "++ p", "++p"},
		{"BARE.AsPL", "++ p", "++p"},
		{"ended.aspl", "++ p\n", "++p\n"},
	}, more...) {
		t.Run(file.name, func(t *testing.T) {
			home.write(t, file.name, file.text)
			formatAndSave(t, file.name)
			equal(t, home.read(t, file.name), file.want)
		})
	}
}

func TestVim(t *testing.T) {
	vim := findProgram(t, "ESOKIT_VIM", "vim")
	home := newEditorHome(t)
	home.write(t, "vimrc", manual(t, "vim")[0])
	home.write(t, "ignored/.editorconfig", "[*]\nignore = true\n")
	edit := func(t *testing.T, name, command string) {
		home.run(t, vim, "-N", "-es", "-n", "-i", "NONE", "-u", "vimrc", "-c", command, "-c", "wq", "--", name)
	}
	home.checkSaving(t, func(t *testing.T, name string) { edit(t, name, "1") },
		savedFile{"empty.b", "", ""},
		savedFile{"broken.b", "+[  \n", "+[  \n"},
		savedFile{"ignored/a.b", "+\r+  \r\n.\n", "+\r+  \r\n.\n"})
	edit(t, "new.aspl", "normal! i++p")
	equal(t, home.read(t, "new.aspl"), "++p")
}
