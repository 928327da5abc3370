//go:build full

package playground

import (
	"encoding/json"
	"net/http/httptest"
	"os"
	"strconv"
	"strings"
	"testing"
)

// Each line of the file holds a link that the page of a release wrote, and
// the state that it wrote the link for.
func TestPageOpensReleasedLinks(t *testing.T) {
	data, err := os.ReadFile("testdata/released_links.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	server := httptest.NewServer(newHandler())
	t.Cleanup(server.Close)
	for line := range strings.Lines(string(data)) {
		var link struct {
			Fragment, From, To, Program, Input string
			Options                            map[string]string
		}
		if err := json.Unmarshal([]byte(line), &link); err != nil {
			t.Fatal(err)
		}
		t.Run(link.From+" to "+link.To, func(t *testing.T) {
			p := newTab(t, server.URL+"/"+link.Fragment)
			p.expect(".pane select", link.From+" "+link.To)
			p.expect(sourceBox, link.Program)
			p.expect("#input", link.Input)
			count := ""
			if len(link.Options) > 0 {
				count = strconv.Itoa(len(link.Options))
			}
			p.expect("#option-count", count)
			for name, want := range link.Options {
				got := p.eval(`((field) => field.type === "checkbox" ? Number(field.checked) : field.value)(document.querySelector(%s))`,
					"#options [name="+name+"]")
				if got != want {
					t.Errorf("the option %s is %q, want %q", name, got, want)
				}
			}
		})
	}
}
