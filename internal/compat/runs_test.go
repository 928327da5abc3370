package compat

import (
	"bytes"
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"esokit/internal/testkit"
)

// A run is a command line that a release ran in a folder, and its result.
type run struct {
	Name, Args string
	Files      map[string]string
	Exit       int
	Stdout     string
}

// The runs cover the JSON outputs, the names of findings and the .editorconfig
// properties. The first release recorded none.
func TestRunsGiveTheSameResults(t *testing.T) {
	for _, release := range Releases[1:] {
		for _, line := range lines(t, release, "runs.jsonl") {
			var want run
			if err := json.Unmarshal([]byte(line), &want); err != nil {
				t.Fatal(err)
			}
			t.Run(release+"/"+want.Name, func(t *testing.T) { repeatRun(t, want) })
		}
	}
}

func repeatRun(t *testing.T, want run) {
	if _, ok := want.Files[".editorconfig"]; !ok {
		want.Files[".editorconfig"] = "root = true\n"
	}
	t.Chdir(testkit.Folder(t, want.Files))
	args := strings.Fields(want.Args)
	status, stdout, stderr := execute(t, "", args)
	if status != want.Exit {
		t.Errorf("%s: exit status %d, want %d\n%s", want.Args, status, want.Exit, stderr)
	}
	if slices.Contains(args, "--json") {
		compareJSON(t, "", []byte(stdout), []byte(want.Stdout))
	} else if stdout != want.Stdout {
		t.Errorf("%s: got %q, want %q", want.Args, stdout, want.Stdout)
	}
}

// The values of these keys are words for people, or say how hard verify tried.
// A release may change them, but not their types.
var freeKeys = []string{"message", "hint", "title", "report", "agreed", "bytes", "a_fails", "too_long", "not_ascii", "no_number"}

// compareJSON checks that got has every key and value of want. It may have more keys.
func compareJSON(t *testing.T, key string, got, want json.RawMessage) {
	t.Helper()
	var gotKeys, wantKeys map[string]json.RawMessage
	var gotList, wantList []json.RawMessage
	switch {
	case jsonType(got) != jsonType(want):
		t.Errorf("%q is %s, want %s", key, got, want)
	case json.Unmarshal(want, &wantKeys) == nil && json.Unmarshal(got, &gotKeys) == nil:
		for key, value := range wantKeys {
			compareJSON(t, key, gotKeys[key], value)
		}
	case json.Unmarshal(want, &wantList) == nil && json.Unmarshal(got, &gotList) == nil && len(gotList) == len(wantList):
		for i := range wantList {
			compareJSON(t, key, gotList[i], wantList[i])
		}
	case !slices.Contains(freeKeys, key) && !bytes.Equal(got, want):
		t.Errorf("%q is %s, want %s", key, got, want)
	}
}

// jsonType tells the types of values apart by their first bytes.
func jsonType(value json.RawMessage) byte {
	switch {
	case len(value) == 0:
		return 0
	case strings.IndexByte("-0123456789", value[0]) >= 0:
		return '0'
	}
	return value[0]
}
