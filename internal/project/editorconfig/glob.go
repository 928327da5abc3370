package editorconfig

import (
	"slices"
	"strconv"
	"strings"
)

// maxGlob is the length of the longest section name, in characters. The
// specification asks for at least 1,024.
const maxGlob = 4096

// A glob is a section's name, as a sequence of terms.
type glob []term

// A term matches one part of a path. Where starts[i] says that the terms before
// it can match path[:i], it sets ends[j] if it matches path[i:j]. Following all
// positions at once needs no backtracking.
type term func(path []rune, starts, ends []bool)

// matches reports whether the glob matches a path. The path has slashes, and
// starts at the folder of the .editorconfig file.
func (g glob) matches(path string) bool {
	runes := []rune(path)
	starts := make([]bool, len(runes)+1)
	starts[0] = true
	return g.advance(runes, starts)[len(runes)]
}

// advance returns the offsets at which a match can end, given those at which it may start.
func (g glob) advance(path []rune, starts []bool) []bool {
	for _, t := range g {
		if !slices.Contains(starts, true) {
			break
		}
		ends := make([]bool, len(starts))
		t(path, starts, ends)
		starts = ends
	}
	return starts
}

// compile turns a section's name into a glob. It fails on a "[" that is never
// closed, a range of characters that runs backwards, or a final backslash.
func compile(name string) (glob, bool) {
	// A name without a slash matches in any folder.
	if !strings.Contains(name, "/") {
		name = "**/" + name
	}
	pattern := []rune(strings.TrimPrefix(name, "/"))
	if len(pattern) > maxGlob {
		return nil, false
	}
	return sequence(pattern)
}

// sequence reads all the terms of a pattern.
func sequence(pattern []rune) (g glob, ok bool) {
	for i := 0; i < len(pattern); {
		startsName := i == 0 || pattern[i-1] == '/'
		t, length := firstTerm(pattern[i:], startsName)
		if t == nil {
			return nil, false
		}
		g = append(g, t)
		i += length
	}
	return g, true
}

// firstTerm returns the term that starts a pattern and its length, or nil.
// startsName says that the pattern stands at the start of a file's or folder's name.
func firstTerm(pattern []rune, startsName bool) (term, int) {
	head := string(pattern[:min(len(pattern), 3)])
	switch {
	case head == "**/" && startsName:
		return either(glob{}, glob{repeat(isAny), literal('/')}), 3
	case strings.HasPrefix(head, "**"):
		return repeat(isAny), 2
	case head == `\`:
		return nil, 0
	}
	switch pattern[0] {
	case '*':
		return repeat(inName), 1
	case '?':
		return single(inName), 1
	case '\\':
		return literal(pattern[1]), 2
	case '[':
		return class(pattern)
	case '{':
		return braces(pattern)
	}
	return literal(pattern[0]), 1
}

func isAny(rune) bool    { return true }
func inName(r rune) bool { return r != '/' }

func literal(want rune) term { return single(func(r rune) bool { return r == want }) }

// single matches one character that is accepted.
func single(accepts func(rune) bool) term {
	return func(path []rune, starts, ends []bool) {
		for i, r := range path {
			ends[i+1] = starts[i] && accepts(r)
		}
	}
}

// repeat matches any number of characters that are accepted.
func repeat(accepts func(rune) bool) term {
	return func(path []rune, starts, ends []bool) {
		copy(ends, starts)
		for i, r := range path {
			ends[i+1] = ends[i+1] || ends[i] && accepts(r)
		}
	}
}

// either matches any one of the choices.
func either(choices ...glob) term {
	return func(path []rune, starts, ends []bool) {
		for _, choice := range choices {
			for i, reached := range choice.advance(path, starts) {
				ends[i] = ends[i] || reached
			}
		}
	}
}

// integer matches a number from low to high, without leading zeros.
func integer(low, high int64) term {
	const maxLength = len("-9223372036854775808")
	return func(path []rune, starts, ends []bool) {
		for i := range path {
			for j := i + 1; starts[i] && j <= min(len(path), i+maxLength); j++ {
				text := string(path[i:j])
				n, err := strconv.ParseInt(text, 10, 64)
				if err == nil && low <= n && n <= high && strconv.FormatInt(n, 10) == text {
					ends[j] = true
				}
			}
		}
	}
}

// class reads "[abc]", "[a-c]" or "[!abc]". Brackets around a slash are
// ordinary characters.
func class(pattern []rune) (term, int) {
	i := 1
	negated := len(pattern) > 1 && (pattern[1] == '!' || pattern[1] == '^')
	if negated {
		i++
	}
	next := func() rune {
		if pattern[i] == '\\' && i+1 < len(pattern) {
			i++
		}
		i++
		return pattern[i-1]
	}
	type span struct{ low, high rune }
	var spans []span
	// A "]" that comes first is a member of the class, and does not close it.
	for i < len(pattern) && (pattern[i] != ']' || spans == nil) {
		low := next()
		high := low
		if i+1 < len(pattern) && pattern[i] == '-' && pattern[i+1] != ']' {
			i++
			high = next()
		}
		spans = append(spans, span{low, high})
	}
	switch {
	case i == len(pattern):
		return nil, 0
	case slices.Contains(pattern[:i], '/'):
		return literal('['), 1
	case slices.ContainsFunc(spans, func(s span) bool { return s.low > s.high }):
		return nil, 0
	}
	return single(func(r rune) bool {
		listed := slices.ContainsFunc(spans, func(s span) bool { return s.low <= r && r <= s.high })
		return inName(r) && listed != negated
	}), i + 1
}

// braces reads "{a,b}" or "{1..9}". Any other "{" is an ordinary character.
func braces(pattern []rune) (term, int) {
	parts, length := splitBraces(pattern)
	if len(parts) == 1 {
		from, to, _ := strings.Cut(string(parts[0]), "..")
		low, errLow := strconv.ParseInt(from, 10, 64)
		high, errHigh := strconv.ParseInt(to, 10, 64)
		if errLow == nil && errHigh == nil {
			return integer(low, high), length
		}
	}
	if len(parts) < 2 {
		return literal('{'), 1
	}
	var choices []glob
	for _, part := range parts {
		choice, ok := sequence(part)
		if !ok {
			return nil, 0
		}
		choices = append(choices, choice)
	}
	return either(choices...), length
}

// splitBraces returns the parts between the commas of the braces that start a
// pattern, and their whole length. There are none if the braces never close.
func splitBraces(pattern []rune) (parts [][]rune, length int) {
	depth, start := 0, 1
	for i := 1; i < len(pattern); i++ {
		switch r := pattern[i]; {
		case r == '\\':
			i++
		case r == '{':
			depth++
		case r == '}' && depth > 0:
			depth--
		case r == '}':
			return append(parts, pattern[start:i]), i + 1
		case r == ',' && depth == 0:
			parts = append(parts, pattern[start:i])
			start = i + 1
		}
	}
	return nil, 0
}
