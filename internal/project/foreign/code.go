package foreign

import (
	"regexp"
	"strings"
	"sync"
)

// A signature is a line that marks a language.
type signature struct {
	kind Kind
	line pattern
}

// pattern is a regular expression that is compiled when it is first used.
// Compiling them all would be much of the time that a command takes to start.
type pattern func() *regexp.Regexp

func newPattern(expr string) pattern {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expr) })
}

func (p pattern) MatchString(s string) bool { return p().MatchString(s) }

// lines returns a pattern for a line that starts with one of the patterns.
func lines(patterns ...string) pattern {
	return newPattern(`(?m)^[ \t]*(?:` + strings.Join(patterns, "|") + `)`)
}

// signatures are tried in order, so the more specific come first.
var signatures = []signature{
	{markup, newPattern(`(?i)\A\s*<(\?xml |!doctype |html\b)`)},
	{limbo, lines(`implement \w+(, *\w+)*;`, `include "";`, `[\w, ()]+ := .*;`, `\w[\w.]*\(\w[\w, ]*: *\w.*\)(: .*)?\s*\{`, `\w+ *: *(module|adt)\s*\{`)},
	{beef, lines(`using (static |internal )?[\w.]+( *=.*)?;`, `namespace [\w.]+;`)},
	{shader, lines(
		`(ps|vs|xps)[._]\d[._]\w+\s*$`, `!!ARBfp`, `#version \d{3}`, `(cbuffer|technique\d*|sampler\w*|Texture\w+|SamplerState)\b[\w <>]*[;:{=\n]`,
		`((uniform|varying|in|out|const|static|lowp|mediump|highp) +)*(float|half|vec|mat)[234](x[234])? +\w+ *[(;:=]`,
		`precision \w+ float;`, `gl_Frag\w+`)},
	{beef, lines(
		`namespace [\w.]+\s*\{`,
		`((public|private|internal|static|abstract|sealed) +)*(class|struct|enum|interface|extension) +\w+(<.*>)?( *:.*| +where .*)?\s*[{;]`)},
	{powerShell, lines(
		`(Get|Set|New|Write|Import|Invoke|Remove|Add|Start)-[A-Z]\w+`, `(?i:param) *\(`, `(?i:function) [\w-]+\s*[({]`, `\$[\w:]+ *= *\S`)},
	{shell, newPattern(`\A#!.*\b(sh|bash|zsh|ksh|psh|perl|python\d?|pwsh)\s`)},
	{bLanguage, lines(`(extrn|auto) +\w+.*;`, `[\w.]+ *\([\w, ]*\)\s*(\{|\$\(|\w.*;)`)},
	{cFamily, lines(
		`# *include *["<]`, `# *define +\w`, `\w[\w *<>]* \*?\w+ *\([^()]*\)(\s*:\s*\w+)?\s*\{`, `\w+ *\(.*\);`, `[\w.\[\]]+ *:?= *[^;\n]+;`)},
}

var (
	// declaration is how files in Limbo and Beef begin.
	declaration = newPattern(`\A\s*(implement \w+(, *\w+)*;|using [\w.]+;|namespace [\w.]+\s*[;{])`)
	statement   = newPattern(`[;{}]$|^[{}]|^#\w|^\$[\w()]|^[A-Z][a-z]+-[A-Z]|^<\??\w.*>$|^[a-z_\d]+ +[a-z]+\d+\b|^[pv]s[._]\d`)
	sentence    = newPattern(`(\pL+,? +){3}\pL|^[\pL ]+$`)
)

// conventionalKind recognises binary data and conventional languages. The text must
// have a language's signature outside its comments, and more statements than prose.
func conventionalKind(text string) Kind {
	if isBinary(text) {
		return binary
	}
	code, comments := splitComments(text)
	if strings.TrimSpace(code) == "" { // the whole file is commented out
		code = strings.NewReplacer("//", "", "/*", "", "*/", "").Replace(comments)
	}
	statements, prose := 0, 0
	for line := range strings.Lines(code) {
		line = strings.TrimSpace(line)
		switch {
		case strings.HasPrefix(line, "#!"):
			statements++
		case strings.HasPrefix(line, "#") && !statement.MatchString(line), strings.HasPrefix(line, ";"):
			// A comment in Limbo, a script or assembly.
		case statement.MatchString(line):
			statements++
		case strings.Contains(line, " ") && !strings.ContainsAny(line, "(=") && sentence.MatchString(line):
			prose++
		}
	}
	if statements > prose {
		for _, s := range signatures {
			if s.line.MatchString(code) {
				return s.kind
			}
		}
	}
	return None
}

// splitComments separates a text as C would, except that "#" and a blank start
// a comment too. Each string in the code is emptied.
func splitComments(text string) (code, comments string) {
	var inCode, inComments strings.Builder
	for text != "" {
		size := 1
		switch {
		case strings.HasPrefix(text, "//"), strings.HasPrefix(text, "# "), strings.HasPrefix(text, "#\t"):
			size = lineLength(text)
			inComments.WriteString(text[:size] + "\n")
		case strings.HasPrefix(text, "/*"):
			body, _, closed := strings.Cut(text[2:], "*/")
			if !closed {
				return inCode.String() + text, inComments.String()
			}
			size = len(body) + len("/**/")
			inComments.WriteString(body + "\n")
		case text[0] == '"':
			size = stringLength(text)
			if size > 1 {
				inCode.WriteByte('"')
			}
			inCode.WriteByte('"')
		default:
			inCode.WriteByte(text[0])
		}
		text = text[size:]
	}
	return inCode.String(), inComments.String()
}

func lineLength(text string) int {
	line, _, _ := strings.Cut(text, "\n")
	return len(line)
}

// stringLength returns the length of the string that opens text, or 1 if no
// quote on the line closes it.
func stringLength(text string) int {
	if i := strings.IndexAny(text[1:], "\"\n"); i >= 0 && text[i+1] == '"' {
		return i + 2
	}
	return 1
}
