package hub

// ObservedSteps bounds a trial run, which must be too short to notice.
//
// It is a variable only for package translate's tests. They translate thousands of
// endless programs through the public API, which has no option for it. They lower it
// while no translation is running.
var ObservedSteps = 3_000_000

// observe runs p until it reads. If p ends before that, the run is the only one
// there is: observe has then found exact ranges, and reports true. Otherwise only
// Output and Fails are to be relied on.
func observe(p *Program) bool {
	clearFindings(p.Body)
	m := NewInterpreter(p.Model, ObservedSteps)
	m.Ends = m.Run(p.Body)
	p.Facts = m.Facts
	return p.Ends
}

// clearFindings marks each node as never reached, and so each loop as never repeated.
func clearFindings(body []Node) {
	for n := range All(body) {
		n.In = none
		n.Once = n.Kind.IsLoop()
	}
}
