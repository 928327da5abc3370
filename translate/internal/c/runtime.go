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

// A runtimeRoutine is one named piece of the runtime.
type runtimeRoutine struct {
	name, code string
	needs      []string
}

var runtimeRoutines = sync.OnceValue(func() (all []runtimeRoutine) {
	for _, text := range strings.Split(runtime, "//// ")[1:] {
		head, code, _ := strings.Cut(text, "\n")
		names := strings.Fields(head)
		all = append(all, runtimeRoutine{names[0], code, names[1:]})
	}
	return all
})

// routine returns the code of a routine.
func routine(name string) string {
	all := runtimeRoutines()
	return all[slices.IndexFunc(all, func(s runtimeRoutine) bool { return s.name == name })].code
}

// use records that the program needs a routine, and returns its name.
func (g *generator) use(name string) string {
	g.used[name] = true
	return name
}

// routines returns the code of the routines in use, and of those that they need.
// It leaves out the others, of which a compiler would warn.
func (g *generator) routines() (code string) {
	g.use("console")
	for _, s := range slices.Backward(runtimeRoutines()) {
		if g.used[s.name] {
			for _, name := range s.needs {
				g.use(name)
			}
			code = s.code + code
		}
	}
	return code
}
