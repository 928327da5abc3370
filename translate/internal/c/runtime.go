package c

import (
	_ "embed"
	"slices"
	"strings"
	"sync"
)

// runtime holds the routines, each under a line "//// name needs...", and each
// after those that it needs.
//
//go:embed runtime.c.txt
var runtime string

type section struct {
	name, code string
	needs      []string
}

var sections = sync.OnceValue(func() (all []section) {
	for _, text := range strings.Split(runtime, "//// ")[1:] {
		head, code, _ := strings.Cut(text, "\n")
		names := strings.Fields(head)
		all = append(all, section{names[0], code, names[1:]})
	}
	return all
})

func routine(name string) string {
	all := sections()
	return all[slices.IndexFunc(all, func(s section) bool { return s.name == name })].code
}

// use records that the program needs a routine, and returns its name.
func (g *generator) use(name string) string {
	g.used[name] = true
	return name
}

// routines returns those in use and no others, which a compiler would warn of.
func (g *generator) routines() (code string) {
	g.use("console")
	for _, s := range slices.Backward(sections()) {
		if g.used[s.name] {
			for _, name := range s.needs {
				g.use(name)
			}
			code = s.code + code
		}
	}
	return code
}
