package hub

// A Unit is what a table of passes works on. A stage embeds it in a struct of
// its own, beside whatever its passes hand on to one another.
type Unit struct {
	// Program is the program as the last pass left it.
	Program *Program
	// Err is set by a pass that fails. No later pass runs.
	Err error
}

func (u *Unit) unit() *Unit { return u }

// A Stage is a pointer to a struct that embeds a [Unit].
type Stage interface{ unit() *Unit }

// A Pass is one row of a table of passes: a named step from hub to hub.
type Pass[S Stage] struct {
	Name string
	// If says whether the pass applies. If it is nil, the pass always does.
	If  func(S) bool
	Run func(S)
	// Repeat, in place of Name and Run, holds passes that run in order, again and
	// again, for as long as If says so.
	Repeat []Pass[S]
}

// RunPasses runs a table of passes in order, until one fails. After each pass it
// reports the program to its [Trace], as "table/pass".
func RunPasses[S Stage](table string, passes []Pass[S], stage S) {
	unit := stage.unit()
	for _, pass := range passes {
		applies := func() bool { return unit.Err == nil && (pass.If == nil || pass.If(stage)) }
		switch {
		case pass.Repeat != nil:
			for applies() {
				RunPasses(table, pass.Repeat, stage)
			}
		case applies():
			pass.Run(stage)
			if unit.Err == nil && unit.Program.Trace != nil {
				unit.Program.Trace(table+"/"+pass.Name, unit.Program)
			}
		}
	}
}

// A Trace is shown a program after each pass. It must neither change nor keep
// the program. [TraceTo] makes one that prints.
type Trace func(pass string, p *Program)
