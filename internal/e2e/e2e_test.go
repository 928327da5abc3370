//go:build unix

package e2e

import (
	"crypto/sha256"
	"fmt"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"esokit/internal/testkit"
)

// tryCommands translates, runs and formats a program with the commands in bin,
// from a folder that holds nothing else.
func tryCommands(t *testing.T, bin, version string) {
	t.Helper()
	p := newWorkspace(t)
	p.addPath(bin)
	p.write("a.b", "++++++++  [>++++++++<-]\n\n\n>+.")
	p.expect(0, "esotr --verify -o a.pipe a.b; esotr run a.pipe | grep -x A")
	p.expect(1, "esofmt -l .", "a.b")
	p.expect(0, "esofmt -w .; esofmt -l .")
	p.expect(0, "esotr --version; esofmt --version", "esotr "+version, "esofmt "+version)
}

func TestInstall(t *testing.T) {
	origin := repository(t)
	p := newWorkspace(t)
	p.env = append(p.env, "ORIGIN="+origin.dir, "GOBIN="+filepath.Join(p.dir, "bin"))
	p.expect(0, `git clone -q --no-tags "$ORIGIN" esokit; cd esokit; go install -buildvcs=true ./cmd/...; cd ..; rm -rf esokit`)
	tryCommands(t, filepath.Join(p.dir, "bin"), "")
	commit, _ := origin.try("git rev-parse HEAD")
	p.expect(0, "bin/esotr --version", commit[:12])
	p.expect(0, "bin/esofmt --version", commit[:12])
}

func TestArchive(t *testing.T) {
	need(t, "tar")
	p := snapshot(t)
	name := "esokit_v1.2.3_" + runtime.GOOS + "_" + runtime.GOARCH
	p.expect(0, "go run ./internal/cmd/release --version v1.2.3 "+runtime.GOOS+"/"+runtime.GOARCH+"; cd dist; tar xzf *.tar.gz")
	sums := fmt.Sprintf("%x  %s.tar.gz\n", sha256.Sum256([]byte(testkit.ReadFile(t, filepath.Join(p.dir, "dist", name+".tar.gz")))), name)
	if got := testkit.ReadFile(t, filepath.Join(p.dir, "dist", "SHA256SUMS")); got != sums {
		t.Errorf("SHA256SUMS holds %q, want %q", got, sums)
	}
	p.expect(0, "cd dist/"+name+"; ./esotr run examples/hello.b; test -f README.md", "Hello")
	p.expect(0, "cat dist/"+name+"/THIRD-PARTY-NOTICES.txt", "The Go Authors", "github.com/spf13/pflag v", "Permission is hereby granted")
	tryCommands(t, filepath.Join(p.dir, "dist", name), "v1.2.3")
}

// The program is the one in the manual.
func TestImport(t *testing.T) {
	kit := snapshot(t)
	p := newWorkspace(t)
	p.env = append(p.env, "KIT="+kit.dir, "GOFLAGS=-mod=mod -buildvcs=false", "GOWORK=off")
	p.write("main.go", blocks(t, "docs/api.md", "go")[0])
	p.write("go.sum", testkit.ReadFile(t, filepath.Join(root, "go.sum")))
	p.expect(0, `go mod init user; go mod edit -require esokit@v0.0.0 -replace "esokit=$KIT"; go run .`, "/||||||//|||||/", "identical")
}

func TestPreCommit(t *testing.T) {
	need(t, "pre-commit")
	origin := repository(t)
	p := newWorkspace(t)
	// pre-commit gives the hooks a GOPATH of their own, which would fetch every module again.
	modules, _ := origin.try("go env GOMODCACHE")
	p.env = append(p.env, "PRE_COMMIT_HOME="+t.TempDir(), "GOMODCACHE="+strings.TrimSpace(modules))
	p.write(".pre-commit-config.yaml", `repos:
  - repo: `+origin.dir+`
    rev: v0.0.0
    hooks:
      - id: esofmt
      - id: esofmt-check
        args: [--width, "60"]
      - id: esotr-check
        files: ^-
      - id: esotr-golden
        args: [tests]
      - id: esotr-golden
        alias: update
        args: [--update, tests]
        stages: [manual]
`)
	messy := map[string]string{
		"a.b": "+ + [ - ]\n\n\n", "UPPER.BF": " + + .", "a.psh": "  /|||/   /|||||/", "a.pipe": "+ + # \n\n\n>",
		"a.aspl": "[o, x]c", "a b.dhstix": "| |||  |||", "a.pf": ">007\n\n\n\n_hi\n",
		"-x.b": " +.", "-test.b": " +.", "--width=1.b": " +.", "-dir/a.b": " +.",
	}
	for name, text := range messy {
		p.write(name, text)
	}
	p.write("tests/two.aspl", "++p\n")
	p.expect(0, "git init -q; git add .")

	p.expect(1, "pre-commit run --all-files esofmt-check", "+++ ", "a.psh")
	p.expect(1, "pre-commit run --all-files esofmt", "files were modified by this hook")
	for name, text := range messy {
		if testkit.ReadFile(t, filepath.Join(p.dir, name)) == text {
			t.Errorf("%s was not mended", name)
		}
	}
	p.expect(1, "pre-commit run --all-files esotr-golden", "missing: tests/two.aspl.golden/output.txt")
	p.try("pre-commit run --all-files --hook-stage manual update")
	p.expect(0, "git add .; pre-commit run --all-files")

	p.expect(0, "pre-commit install -t pre-commit -t prepare-commit-msg -t commit-msg -t post-commit -t post-checkout")
	if out, status := p.try("git commit -qm first"); status != 0 || strings.Count(out, "esotr golden") != 1 {
		t.Errorf("a commit must pass, and check the golden files once; it exits %d and prints\n%s", status, out)
	}
	p.write("tests/two.aspl", "+++p\n")
	p.expect(0, "git checkout -qb other")
	p.expect(1, "git commit -qam second", "esotr golden")
}

// The hook is the one in the manual.
func TestPlainGitHook(t *testing.T) {
	need(t, "git")
	kit := snapshot(t)
	p := newWorkspace(t)
	bin := t.TempDir()
	kit.env = append(kit.env, "GOBIN="+bin)
	kit.expect(0, "go install ./cmd/esofmt")
	p.addPath(bin)
	p.expect(0, "git init -q")
	p.write(".git/hooks/pre-commit", blocks(t, "docs/recipes.md", "sh")[0])
	p.expect(0, "chmod +x .git/hooks/pre-commit")
	for _, name := range []string{"a b.b", "UP.B", "-x.b", "-test.b", "-width=1.b", "-dir/a.b"} {
		p.write(name, " +.")
		p.expect(1, "git add .; git commit -qm messy", "+++ ", name)
		p.write(name, "+.\n")
		p.expect(0, "git add .; git commit -qm tidy")
	}
}
