package repl

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"regexp"
	"strings"
	"sync"

	"esokit/format"
	"esokit/grammar"
	"esokit/translate"
)

const help = `Each entry runs on the memory that the last one left. An open bracket asks for
more. A program that reads takes the lines that follow.

  :help         show this
  :reset        clear the memory, and forget the entries
  :load FILE    run a file as an entry
  :show [LANG]  print the entries so far as one program, or its translation
  :quit         leave; so do :exit and Ctrl-D

Alone on a line, help, exit and quit need no colon.
Ctrl-C stops a loop and keeps the memory. The up and down arrows recall lines.
`

var errQuit = errors.New("quit")

// commandPattern matches a command: a colon, a name and an argument. The name must
// start with a letter, because a colon alone is code in Pipe. The words help, exit
// and quit need no colon, even in a language in which their letters are code.
var commandPattern = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^\s*(?::([A-Za-z]+)\s*(.*?)|(?i:(help|exit|quit)))\s*$`)
})

func isCommand(line string) bool { return commandPattern().MatchString(line) }

// command carries out a line that [isCommand] accepts. A name may be abbreviated.
func (r *repl) command(ctx context.Context, line string) error {
	match := commandPattern().FindStringSubmatch(line)
	name := strings.ToLower(cmp.Or(match[1], match[3]))
	argument := match[2]
	abbreviates := func(command string) bool { return strings.HasPrefix(command, name) }
	switch {
	case abbreviates("load"):
		return r.load(ctx, argument)
	case abbreviates("show"):
		return r.show(ctx, argument)
	case argument != "": // no other command takes one
	case abbreviates("help"):
		_, err := fmt.Fprint(r.out, help)
		return err
	case abbreviates("reset"):
		defer r.draw()
		return r.reset()
	case abbreviates("quit"), abbreviates("exit"):
		return errQuit
	}
	return fmt.Errorf("unknown command %.40q; :help lists the commands", strings.TrimSpace(line))
}

func (r *repl) load(ctx context.Context, path string) error {
	if path == "" {
		return errors.New("name the file, as in :load hello" + r.lang.Extensions()[0])
	}
	if lang, ok := grammar.ForFile(path); ok && lang != r.lang {
		return fmt.Errorf("%s is in %v; translate it first, with esotr --to %v", path, lang, r.lang)
	}
	// Opening a named pipe could block beyond the reach of Ctrl-C.
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return fmt.Errorf("%s is not a regular file", path)
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	src, err := grammar.Read(path, file, 0)
	if err != nil {
		return err
	}
	return r.execute(ctx, src)
}

// show prints the entries as one program, in the given language if there is one.
func (r *repl) show(ctx context.Context, language string) (err error) {
	to := r.lang
	if language != "" {
		to, err = grammar.Lookup(language)
		if err != nil {
			return err
		}
	}
	text, err := join(r.entries)
	if err == nil && to != r.lang {
		text, err = r.translate(ctx, text, to)
	}
	if err != nil {
		return err
	}
	_, err = r.out.Write(text)
	r.out.endLine()
	return err
}

func (r *repl) translate(ctx context.Context, text []byte, to grammar.Language) ([]byte, error) {
	src, err := grammar.Decode("entries", text)
	if err != nil {
		return nil, err
	}
	f, err := r.parse(src)
	if err != nil {
		return nil, err
	}
	result, err := translate.File(ctx, f, to, translate.Options{
		Dialect: r.opts.Dialect, MaxSteps: r.opts.MaxSteps, MaxCells: r.opts.MaxCells,
	})
	if err != nil {
		return nil, err
	}
	for _, caveat := range result.Caveats {
		r.report.Caveat(caveat)
	}
	for _, note := range result.Notes {
		r.report.Note(note)
	}
	return result.Text, nil
}

// join returns the entries as the text of one program.
func join(entries []*grammar.File) ([]byte, error) {
	var text []byte
	for _, f := range entries {
		if _, hasJumps := f.Tree.(*grammar.AsPLTree); hasJumps {
			return format.Tree(joinAsPL(entries), format.Options{})
		}
		text = append(text, strings.TrimSuffix(f.Text, "\n")...)
		text = append(text, '\n')
	}
	return text, nil
}

// joinAsPL joins the entries' trees. It moves the target of each jump, because that
// counts from the start of the jump's own entry.
func joinAsPL(entries []*grammar.File) *grammar.AsPLTree {
	var whole grammar.AsPLTree
	for _, f := range entries {
		before := len(whole.Items)
		for _, item := range f.Tree.(*grammar.AsPLTree).Items {
			if item.Block != nil {
				block := *item.Block
				block.Target += before
				if !strings.HasSuffix(block.Text, "]") { // an open block would swallow the next entry
					block.Text += "]"
				}
				item.Block = &block
			}
			whole.Items = append(whole.Items, item)
		}
	}
	return &whole
}
