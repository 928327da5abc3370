//go:build unix

package safefile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// holds checks a file's text, and how many entries its folder has.
func holds(t *testing.T, path, want string, entries int) {
	t.Helper()
	got, err := os.ReadFile(path)
	all, _ := os.ReadDir(filepath.Dir(path))
	if string(got) != want || len(all) != entries {
		t.Errorf("%s holds %.20q, %v among %v; want %q among %d", path, got, err, all, want, entries)
	}
}

// The long name takes the way that Windows always does.
var names = []string{"a.b", strings.Repeat("n", 255)}

func TestCreatesAndKeepsMode(t *testing.T) {
	defer syscall.Umask(syscall.Umask(0o027))
	for _, name := range names {
		t.Chdir(t.TempDir())
		for _, mode := range []fs.FileMode{0o640, 0o757} {
			must(t, Write(name, []byte(mode.String())))
			holds(t, name, mode.String(), 1)
			if info, _ := os.Stat(name); info.Mode() != mode {
				t.Errorf("the mode is %v, want %v", info.Mode(), mode)
			}
			must(t, os.Chmod(name, 0o757))
		}
	}
}

func TestLinksStayLinks(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.MkdirAll("real/inner", 0o755))
	must(t, os.Symlink("real/inner", "folder"))
	must(t, os.Symlink("../target", "real/inner/link"))
	for _, text := range []string{"dangling", "there"} {
		must(t, Write("folder/link", []byte(text)))
		holds(t, "real/target", text, 2)
	}
	must(t, os.Symlink("loop", "loop"))
	if err := Write("loop", nil); !errors.Is(err, errLinks) {
		t.Errorf("a loop of links gives %v", err)
	}
}

func TestRefusals(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("a.b", []byte("old"), 0o444))
	for path, want := range map[string]error{"a.b": errReadOnly, "missing/a.b": fs.ErrNotExist, ".": syscall.EISDIR} {
		if err := Write(path, []byte("new")); !errors.Is(err, want) || !strings.HasPrefix(err.Error(), "write "+path+": ") {
			t.Errorf("%s gives %v, want %v", path, err, want)
		}
	}
	holds(t, "a.b", "old", 1)
}

func TestOpenFilesAreNotReplaced(t *testing.T) {
	path := filepath.Join(t.TempDir(), "log")
	must(t, os.WriteFile(path, []byte("old "), 0o644))
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	must(t, err)
	defer f.Close()
	must(t, Write(fmt.Sprintf("/dev/fd/%d", f.Fd()), []byte("new")))
	holds(t, path, "old new", 1)
}

func TestFailedWriteLeavesTheOldFile(t *testing.T) {
	var usual syscall.Rlimit
	must(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &usual))
	for _, name := range names {
		path := filepath.Join(t.TempDir(), name)
		must(t, Write(path, []byte("old")))
		must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 1 << 20, Max: usual.Max}))
		err := Write(path, make([]byte, 2<<20))
		must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &usual))
		if !errors.Is(err, syscall.EFBIG) {
			t.Errorf("got %v", err)
		}
		holds(t, path, "old", 1)
	}
}
