package verify_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"esokit/format"
	"esokit/grammar"
	"esokit/internal/testkit"
	"esokit/interp"
	"esokit/translate"
	"esokit/verify"
)

func source(t *testing.T, lang grammar.Language, text string) verify.Program {
	t.Helper()
	f, err := grammar.ParseString(lang, "program."+lang.String(), text)
	if err != nil {
		t.Fatal(err)
	}
	return verify.Program{File: f}
}

func translated(t *testing.T, p verify.Program, to grammar.Language) verify.Program {
	t.Helper()
	if to == p.File.Language() {
		return p
	}
	result, err := translate.File(t.Context(), p.File, to, translate.Options{Dialect: p.Dialect, Format: format.Options{Minify: true}})
	if err != nil {
		t.Fatal(err)
	}
	return source(t, to, string(result.Text))
}

// maxSteps is the budget of a run in most tests. It also bounds each part of a search,
// so a low one makes a proof that cannot succeed give up soon. With the tag "full" it
// is 0, for the budgets that users get.
var maxSteps = int64(testkit.Count(1_000_000, 0))

func compare(t *testing.T, a, b verify.Program) *verify.Report {
	t.Helper()
	return compareWithin(t, a, b, maxSteps)
}

func compareWithin(t *testing.T, a, b verify.Program, steps int64) *verify.Report {
	t.Helper()
	r, err := verify.Programs(t.Context(), a, b, verify.Options{MaxSteps: steps})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// labelled turns each "@x" into the AsPL jump to the place marked ":x".
func labelled(code string) string {
	code = regexp.MustCompile(`@(.)`).ReplaceAllString(code, "[j,@@$1]")
	var labels []string
	for at := strings.Index(code, ":"); at >= 0; at = strings.Index(code, ":") {
		labels = append(labels, "@@"+code[at+1:at+2], fmt.Sprintf("%03d", at-1))
		code = code[:at] + code[at+2:]
	}
	return strings.NewReplacer(labels...).Replace(code)
}

func minus(c byte) string { return strings.Repeat("-", int(c)) }

// passwords has ways to check a password in Brainfuck. Each gives code that leaves
// the pointer on a cell that is 1 for the right password, and else 0.
var passwords = map[string]func(word string) string{
	"stops at the first wrong letter": func(word string) string {
		code := "+"
		for _, c := range []byte(word) {
			code += "[->+>," + minus(c) + "[[-]<->]<<]>[-<+>]<"
		}
		return code
	},
	"reads and checks every letter": func(word string) string {
		code := "+"
		for _, c := range []byte(word) {
			code += ">," + minus(c) + "[[-]<[-]>]<"
		}
		return code
	},
	"reads all, then checks every letter": func(word string) string {
		code := strings.Repeat(",>", len(word)) + "+"
		for i := len(word) - 1; i >= 0; i-- {
			code += "<" + minus(word[i]) + "[[-]>[-]<]>[-<+>]<"
		}
		return code
	},
	"reads all, then stops at the last wrong letter": func(word string) string {
		code := strings.Repeat(",>", len(word)) + "+"
		for i := len(word) - 1; i >= 0; i-- {
			code += "[->+<<" + minus(word[i]) + "[[-]>>-<<]>]<[-]>>[-<<+>>]<<"
		}
		return code
	},
	"checks in one loop over a table": func(word string) string {
		// Each letter has three cells: the table's, the input's, and the verdict so far.
		code := ">>>"
		for _, c := range []byte(word) {
			code += strings.Repeat("+", int(c)) + ">,>>"
		}
		return code + "<+<<[[->-<]>[[-]>[-]<]>[-<<<+>>>]<<<<<]>>"
	},
}

func TestFindsPasswords(t *testing.T) {
	const word = "s3Cr et!"
	for name, check := range passwords {
		plain := source(t, grammar.BF, check(word)+"[-]+.")
		guarded := source(t, grammar.BF, check(word)+"+.")
		for _, to := range []grammar.Language{grammar.BF, grammar.Pipe, grammar.AsPL} {
			if to == grammar.Pipe && strings.Contains(name, "table") {
				continue // this search alone takes several seconds
			}
			t.Run(fmt.Sprint(name, " in ", to), func(t *testing.T) {
				t.Parallel()
				if to != grammar.BF && !strings.HasPrefix(name, "stops") {
					testkit.SkipUnlessFull(t, "a long search")
				}
				a, b := plain, translated(t, guarded, to)
				if to == grammar.AsPL {
					a, b = b, source(t, grammar.Pipe, "+>")
				}
				if r := compare(t, a, b); r.Verdict != verify.Different || string(r.Input) != word {
					t.Error(r)
				}
			})
		}
	}
}

// magic returns AsPL that reads a number for each of some, and prints 1 if they are
// those, and else 0.
func magic(numbers ...int) string {
	code := "+"
	for _, n := range numbers {
		code += fmt.Sprintf(">i[k,-,%d]", n)
	}
	return labelled(code + strings.Repeat("@n<", len(numbers)) + "@y:nr:yp")
}

func TestFindsMagicNumbers(t *testing.T) {
	for _, numbers := range [][]int{{500}, {987_654}, {1234, 77, 4319}} {
		var want string
		for _, n := range numbers {
			want += fmt.Sprintln(n)
		}
		plain := source(t, grammar.AsPL, strings.Repeat("i", len(numbers))+"rp")
		for _, to := range []grammar.Language{grammar.AsPL, grammar.BF, grammar.Pipe} {
			if to == grammar.Pipe && numbers[0] > 100_000 {
				continue // the translation counts up to the number, which takes too long
			}
			t.Run(fmt.Sprint(numbers, " in ", to), func(t *testing.T) {
				t.Parallel()
				if to == grammar.Pipe || to == grammar.BF && numbers[0] > 1000 {
					testkit.SkipUnlessFull(t, "a long search")
				}
				r := compare(t, plain, translated(t, source(t, grammar.AsPL, magic(numbers...)), to))
				if r.Verdict != verify.Different || strings.TrimSpace(string(r.Input)) != strings.TrimSpace(want) {
					t.Error(r)
				}
			})
		}
	}
}

func wantDifference(t *testing.T, a, b verify.Program, wanted func(input string) bool) {
	t.Helper()
	if r := compare(t, a, b); r.Verdict != verify.Different || !wanted(string(r.Input)) {
		t.Errorf("%.60s and %.60s are %v", a.File.Text, b.File.Text, r)
	}
}

func is(want string) func(string) bool { return func(input string) bool { return input == want } }

func TestFindsNumbersThatAreNotInTheText(t *testing.T) {
	// This subtracts 701 times 303, and prints 1 if nothing is left.
	product := labelled("i>[k,+,701]:a<[k,-,303]>-@a<@n+@y:nr:yp")
	wantDifference(t, source(t, grammar.AsPL, "irp"), source(t, grammar.AsPL, product), is("212403\n"))

	// This reads a decimal number into a 32-bit cell, and prints 1 if it is 650 times 250.
	read := ",[" + minus('\n') + "[" + minus('0'-'\n') + ">[->++++++++++<]>[-<+>]<<[->+<]>>>+<<<]>>>[-<<<,>>>]<<<]"
	times := strings.Repeat("+", 650) + "[->" + minus(250) + "<]"
	b := source(t, grammar.BF, read+times+"+>[[-]<->]<.")
	b.Dialect = interp.Dialect{Cell: 32}
	wantDifference(t, source(t, grammar.BF, "."), b, is("162500"))
}

func TestFindsMagicNumberInDhstix(t *testing.T) {
	// The loop moves right until it finds a 0. That is the number's cell for just one number.
	program := func(n int) verify.Program {
		return source(t, grammar.Dhstix, testkit.Dhstix(">i"+strings.Repeat("-", n)+">>+<<<|>|>>p"))
	}
	wantDifference(t, source(t, grammar.AsPL, "irp"), program(2718), is("2718\n"))
}

// catWithMark returns AsPL that copies its input, and prints "!" after so many bytes.
// With atEnd it does so only if the input ends just there.
func catWithMark(bytes int, atEnd bool) string {
	if atEnd {
		return labelled(fmt.Sprintf(">[k,+,%d]<s@a+@e:ac>-<s@a:e>@z[o,!]c:z", bytes))
	}
	return labelled(fmt.Sprintf(">[k,+,%d]<s@a+@z:ac>-@b[o,!]c:b<s@a:z", bytes))
}

func TestFindsLateChanges(t *testing.T) {
	t.Parallel()
	cat := source(t, grammar.BF, ",[.,]")
	length := testkit.Count(300, 613) // longer than any sample
	for _, atEnd := range []bool{false, true} {
		marking := source(t, grammar.AsPL, catWithMark(length, atEnd))
		for i, to := range []grammar.Language{grammar.AsPL, grammar.BF, grammar.Pipe} {
			if testkit.InSample(i, 3) {
				wantDifference(t, cat, translated(t, marking, to), func(input string) bool { return len(input) == length })
			}
		}
	}
}

// These programs store their input, so their states never repeat. The second drops the 400th byte.
func TestFindsLateChangesInStoredInput(t *testing.T) {
	testkit.SkipUnlessFull(t, "a long search")
	t.Parallel()
	reverse := source(t, grammar.BF, ">,[>,]<[.<]")
	dropping := source(t, grammar.Pipe, "<?[#<?]-"+strings.Repeat("+", 400)+"(#~:=?(~~^)):?[^>:?]")
	wantDifference(t, reverse, dropping, func(input string) bool { return len(input) == 400 })
}

func TestFindsPasswordsInOtherStyles(t *testing.T) {
	const word = "Zq7#kw0x"
	var eachLetter, stored, popped string
	for i, c := range []byte(word) {
		eachLetter += fmt.Sprintf("s[k,-,%d]@n", c)
		stored += "<" + minus(word[len(word)-1-i]-'\n') + "[[-]>[-]<]>[-<+>]<"
		popped = "^(#-" + strings.Repeat("+", int(c)) + "=#-=?;)" + popped
	}
	silent := source(t, grammar.PF, "")
	for name, b := range map[string]verify.Program{
		"reads on only after a right letter": source(t, grammar.AsPL, labelled(eachLetter+"+p:n")),
		"reads a line, and checks its length first": source(t, grammar.Pipe,
			"[<(#-++++++++++=(#-=)?(~^))?#?]-++++++++(#~:=#-=?;)"+popped+"+>"),
		"reads a line, and checks its length last": source(t, grammar.BF,
			"+[-,["+minus('\n')+"[[->+<]>>+<<]]>[-<+>]>[-<+>]<]<+"+stored+"<[[-]>[-]<]>[.-]"),
	} {
		if r := compare(t, silent, b); r.Verdict != verify.Different || string(r.Input) != word {
			t.Errorf("%s: %v", name, r)
		}
	}
}

func TestFindsMagicNumbersWithEarlyExit(t *testing.T) {
	b := source(t, grammar.AsPL, labelled("i[k,-,4711]@ni[k,-,815]@ni[k,-,90210]@np:n"))
	wantDifference(t, source(t, grammar.AsPL, labelled("i[k,-,4711]@ni[k,-,815]@ni:n")), b, is("4711\n815\n90210\n"))
	// Only the right letter leads to the number.
	b = source(t, grammar.AsPL, labelled("s[k,-,113]@ni[k,-,31337]@np:n"))
	wantDifference(t, source(t, grammar.AsPL, labelled("s[k,-,113]@ni:n")), b, func(input string) bool { return strings.TrimSpace(input) == "q31337" })
}

func TestSearchesBeyondAProofForASCII(t *testing.T) {
	b := source(t, grammar.AsPL, labelled("s@a+@z:ac[k,-,223]@b[o,!]c:bs@a:z"))
	wantDifference(t, source(t, grammar.Pipe, "[<>?]"), b, is("ß"))
}

// A fault in a reader can give two different programs one hub.
func TestDifferenceWinsOverIdenticalHubs(t *testing.T) {
	for input, pair := range map[string][2]string{
		"5000":   {magic(5000), magic(5001)},
		"987653": {"irp", magic(987_653)},
		"qz":     {"ss", labelled("s[k,-,113]@ns[k,-,122]@np:n")},
	} {
		r, err := verify.AsIfIdentical(t.Context(), source(t, grammar.AsPL, pair[0]), source(t, grammar.AsPL, pair[1]))
		got := strings.TrimSpace(string(r.Input))
		if err != nil || r.Verdict != verify.Different || got != input && got != "5001" {
			t.Errorf("%q: got %v, %v; want a difference on %q", pair, r, err, input)
		}
	}
}
