package grammar

import (
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// samples has a program of several lines in each language, with an accent.
var samples = map[Language]string{
	BF:        "café\n++[\n->+< move\n]>.\n",
	Pipeslash: "café\n/|||/\n/|||||/\n",
	Pipe:      "café\n+++#\n?[^>?]\n",
	AsPL:      "[# café\n]+++[\n]p-[j,15][o,é]c\n",
	Dhstix:    "café\n[|||  ]\n[  |||]\n",
	PF:        "* café\n^65\n_é\n~(>;^$):2\n",
}

// savings lists the ways in which people save a file.
func savings(t *testing.T, text string) map[string]string {
	must := func(saved string, err error) string {
		if err != nil {
			t.Fatal(err)
		}
		return saved
	}
	crlf := strings.ReplaceAll(text, "\n", "\r\n")
	return map[string]string{
		"UTF-8":             text,
		"marked UTF-8":      "\ufeff" + text,
		"CRLF":              crlf,
		"CR":                strings.ReplaceAll(text, "\n", "\r"),
		"Latin-1":           must(charmap.ISO8859_1.NewEncoder().String(text)),
		"PowerShell":        must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(crlf)),
		"UTF-16BE":          must(unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(text)),
		"unmarked UTF-16LE": must(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewEncoder().String(text)),
		"unmarked UTF-16BE": must(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(text)),
	}
}

func TestEveryWayOfSaving(t *testing.T) {
	for lang, text := range samples {
		clean := parse(t, lang, text)
		for way, saved := range savings(t, text) {
			f := parse(t, lang, saved)
			if diff := cmp.Diff(clean.Tree, f.Tree); diff != "" || len(f.Warnings) > 0 {
				t.Errorf("%v, %s: warnings %v, tree (-clean +saved):\n%s", lang, way, f.Warnings, diff)
			}
			if again, err := f.Encode([]byte(f.Text)); string(again) != saved || err != nil {
				t.Errorf("%v, %s: saved again as %q, %v", lang, way, again, err)
			}
		}
	}
}

func TestLineEnds(t *testing.T) {
	for _, tt := range []struct{ saved, text, end string }{
		{"", "", "\n"},
		{"a", "a", "\n"},
		{"a\r\nb\r\nc\nd\r", "a\nb\nc\nd\n", "\r\n"},
		{"a\r\nb\n", "a\nb\n", "\n"},
		{"a\r\r\nb\r", "a\n\nb\n", "\r"},
	} {
		src, err := Decode("test", []byte(tt.saved))
		if err != nil || src.Text != tt.text || src.LineEnd != tt.end {
			t.Errorf("%q gives %+v, %v", tt.saved, src, err)
		}
	}
}

func TestUnreadableFiles(t *testing.T) {
	for saved, want := range map[string]string{
		"+\n\x7fELF\x00\x00\x01":        "test:2:5: this is a binary file",
		"\xff\xfe+\x00-":                "test:1:2: the file is in UTF-16, but is broken",
		"\xff\xfe+\x00\x00\xd8+\x00":    "test:1:2: the file is in UTF-16, but is broken",
		"\xff\xfe\x00\x00+\x00\x00\x00": "test: the file is in UTF-32",
	} {
		if _, err := Decode("test", []byte(saved)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q gives %v, want %s", saved, err, want)
		}
	}
}

func TestEncodeRefusesWhatWouldBeMisread(t *testing.T) {
	for _, tt := range []struct{ saved, text, want string }{
		{"\xe9", "€", "cannot be saved in Latin-1"},
		{"\xe9", "Ã©", "another encoding"},
		{"\xe9", "ÿþ++", "another encoding"},
		{"\n\ufeff", "\ufeff", "another encoding"},
		{"+\x00+\x00", "語語語", "another encoding"},
	} {
		if _, err := parse(t, BF, tt.saved).Encode([]byte(tt.text)); err == nil || !strings.Contains(err.Error(), tt.want) {
			t.Errorf("%q saved like %q gives %v", tt.text, tt.saved, err)
		}
	}
}

type endless struct{}

func (endless) Read(p []byte) (int, error) { return copy(p, strings.Repeat("+", len(p))), nil }

func TestSizeLimit(t *testing.T) {
	if src, err := Read("test", io.LimitReader(endless{}, 2048), 2048); err != nil || len(src.Text) != 2048 {
		t.Errorf("a file at the limit gives %v", err)
	}
	_, err := Read("test", endless{}, 2048)
	if d, ok := errors.AsType[*Diagnostic](err); !ok || !strings.Contains(d.Message, "limit of 2 KiB") || !strings.Contains(d.Hint, "--max-size") {
		t.Errorf("an endless file gives %v", err)
	}
}

func TestDiagnose(t *testing.T) {
	long := strings.Repeat("é", 100)
	src := &Source{Name: "a\x1b.b", Text: "x\n" + long + "\x1b!" + long}
	want := &Diagnostic{
		Pos: Position{"a\x1b.b", 2, 102}, Message: "␇", Excerpt: "..." + long[:70] + "␛!" + long[:78] + "...", Caret: 39,
	}
	got := src.Diagnose(strings.IndexByte(src.Text, '!'), "\a", "")
	if diff := cmp.Diff(want, got); diff != "" || got.Error() != "a␛.b:2:102: ␇" {
		t.Errorf("%v (-want +got):\n%s", got, diff)
	}
}
