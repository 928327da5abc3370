package main

import (
	"bytes"
	"debug/buildinfo"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

const noticesHeader = `esotr and esofmt contain code from Go and from the modules below. These are the
licences of that code. They say nothing about the terms of esokit itself.
`

// licenceName matches names such as LICENSE.md, COPYING and APACHE-LICENSE-2.0.
var licenceName = regexp.MustCompile(`(?i)licen[cs]e|^copying|^copyright`)

// noticeName matches the files that go with a licence.
var noticeName = regexp.MustCompile(`(?i)^notice|^patents`)

// notices returns the file of licence notices for all that is compiled into the commands.
func notices(commands []member) (member, error) {
	// For Go and for each module: the arguments with which go prints its folder.
	libraries := map[string][]string{}
	for _, command := range commands {
		info, err := buildinfo.Read(bytes.NewReader(command.data))
		if err != nil {
			return member{}, fmt.Errorf("%s: %w", command.name, err)
		}
		libraries["Go "+strings.TrimPrefix(info.GoVersion, "go")] = []string{"env", "GOROOT"}
		for _, module := range info.Deps {
			libraries[module.Path+" "+module.Version] = []string{"list", "-m", "-f", "{{.Dir}}", module.Path}
		}
	}
	text := []byte(noticesHeader)
	for _, library := range slices.Sorted(maps.Keys(libraries)) {
		cmd := exec.Command("go", libraries[library]...)
		cmd.Stderr = os.Stderr
		dir, err := cmd.Output()
		if err != nil {
			return member{}, fmt.Errorf("finding %s: %w", library, err)
		}
		section, err := licences(library, strings.TrimSpace(string(dir)))
		if err != nil {
			return member{}, err
		}
		text = append(text, section...)
	}
	return member{"THIRD-PARTY-NOTICES.txt", 0o644, text}, nil
}

// licences returns the licence files in a library's folder, each under a heading.
func licences(library, dir string) ([]byte, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", library, err)
	}
	var text []byte
	licensed := false
	for _, entry := range entries {
		name := entry.Name()
		isLicence := licenceName.MatchString(name)
		if entry.IsDir() || filepath.Ext(name) == ".go" || !isLicence && !noticeName.MatchString(name) {
			continue
		}
		data, err := os.ReadFile(filepath.Join(dir, name))
		if err != nil {
			return nil, err
		}
		text = fmt.Appendf(text, "\n%[1]s\n%[2]s: %[3]s\n%[1]s\n\n%[4]s\n", strings.Repeat("=", 80), library, name, bytes.Trim(data, "\r\n"))
		licensed = licensed || isLicence
	}
	if !licensed {
		return nil, fmt.Errorf("%s has no licence file in %s", library, dir)
	}
	return text, nil
}
