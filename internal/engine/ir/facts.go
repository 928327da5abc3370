package ir

// A fact says that the cell at off holds a value.
type fact struct {
	off   int32
	value uint32
}

// facts holds the cells whose values are known. It forgets the oldest when it
// is full, so that a copy or a search takes constant time.
type facts struct {
	n    int
	list [24]fact
}

func (f *facts) get(off int32) (uint32, bool) {
	for _, k := range f.list[:f.n] {
		if k.off == off {
			return k.value, true
		}
	}
	return 0, false
}

func (f *facts) holds(k fact) bool {
	v, ok := f.get(k.off)
	return ok && v == k.value
}

// keep keeps only the facts that pass a test.
func (f *facts) keep(test func(fact) bool) {
	n := 0
	for _, k := range f.list[:f.n] {
		if test(k) {
			f.list[n] = k
			n++
		}
	}
	f.n = n
}

func (f *facts) forget(off int32) { f.keep(func(k fact) bool { return k.off != off }) }

func (f *facts) set(off int32, value uint32) {
	f.forget(off)
	if f.n == len(f.list) {
		f.n = copy(f.list[:], f.list[1:])
	}
	f.list[f.n] = fact{off, value}
	f.n++
}

// assign records that the cell at off now holds value.
func (f *facts) assign(off int32, value Expr) {
	if value.IsConst() {
		f.set(off, value.Const)
	} else {
		f.forget(off)
	}
}

// move renames the cells after the base has moved.
func (f *facts) move(by int32) {
	for i := range f.list[:f.n] {
		f.list[i].off -= by
	}
}

// eval returns the value of a linear expression, if it is known. The caller must wrap it.
func (f *facts) eval(e Expr) (uint32, bool) {
	sum := e.Const
	for _, t := range e.Terms {
		v, ok := f.get(t.A)
		if !ok {
			return 0, false
		}
		sum += t.K * v
	}
	return sum, true
}

// redundant reports whether assigning value to the cell at off changes nothing.
func (f *facts) redundant(off int32, value Expr) bool {
	return value.isCell(off) || value.IsConst() && f.holds(fact{off, value.Const})
}
