package translate

import (
	"bytes"
	"cmp"
	"encoding/json"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"esokit/grammar"
	"esokit/internal/text"
)

// SourceMap returns [Result.Mappings] as a Source Map, version 3, which includes
// the source's text. The paths of the translation and of the source are relative
// to the map's folder, with "/" between names; that of the translation may be empty.
// The map holds them as URLs. For an edited tree, pass the source that
// [grammar.File.Normalize] gives.
func (r *Result) SourceMap(source *grammar.Source, path, sourcePath string) []byte {
	fields := struct {
		Version        int      `json:"version"`
		File           string   `json:"file,omitempty"`
		Sources        []string `json:"sources"`
		SourcesContent []string `json:"sourcesContent"`
		Names          []string `json:"names"`
		Mappings       string   `json:"mappings"`
	}{
		Version:        3,
		File:           relativeURL(path),
		Sources:        []string{relativeURL(sourcePath)},
		SourcesContent: []string{source.Text},
		Names:          []string{},
		Mappings:       r.segments(source.Text),
	}
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(fields) // strings and numbers always encode
	return out.Bytes()
}

// streamName matches what stands for a source that is no file, such as "<stdin>".
var streamName = regexp.MustCompile(`^<\w+>$`)

// relativeURL returns the URL that leads from the map to a path.
func relativeURL(path string) string {
	if streamName.MatchString(path) {
		return path
	}
	names := strings.Split(path, "/")
	for i, name := range names {
		names[i] = url.PathEscape(name)
	}
	names[0] = strings.ReplaceAll(names[0], ":", "%3A") // here a colon would end a scheme
	return strings.Join(names, "/")
}

// segments returns the field "mappings".
func (r *Result) segments(source string) string {
	w := segmentWriter{translation: string(r.Text)}
	for i, start := range r.sourceStarts(source) {
		m := r.Mappings[i]
		w.startSegment(m.Start)
		w.addSource(start)
		if i+1 == len(r.Mappings) || r.Mappings[i+1].Start > m.End {
			w.startSegment(m.End) // the text up to the next mapping has no source
		}
	}
	if len(w.out) > 0 {
		w.out = append(w.out, ';') // Node misreads a short segment at the very end
	}
	return string(w.out)
}

// sourceStarts finds where the source of each mapping starts, in one pass over the text.
func (r *Result) sourceStarts(source string) []text.UTF16Cursor {
	order := make([]int, len(r.Mappings))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(r.Mappings[a].SourceStart, r.Mappings[b].SourceStart) })
	starts := make([]text.UTF16Cursor, len(order))
	var at text.UTF16Cursor
	for _, i := range order {
		at.Advance(source, r.Mappings[i].SourceStart)
		starts[i] = at
	}
	return starts
}

// A segmentWriter writes the field "mappings". A semicolon ends each line of the
// translation, and commas part its segments. A segment is a column and then, if it
// has a source, that source's index, line and column. Each number is written as
// its difference from the one in the segment before.
type segmentWriter struct {
	out         []byte
	translation string
	// at and source are where the last segment starts in each text.
	at, source text.UTF16Cursor
}

// startSegment starts a segment at an offset of the translation.
func (w *segmentWriter) startSegment(offset int) {
	last := w.at
	w.at.Advance(w.translation, offset)
	if lines := w.at.Line - last.Line; lines > 0 {
		w.out = append(w.out, strings.Repeat(";", lines)...)
		last.Column = 0
	} else if len(w.out) > 0 {
		w.out = append(w.out, ',')
	}
	w.out = appendVLQ(w.out, w.at.Column-last.Column)
}

// addSource gives the last segment a source.
func (w *segmentWriter) addSource(start text.UTF16Cursor) {
	w.out = appendVLQ(w.out, 0) // there is only one source file
	w.out = appendVLQ(w.out, start.Line-w.source.Line)
	w.out = appendVLQ(w.out, start.Column-w.source.Column)
	w.source = start
}

// appendVLQ writes the sign and then the size of n, lowest bits first. Each
// digit of base 64 holds five bits, and a sixth that says whether more follow.
func appendVLQ(out []byte, n int) []byte {
	const digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
	bits := n << 1
	if n < 0 {
		bits = -n<<1 | 1
	}
	for ; bits >= 32; bits >>= 5 {
		out = append(out, digits[32|bits&31])
	}
	return append(out, digits[bits])
}
