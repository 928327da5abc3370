package editorconfig

import (
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestGlobs(t *testing.T) {
	for _, c := range []struct{ name, matches, misses string }{
		{"*.b", "a.b .b x/y/é.b", "a.bf a.B a.b/c"},
		{"a*e.b", "ae.b x/ace.b", "a/e.b"},
		{"a?.b", "ab.b aé.b", "a.b a/.b"},
		{"/a.b", "a.b", "x/a.b"},
		{"x/*.b", "x/a.b", "y/x/a.b x/y/a.b"},
		{"x/", "", "x x/a.b"},
		{"a**z.b", "az.b a/m/z.b x/amz.b", "a.b"},
		{"x/**/a.b", "x/a.b x/y/z/a.b", "xa.b x/ya.b"},
		{"**/x/**", "x/a.b y/x/z/a.b", "yx/a.b"},
		{"[ab].b", "a.b", "c.b ab.b"},
		{"x[!a-c]y", "xdy", "xby x/y"},
		{`[\]a-]`, "] a -", `\ b`},
		{"a[e/]c", "a[e/]c", "aec a/c"},
		{"*.{b,{p,ps}h,}", "a.b a.psh a.ph a.", "a.h"},
		{"{x/**,y}", "x/a y", "z/y"},
		{"{b}.{}", "{b}.{}", "b."},
		{"{a,b", "{a,b", "a b"},
		{`{a\,b,c\}}`, "a,b c}", "a b"},
		{"{-3..120}.b", "-3.b 0.b 120.b", "-4.b 121.b 060.b a.b"},
		{"*{10..12}*", "91125", "913"},
		{"{1..9000000000}", "8999999999", "9000000001"},
		{"{a..c}", "{a..c}", "b"},
		{`\*\[a].b`, "*[a].b", "x[a].b"},
		{"a+(b)|$.b", "a+(b)|$.b", "aab"},
		{strings.Repeat("*a", 200) + "b", strings.Repeat("a", 200) + "b", strings.Repeat("a", 400)},
	} {
		g, ok := compile(c.name)
		if !ok {
			t.Errorf("%s does not compile", c.name)
		}
		for want, paths := range map[bool]string{true: c.matches, false: c.misses} {
			for path := range strings.FieldsSeq(paths) {
				if g.matches(path) != want {
					t.Errorf("%s matches %s: want %v", c.name, path, want)
				}
			}
		}
	}
	for _, name := range []string{"app/[user-id]/**", "*.[ch", "[abc", "[]", "[!", `a\`, "{a,[}", strings.Repeat("*", maxGlob+1)} {
		if _, ok := compile(name); ok {
			t.Errorf("%.40s compiles", name)
		}
	}
}

func TestNoSectionDisturbsTheNext(t *testing.T) {
	const alphabet = `*?[]{}!^,.-\/a1 #`
	random := rand.New(rand.NewPCG(1, 2))
	for range 20_000 {
		name := make([]byte, random.IntN(10))
		for i := range name {
			name[i] = alphabet[random.IntN(len(alphabet))]
		}
		f := parse([]byte("[" + string(name) + "]\nk = first\n[*]\nk = last"))
		got := ""
		for _, s := range f.sections {
			if s.glob.matches("a/1.a") {
				got = s.properties["k"]
			}
		}
		if got != "last" {
			t.Fatalf("after [%s], k is %q", name, got)
		}
	}
}

func write(t *testing.T, dir, text string) {
	t.Helper()
	if err := os.MkdirAll(dir, 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(filepath.Join(dir, fileName), []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
}

func TestFind(t *testing.T) {
	type p = Properties
	for _, c := range []struct {
		name, outer, inner string
		want               p
	}{
		{"the nearer file wins", "[*]\na=1\nb=1", "[*]\na=2", p{"a": "2", "b": "1"}},
		{"the last value wins", "", "[*.b]\na=1\nb=1\nb=2\n[*]\na=3", p{"a": "3", "b": "2"}},
		{"paths start at the file", "[x/a.b]\na=1\n[/a.b]\nb=1", "[/a.b]\nc=1", p{"a": "1", "c": "1"}},
		{"root", "[*]\na=1", "ROOT = True", p{}},
		{"root in a section", "[*]\na=1", "[z]\nroot=true", p{"a": "1"}},
		{"root twice", "[*]\na=1", "root=true\nroot=false", p{"a": "1"}},
		{"preamble", "", "a=1", p{}},
		{"unset", "[*]\na=1", "[*]\nA=UnSet", p{}},
		{"byte-order mark", "[*]\na=1", "\ufeffroot=true\r\n[*]\r\nb=1\r\n", p{"b": "1"}},
		{"UTF-16", "", "\xff\xfe[\x00*\x00]\x00\n\x00a\x00=\x001\x00", p{"a": "1"}},
		{"comments", "", "[*] # all\n #a=1\n;b=1\n My Key = A=b ; c \nd=", p{"my key": "A=b ; c", "d": ""}},
		{"bad headers", "", "[*]\na=1\n[*\na=2\n[]\na=3\n[[abc]\na=4", p{"a": "1"}},
		{"long line", "", "#" + strings.Repeat("x", 1<<17) + "\n[*]\na=1", p{"a": "1"}},
		{"tab size", "[*]\ntab_width=8", "[*]\nindent_size=Tab", p{"indent_size": "8", "tab_width": "8"}},
		{"tab size without width", "", "[*]\nindent_size=tab", p{"indent_size": "tab"}},
		{"tab style", "", "[*]\nindent_style=tab\ntab_width=3", p{"indent_style": "tab", "indent_size": "3", "tab_width": "3"}},
		{"width from size", "", "[*]\nindent_size=3", p{"indent_size": "3", "tab_width": "3"}},
	} {
		dir := t.TempDir()
		write(t, dir, "root=true\n"+c.outer)
		write(t, filepath.Join(dir, "x"), c.inner)
		if got, err := new(Finder).Find(filepath.Join(dir, "x", "a.b")); err != nil || !maps.Equal(got, c.want) {
			t.Errorf("%s: got %v, %v; want %v", c.name, got, err, c.want)
		}
	}
}

func TestFilesThatCannotBeRead(t *testing.T) {
	dir := t.TempDir()
	write(t, dir, "root=true\n[*]\na=1")
	write(t, filepath.Join(dir, "folder", fileName), "")
	for _, path := range []string{"folder/a.b", "missing/a.b", fileName + "/a.b"} {
		if got, err := new(Finder).Find(filepath.Join(dir, path)); err != nil || got["a"] != "1" {
			t.Errorf("%s: got %v, %v", path, got, err)
		}
	}
	write(t, dir, strings.Repeat("\n", maxFileSize+1))
	if _, err := new(Finder).Find(filepath.Join(dir, "a.b")); err == nil || !strings.Contains(err.Error(), filepath.Join(dir, fileName)) {
		t.Errorf("a huge file gives %v", err)
	}
}
