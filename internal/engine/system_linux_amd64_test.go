package engine

import (
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"

	"esokit/internal/testkit"

	"golang.org/x/sys/unix"
)

// generated returns the permissions of each anonymous executable mapping.
func generated(t *testing.T) (permissions []string) {
	maps, err := os.ReadFile("/proc/self/maps")
	if err != nil {
		t.Skip(err)
	}
	for line := range strings.Lines(string(maps)) {
		if f := strings.Fields(line); len(f) == 5 && strings.Contains(f[1], "x") {
			permissions = append(permissions, f[1])
		}
	}
	return permissions
}

// warm returns a machine that has run long enough to be compiled.
func warm(t *testing.T, cfg Config) *Machine {
	var out strings.Builder
	m := New("-[>-[>-[.-]<-]<-]", nil, &out, cfg)
	if _, err := m.Run(5_000_000); err != nil || !strings.HasPrefix(out.String()[1000*255:], "\xff\xfe\xfd") {
		t.Fatalf("wrong output, or %v", err)
	}
	return m
}

// inChild runs tests in a fresh process, for a setting that cannot be undone.
func inChild(t *testing.T, tests, setting string) {
	cmd := exec.Command(os.Args[0], fmt.Sprint("-programs=", testkit.Count(200, 600)), "-test.run", tests)
	cmd.Env = append(os.Environ(), setting)
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, out)
	}
}

func TestCodeIsNotWritableAndIsFreed(t *testing.T) {
	warm(t, Config{Portable: true})
	if got := generated(t); len(got) != 0 {
		t.Errorf("the portable engine mapped %q", got)
	}
	m := warm(t, Config{})
	if got := generated(t); len(got) != 1 || got[0] != "r-xp" {
		t.Errorf("the JIT mapped %q", got)
	}
	m.Close()
	if got := generated(t); len(got) != 0 {
		t.Errorf("Close left %q", got)
	}
}

func TestExecutableMemoryDenied(t *testing.T) {
	if _, err := unix.PrctlRetInt(unix.PR_GET_MDWE, 0, 0, 0, 0); err != nil {
		t.Skip("this kernel cannot deny executable memory:", err)
	}
	if os.Getenv("ESOKIT_TEST_DENY") == "" {
		inChild(t, t.Name(), "ESOKIT_TEST_DENY=1")
		return
	}
	if err := unix.Prctl(unix.PR_SET_MDWE, unix.PR_MDWE_REFUSE_EXEC_GAIN, 0, 0, 0); err != nil {
		t.Fatal(err)
	}
	defer warm(t, Config{}).Close()
	if got := generated(t); len(got) != 0 {
		t.Errorf("mapped %q", got)
	}
}

func TestWithoutVectors(t *testing.T) { inChild(t, "TestEnginesAgree", "GODEBUG=cpu.avx2=off") }
