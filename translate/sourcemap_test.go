package translate_test

import (
	"bytes"
	"cmp"
	"encoding/json"
	"math/rand/v2"
	"os"
	"os/exec"
	"path"
	"strings"
	"testing"
	"unicode/utf16"

	"esokit/format"
	"esokit/grammar"
	"esokit/internal/testkit"
	"esokit/translate"
)

// A position is a line and a column in UTF-16 code units, both from 0.
type position [2]int

var nowhere = position{-1, -1}

func positionOf(text string, offset int) position {
	before := text[:offset]
	line := before[strings.LastIndexByte(before, '\n')+1:]
	return position{strings.Count(before, "\n"), len(utf16.Encode([]rune(line)))}
}

// A lookup is a source map, and positions in its translation to look up.
type lookup struct {
	Map       json.RawMessage
	Positions []position
	source    string
	want      []position
}

func (l *lookup) ask(at, want position) {
	l.Positions = append(l.Positions, at)
	l.want = append(l.want, want)
}

// lookupOf asks for the start and the last character of every mapping, and for
// the gap after it.
func lookupOf(f *grammar.File, r *translate.Result) lookup {
	l := lookup{Map: r.SourceMap(f.Source, "out", "in"), Positions: []position{}, source: f.Text}
	text := string(r.Text)
	for i, m := range r.Mappings {
		source, end := positionOf(f.Text, m.SourceStart), positionOf(text, m.End)
		l.ask(positionOf(text, m.Start), source)
		l.ask(position{end[0], end[1] - 1}, source)
		if i+1 == len(r.Mappings) || r.Mappings[i+1].Start > m.End {
			l.ask(end, nowhere)
		}
	}
	return l
}

// The segments are worked out from the format's description. The source's "[" is on
// line 1, after a tab and two characters of two units each.
func TestSourceMapCountsUTF16Units(t *testing.T) {
	f := parse(t, grammar.BF, "é😀 ,\r\n\t😀😀[.,]")
	_, result := convert(t, f, grammar.Pipe, translate.Options{Format: minified, SourceMap: true})
	var got struct{ Mappings string }
	if err := json.Unmarshal(result.SourceMap(f.Source, "out", "in"), &got); err != nil {
		t.Fatal(err)
	}
	if want := "AAAI,CACC,EAAC,CAAC,CAAC,E;"; got.Mappings != want {
		t.Errorf("got %s for %s, want %s", got.Mappings, result.Text, want)
	}
}

const nodeReader = `
const { SourceMap } = require("node:module");
const lookups = JSON.parse(require("node:fs").readFileSync(0, "utf8"));
console.log(JSON.stringify(lookups.map(l => {
	const map = new SourceMap(l.Map);
	return l.Positions.map(p => map.findEntry(...p)).map(e => e.originalSource === "in" ? [e.originalLine, e.originalColumn] : [-1, -1]);
})));`

// runNode gives a script its input as JSON, and decodes what it prints.
func runNode[Output, Input any](t *testing.T, script string, input Input) (output Output) {
	named := os.Getenv("ESOKIT_NODE")
	node, err := exec.LookPath(cmp.Or(named, "node"))
	if err != nil && named == "" {
		t.Skip("no node")
	}
	if err != nil {
		t.Fatal(err)
	}
	data, err := json.Marshal(input)
	if err != nil {
		t.Fatal(err)
	}
	cmd := exec.Command(node, "-e", script)
	cmd.Stdin = bytes.NewReader(data)
	cmd.Stderr = t.Output()
	printed, err := cmd.Output()
	if err := cmp.Or(err, json.Unmarshal(printed, &output)); err != nil {
		t.Fatal(err)
	}
	return output
}

const nodeResolver = `
const { fileURLToPath } = require("node:url");
const maps = JSON.parse(require("node:fs").readFileSync(0, "utf8"));
const resolve = url => fileURLToPath(new URL(url, "file:///maps/a.map"), { windows: false });
console.log(JSON.stringify(maps.map(m => [resolve(m.file), resolve(m.sources[0])])));`

func TestNodeResolvesThePathsInSourceMaps(t *testing.T) {
	testkit.SkipUnlessFull(t, "it needs Node")
	names := []string{"../up/a.b", "é😀.b", "%41.b", "%2e%2e/a.b", "http://a.b", "C|/a.b", "<stdin>", "\u00a0a.b"}
	for c := rune(1); c < 0x80; c++ {
		if c != '/' {
			names = append(names, string(c)+"a.b", "a"+string(c)+"b/c"+string(c)+"d.b", "a.b"+string(c))
		}
	}
	f := parse(t, grammar.BF, "+.")
	_, result := convert(t, f, grammar.Pipe, translate.Options{SourceMap: true})
	var maps []json.RawMessage
	for i := range names {
		names[i] = path.Clean(names[i])
		maps = append(maps, result.SourceMap(f.Source, names[i], names[i]))
	}
	for i, got := range runNode[[][2]string](t, nodeResolver, maps) {
		if want := path.Join("/maps", names[i]); got != [2]string{want, want} {
			t.Errorf("%s leads to %q, want %q", maps[i], got, want)
		}
	}
}

func TestNodeReadsSourceMaps(t *testing.T) {
	testkit.SkipUnlessFull(t, "it needs Node")
	wide := parse(t, grammar.BF, "é😀 ,\r\n\t😀😀[.,]")
	_, result := convert(t, wide, grammar.Pipe, translate.Options{Format: minified, SourceMap: true})
	known := lookupOf(wide, result)
	known.Positions = []position{{0, 0}, {0, 2}, {0, 3}}
	known.want = []position{{0, 4}, {1, 5}, {1, 6}}
	lookups := []lookup{known}

	for seed, from := range grammar.Languages() {
		r := rand.New(rand.NewPCG(uint64(seed), 3))
		for _, layout := range []format.Options{{Width: 40}, minified} {
			f := parse(t, from, testkit.Commented(r, from))
			opts := translate.Options{Format: layout, Input: []byte("1\n2\n3\n"), MaxSteps: 1e5, SourceMap: true}
			for _, to := range grammar.Languages() {
				if result, err := translate.File(t.Context(), f, to, opts); err == nil && len(result.Text) < 50_000 {
					lookups = append(lookups, lookupOf(f, result))
				}
			}
			result, err := translate.C(t.Context(), f, opts)
			if err != nil {
				t.Fatal(err)
			}
			lookups = append(lookups, lookupOf(f, result))
		}
	}

	found := runNode[[][]position](t, nodeReader, lookups)
	total := 0
	for i, l := range lookups {
		total += len(l.want)
		for k, want := range l.want {
			if got := found[i][k]; got != want {
				t.Errorf("%v leads to %v, want %v, in the map of %.200q", l.Positions[k], got, want, l.source)
				break
			}
		}
	}
	if total < 1000 {
		t.Errorf("only %d positions were looked up", total)
	}
}
