package esofmt

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// The command's scripts are in cmd/esofmt. These are the races that a script
// cannot stage.

func TestInterruptWhileReading(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	stdin, typing := io.Pipe()
	defer typing.Close()
	go func() {
		_, _ = io.WriteString(typing, "+")
		interrupt()
	}()
	if status := Main(ctx, []string{"--lang", "bf"}, stdin, io.Discard, io.Discard); status != exitInterrupted {
		t.Errorf("the status is %d", status)
	}
}

func TestFileSavedMeanwhileIsKept(t *testing.T) {
	in := input{name: filepath.Join(t.TempDir(), "a.b")}
	for _, text := range []string{"+ +", "newer"} {
		in.info, _ = os.Stat(in.name)
		if err := os.WriteFile(in.name, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	err := (&command{settings: new(settings)}).rewrite(in, 0, []byte("++\n"))
	if got, _ := os.ReadFile(in.name); string(got) != "newer" || err == nil || !strings.Contains(err.Error(), "it changed") {
		t.Errorf("the file holds %q, %v", got, err)
	}
}
