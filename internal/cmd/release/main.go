// Release builds an archive of both commands for each platform, and a file of
// checksums. Run it at the root of the module:
//
//	go run ./internal/cmd/release [--version V] [--out DIR] [OS/ARCH...]
//
// The same source, version and Go release give the same bytes.
//
// It may use no other package of esokit.
package main

import (
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/pflag"
)

var platforms = []string{"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64", "windows/arm64"}

// documents go into each archive, beside the commands.
var documents = []string{"README.md", "docs", "examples"}

func main() {
	version := pflag.String("version", "", "the version to report; by default, what git describes")
	out := pflag.String("out", "dist", "the folder for the archives")
	pflag.Parse()
	targets := pflag.Args()
	if len(targets) == 0 {
		targets = platforms
	}
	if *version == "" {
		*version = describe()
	}
	if err := release(*version, *out, targets); err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(2)
	}
}

// describe returns the version that git gives the checkout.
func describe() string {
	text, err := exec.Command("git", "describe", "--tags", "--always", "--dirty").Output()
	if err != nil {
		return "devel"
	}
	return strings.ReplaceAll(strings.TrimSpace(string(text)), "/", "-")
}

// release writes an archive for each target, and SHA256SUMS, into the folder out.
func release(version, out string, targets []string) error {
	if !regexp.MustCompile(`^[\w.+-]+$`).MatchString(version) {
		return fmt.Errorf("the version %q cannot be part of a file name", version)
	}
	docs, err := readDocuments()
	if err != nil {
		return fmt.Errorf("%w; run this at the root of the module", err)
	}
	if err := os.MkdirAll(out, 0o777); err != nil {
		return err
	}
	var sums []byte
	for _, target := range targets {
		goos, goarch, ok := strings.Cut(target, "/")
		if !ok {
			return fmt.Errorf("%q is not a platform such as linux/amd64", target)
		}
		commands, err := build(version, goos, goarch)
		if err != nil {
			return fmt.Errorf("building for %s: %w", target, err)
		}
		thirdParty, err := notices(commands)
		if err != nil {
			return fmt.Errorf("collecting the licence notices for %s: %w", target, err)
		}
		folder := strings.Join([]string{"esokit", version, goos, goarch}, "_")
		name, pack := folder+".tar.gz", tarball
		if goos == "windows" {
			name, pack = folder+".zip", zipped
		}
		data, err := pack(folder, slices.Concat(commands, docs, []member{thirdParty}))
		if err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(out, name), data, 0o666); err != nil {
			return err
		}
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(data), name)
		fmt.Println(filepath.Join(out, name))
	}
	return os.WriteFile(filepath.Join(out, "SHA256SUMS"), sums, 0o666)
}

func readDocuments() ([]member, error) {
	var members []member
	for _, root := range documents {
		err := fs.WalkDir(os.DirFS("."), root, func(path string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() || strings.HasSuffix(path, ".go") {
				return err
			}
			data, err := os.ReadFile(path)
			members = append(members, member{path, 0o644, data})
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return members, nil
}

// build compiles both commands for a platform.
func build(version, goos, goarch string) ([]member, error) {
	dir, err := os.MkdirTemp("", "esokit-release")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	cmd := exec.Command("go", "build", "-trimpath", "-o", dir,
		"-ldflags", "-s -w -X esokit/internal/cli/version.release="+version, "./cmd/esofmt", "./cmd/esotr")
	cmd.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+goos, "GOARCH="+goarch)
	cmd.Stderr = os.Stderr
	if err := cmd.Run(); err != nil {
		return nil, err
	}
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	var members []member
	for _, entry := range entries {
		data, err := os.ReadFile(filepath.Join(dir, entry.Name()))
		if err != nil {
			return nil, err
		}
		members = append(members, member{entry.Name(), 0o755, data})
	}
	return members, nil
}
