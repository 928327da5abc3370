package main

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"testing"
)

// The tests in internal/e2e unpack and run a real archive for this platform.
func TestZip(t *testing.T) {
	data, err := zipped("kit", []member{{"esotr.exe", 0o755, []byte("MZ")}, {"docs/a.md", 0o644, []byte("# A\n")}})
	if err != nil {
		t.Fatal(err)
	}
	r, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{"kit/esotr.exe": "MZ", "kit/docs/a.md": "# A\n"} {
		if got, err := fs.ReadFile(r, name); err != nil || string(got) != want {
			t.Errorf("%s holds %q (%v), want %q", name, got, err, want)
		}
	}
}
