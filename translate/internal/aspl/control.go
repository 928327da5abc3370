package aspl

import (
	"esokit/translate/internal/hub"
)

// The blocks below are built from the one jump. To jump for certain they add 1
// to a cell that is not -1, and take it off where the paths meet. So the path
// that does not jump adds 1 as well.

// ifZero writes
//
//	[j,E] body E:
func (w *writer) ifZero(body func()) {
	skip := w.jump(0)
	body()
	skip.Target = w.label()
}

// ifOne tests a cell that is 0 or 1 with one jump.
//
//	-[j,E]+ body - E: +
func (w *writer) ifOne(body func()) {
	w.add(-1)
	w.ifZero(func() {
		w.add(1)
		body()
		w.add(-1)
	})
	w.add(1)
}

// ifNonzero writes
//
//	[j,B]+[j,E] B: body + E: -
func (w *writer) ifNonzero(body func()) {
	enter := w.jump(0)
	w.add(1)
	skip := w.jump(0)
	enter.Target = w.label()
	body()
	w.add(1)
	skip.Target = w.label()
	w.add(-1)
}

// doWhile writes
//
//	B: body [j,B]
func (w *writer) doWhile(body func()) {
	start := w.label()
	body()
	w.jump(start)
}

// while writes a loop for a cell that starts within in. If that may be 0 but
// not -1, the loop is entered at its test:
//
//	+[j,T] B: body + T: -[j,B]
func (w *writer) while(in hub.Range, body func()) {
	switch {
	case !in.Has(0):
		w.doWhile(body)
	case in.Has(-1):
		w.ifNonzero(func() { w.doWhile(body) })
	default:
		w.add(1)
		enter := w.jump(0)
		w.doWhile(func() {
			body()
			w.add(1)
			enter.Target = w.label()
			w.add(-1)
		})
	}
}
