package foreign

import (
	"slices"
	"strings"
)

const commands = "+-<>.,[]"

// plentyOfCode is a number of Brainfuck commands that no text holds by chance.
const plentyOfCode = 40

func isCommand(c byte) bool { return strings.IndexByte(commands, c) >= 0 }

func onlyCommands(text string) bool { return strings.Trim(text, commands) == "" }

// loopIdioms are common in Brainfuck, and in no other language.
var loopIdioms = []string{
	"[-]", "[+]", "[<]", "[>]", "[->", "[-<", "[>+", "[<+", "[>-", "[<-", "[>>", "[<<", "[>,", "[.>", "[.<", "[.[", "[.-", "[.+",
	">-]", "<-]", ">+]", "<+]", "<<]", ">>]", ".,]", ",.]", ">,]", ".>]", ".<]", "++[",
}

func hasLoopIdiom(text string) bool {
	return strings.ContainsAny(text, "[]") &&
		slices.ContainsFunc(loopIdioms, func(idiom string) bool { return strings.Contains(text, idiom) })
}

// brainfuckIn counts the commands in those runs of commands that are typical of
// Brainfuck: a run with a loop idiom, or one that counts up.
func brainfuckIn(text string) (count int) {
	for i := 0; i < len(text); i++ {
		start := i
		for i < len(text) && isCommand(text[i]) {
			i++
		}
		run := text[start:i]
		if len(run) < 3 {
			continue
		}
		// Befunge adds up its stack with "++++" too, but among other commands.
		alone := (start == 0 || text[start-1] <= ' ') && (i == len(text) || text[i] <= ' ')
		countsUp := alone && strings.Contains(run, "+++") || strings.Contains(run, "++++++++")
		if countsUp || hasLoopIdiom(run) {
			count += len(run)
		}
	}
	return count
}

// hasBrainfuckLine finds code that is too short or too spread out for
// [brainfuckIn]. It looks at the first and the last word of each line, for one of
// only commands that prints or opens a loop, such as ",." or "[". It passes over
// "..." and "x = [", which other languages write.
func hasBrainfuckLine(text string) bool {
	for line := range strings.Lines(text) {
		words := strings.Fields(line)
		if len(words) == 0 {
			continue
		}
		for _, word := range []string{words[0], words[len(words)-1]} {
			prints := strings.Contains(word, ".") && !strings.Contains(word, "..")
			opens := strings.Count(word, "[") > strings.Count(word, "]") && !strings.Contains(line, "= [")
			if onlyCommands(word) && (prints || opens) {
				return true
			}
		}
	}
	return false
}

// withoutCommentLoops removes the loops of several lines that Brainfuck never
// runs: one that comes first, or straight after "]". They may quote anything.
func withoutCommentLoops(text string) string {
	var kept strings.Builder
	from := 0    // where the text that is still to be kept starts
	dead := true // a loop that starts here never runs
	for i := 0; i < len(text); i++ {
		if text[i] == '[' && dead {
			end := closing(text, i)
			if strings.Contains(text[i:end], "\n") && (end < len(text) || i == 0) {
				kept.WriteString(text[from:i])
				from = end
			}
			i = end - 1
		} else if isCommand(text[i]) {
			dead = text[i] == ']'
		}
	}
	return kept.String() + text[from:]
}

// closing returns the offset after the bracket that closes the one at open, or
// else the text's length.
func closing(text string, open int) int {
	depth := 0
	for i := open; i < len(text); i++ {
		switch text[i] {
		case '[':
			depth++
		case ']':
			depth--
			if depth == 0 {
				return i + 1
			}
		}
	}
	return len(text)
}
