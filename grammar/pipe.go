package grammar

import "strings"

// A PipeTree is a program in Pipe.
type PipeTree struct {
	Items []PipeItem `parser:"@@*"`
}

// A PipeItem has one of its fields set.
type PipeItem struct {
	Pieces *Pieces    `parser:"  @@"`
	Loop   *PipeLoop  `parser:"| @@"`
	Scope  *PipeScope `parser:"| @@"`
}

// A PipeLoop is a loop that holds a comment.
type PipeLoop struct {
	Body []PipeItem `parser:"Open @@* Close"`
}

// A PipeScope is a scope that holds a comment.
type PipeScope struct {
	Body []PipeItem `parser:"OpenScope @@* CloseScope"`
}

const pipeCommands = "#^-+?!:~<>=;()[]"

var (
	pipeParser  = onFirstUse[PipeTree]()
	pipeClasses = classify(pipeCommands)
)

func parsePipe(p *parsing) (Tree, error) {
	if err := lexBrackets(p, &pipeClasses); err != nil {
		return nil, err
	}
	warnOfGaps(p)
	tree, pieces := new(PipeTree), gather(p, p.Text)
	return tree, parseTokens(p, pipeParser(), p.Text, func(batch *PipeTree) {
		fillPipe(batch.Items, &pieces)
		tree.Items = append(tree.Items, batch.Items...)
	})
}

func fillPipe(items []PipeItem, pieces *stretches) {
	for _, item := range items {
		switch {
		case item.Loop != nil:
			fillPipe(item.Loop.Body, pieces)
		case item.Scope != nil:
			fillPipe(item.Scope.Body, pieces)
		default:
			item.Pieces.List = pieces.next()
		}
	}
}

// isPipePrefix reports whether c acts on the next character, whatever it is.
func isPipePrefix(c byte) bool { return c == '?' || c == '!' || c == '~' }

// warnOfGaps warns of a prefix that misses its command. One that ends a word,
// as in "Hello!", is punctuation and meant to miss.
func warnOfGaps(p *parsing) {
	text := p.Text
	for i := 0; i+1 < len(text) && p.heard(); i++ {
		if !isPipePrefix(text[i]) || pipeClasses[text[i+1]] >= commandClass {
			continue
		}
		if i > 0 && pipeClasses[text[i-1]] == commentClass || i == 1 && text[0] == '#' {
			continue
		}
		next := strings.IndexAny(text[i+1:], pipeCommands)
		if next < 0 {
			return
		}
		effect := "skips"
		if text[i] == '~' {
			effect = "applies to"
		}
		p.warn(i, "close the gap, or remove the "+quote(text[i:i+1]),
			"%q %s the gap after it, not the next command %q", text[i:i+1], effect, text[i+1+next:][:1])
	}
}

// Language returns [Pipe].
func (PipeTree) Language() Language { return Pipe }

// Commands returns the program's commands, with one space for each gap that
// parts a "?", "!" or "~" from the next command.
func (t *PipeTree) Commands() string {
	var s pipeSpeller
	s.items(t.Items)
	return s.String()
}

type pipeSpeller struct {
	strings.Builder
	prefix, gap bool
}

func (s *pipeSpeller) items(items []PipeItem) {
	for _, item := range items {
		switch {
		case item.Loop != nil:
			s.text("[")
			s.items(item.Loop.Body)
			s.text("]")
		case item.Scope != nil:
			s.text("(")
			s.items(item.Scope.Body)
			s.text(")")
		default:
			for _, piece := range item.Pieces.List {
				s.text(piece.Text)
			}
		}
	}
}

func (s *pipeSpeller) text(text string) {
	for _, c := range []byte(text) {
		if pipeClasses[c] < commandClass {
			s.gap = s.prefix
			continue
		}
		if s.gap {
			s.WriteByte(' ')
		}
		s.WriteByte(c)
		s.prefix, s.gap = isPipePrefix(c), false
	}
}

// Locate returns where in src the character with the given index in
// [PipeTree.Commands] starts and ends.
func (t *PipeTree) Locate(src *Source, index int) (start, end int) {
	for i := range len(src.Text) {
		if pipeClasses[src.Text[i]] >= commandClass || i > 0 && isPipePrefix(src.Text[i-1]) {
			if index--; index < 0 {
				return i, i + 1
			}
		}
	}
	return len(src.Text), len(src.Text)
}
