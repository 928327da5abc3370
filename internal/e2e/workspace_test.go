//go:build unix

package e2e

import (
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"esokit/internal/testkit"
)

const root = "../.."

// A workspace is a folder and an environment in which to run commands.
type workspace struct {
	*testing.T
	dir string
	env []string
}

func newWorkspace(t *testing.T) *workspace {
	var env []string
	for _, setting := range os.Environ() {
		if !strings.HasPrefix(setting, "GIT_") { // under a git hook, these point at the real repository
			env = append(env, setting)
		}
	}
	env = append(env, "GIT_CONFIG_GLOBAL="+os.DevNull, "GIT_CONFIG_NOSYSTEM=1",
		"GIT_AUTHOR_NAME=test", "GIT_AUTHOR_EMAIL=test@example.invalid",
		"GIT_COMMITTER_NAME=test", "GIT_COMMITTER_EMAIL=test@example.invalid")
	return &workspace{t, t.TempDir(), env}
}

// try runs a shell command, and returns all that it prints and its exit status.
func (p *workspace) try(script string) (string, int) {
	p.Helper()
	cmd := exec.CommandContext(p.Context(), "sh", "-ec", script)
	cmd.Dir = p.dir
	cmd.Env = p.env
	out, err := cmd.CombinedOutput()
	if _, ok := errors.AsType[*exec.ExitError](err); err != nil && !ok {
		p.Fatal(err)
	}
	return string(out), cmd.ProcessState.ExitCode()
}

// expect runs a shell command, which must give the status and print all the texts.
func (p *workspace) expect(status int, script string, texts ...string) {
	p.Helper()
	out, got := p.try(script)
	if got != status {
		p.Fatalf("%s: exit status %d, want %d\n%s", script, got, status, out)
	}
	for _, text := range texts {
		if !strings.Contains(out, text) {
			p.Fatalf("%s: no %q in\n%s", script, text, out)
		}
	}
}

func (p *workspace) write(name, text string) {
	p.Helper()
	testkit.WriteFile(p.T, filepath.Join(p.dir, name), text)
}

func (p *workspace) addPath(dir string) {
	p.env = append(p.env, "PATH="+dir+string(os.PathListSeparator)+os.Getenv("PATH"))
}

func need(t *testing.T, tools ...string) {
	t.Helper()
	for _, tool := range tools {
		if _, err := exec.LookPath(tool); err != nil {
			t.Skipf("this test needs %s, which is not installed", tool)
		}
	}
}

// snapshot copies the working tree, so that the tests see changes that are not
// yet committed.
func snapshot(t *testing.T) *workspace {
	t.Helper()
	testkit.SkipUnlessFull(t, "it builds the commands")
	p := newWorkspace(t)
	err := fs.WalkDir(os.DirFS(root), ".", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && (path == ".git" || path == "dist"):
			return fs.SkipDir
		case entry.Type().IsRegular() && path != ".git":
			p.write(path, testkit.ReadFile(t, filepath.Join(root, path)))
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// repository commits a snapshot.
func repository(t *testing.T) *workspace {
	t.Helper()
	need(t, "git")
	p := snapshot(t)
	p.expect(0, "git init -q; git add .; git commit -qm snapshot; git tag v0.0.0")
	return p
}
