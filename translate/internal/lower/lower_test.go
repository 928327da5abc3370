package lower

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"

	"esokit/translate/internal/hub"
)

// A tester runs lowered code, and holds it to what the machine has.
type tester struct {
	*testing.T
	machine Machine
	tape    map[int64]int64
	at      int64
	in      []rune
	out     strings.Builder
}

func execute(t *testing.T, m Machine, body []hub.Node, input string) *tester {
	r := &tester{T: t, machine: m, tape: map[int64]int64{}, in: []rune(input)}
	if m == Bytes {
		r.in = nil
		for _, b := range []byte(input) {
			r.in = append(r.in, rune(b))
		}
	}
	r.run(body)
	return r
}

func (r *tester) run(body []hub.Node) {
	for _, n := range body {
		v := r.tape[r.at]
		switch {
		case n.Kind == hub.Move:
			r.at += n.N
			if r.at < 0 && r.machine == Bytes {
				r.Fatal("moved left of the first cell")
			}
		case n.Kind == hub.Add:
			r.store(v+n.N, n.Wraps)
		case n.Kind == hub.Set && (n.N == 0 || r.machine != Bytes):
			r.store(n.N, false)
		case n.Kind == hub.While:
			r.while(&n)
		case n.Kind.IsBlock() && r.machine != Bytes:
			if n.Kind == hub.DoWhile || (v == 0) == (n.Kind == hub.IfZero) {
				r.run(n.Body)
			}
			if n.Kind == hub.DoWhile {
				r.while(&n)
			}
		case n.Kind == hub.ReadByte || n.Kind == hub.ReadChar && r.machine != Bytes:
			if len(r.in) > 0 {
				r.tape[r.at] = int64(r.in[0])
				r.in = r.in[1:]
			} else if r.machine != Bytes {
				r.tape[r.at] = 0
			}
		case n.Kind == hub.WriteByte && r.machine == Bytes:
			r.out.WriteByte(byte(v))
		case (n.Kind == hub.WriteByte || n.Kind == hub.WriteChar) && r.machine != Bytes:
			r.out.WriteRune(rune(v))
		default:
			r.Fatalf("machine %d has no operation %d", r.machine, n.Kind)
		}
	}
}

func (r *tester) store(v int64, wraps bool) {
	if wraps || r.machine == Bytes {
		v &= 0xff
	} else if v < 0 && r.machine == Counters {
		r.Fatal("a counter went below 0")
	}
	r.tape[r.at] = v
}

func (r *tester) while(n *hub.Node) {
	if terms, ok := n.Terms(); ok && r.tape[r.at] >= 0 && !n.Body[len(n.Body)/2].Wraps {
		rounds, home := r.tape[r.at], r.at
		for _, t := range terms {
			r.at = home + t.Offset
			r.store(r.tape[r.at]+rounds*t.N, false)
		}
		r.at = home
		r.tape[home] = 0
	}
	for r.tape[r.at] != 0 {
		r.run(n.Body)
	}
}

// try runs steps in one frame, and wants them to leave only the word behind.
func try(t *testing.T, l layout, input string, steps func(*frame)) (word []int64, output string) {
	t.Helper()
	f := newFrame(l)
	f.at = -f.origin
	steps(f)
	f.goTo(0)
	r := execute(t, l.machine, f.nodes, input)
	if r.at != int64(f.origin) {
		t.Fatalf("the pointer is %d from the origin", r.at-int64(f.origin))
	}
	for c := range int64(l.limbs + l.digits) {
		word = append(word, r.tape[r.at+c])
		delete(r.tape, r.at+c)
	}
	if d, ok := f.word.(decimal); ok {
		delete(r.tape, r.at+int64(d.sign))
	}
	for c, v := range r.tape {
		if v != 0 {
			t.Fatalf("scratch cell %d holds %d", c-r.at, v)
		}
	}
	return word, r.out.String()
}

func TestTestsOnEveryByte(t *testing.T) {
	for _, l := range []layout{{limbs: 1}, {limbs: 2}, {machine: Counters, limbs: 2}, {digits: 3}} {
		for v := range int64(257) {
			word, got := try(t, l, "", func(f *frame) {
				f.store(v, hub.Only(0))
				f.control(hub.If, hub.Any, func() { f.write(0) })
				f.control(hub.IfZero, hub.Any, func() { f.store(7, hub.Any) })
			})
			if zero := v == 0 || v == 256 && l.limbs == 1; zero != (got == "") || zero && word[0] != 7+int64(l.digits/3) {
				t.Fatalf("%+v with %d: wrote %q and left %v", l, v, got, word)
			}
		}
	}
}

func TestSubtractOrZeroOnEveryByte(t *testing.T) {
	for v := range int64(256) {
		word, _ := try(t, layout{limbs: 2}, "", func(f *frame) {
			f.add(0, v)
			f.subtractOrZero(0, 100, f.scratch[0])
		})
		if word[0] != max(v-100, 0) {
			t.Fatalf("%d gave %d", v, word[0])
		}
	}
}

func TestBinaryWordsWrap(t *testing.T) {
	for _, l := range []layout{{limbs: 2}, {limbs: 2, anyCell: true}, {machine: Counters, limbs: 2}, {machine: Integers, limbs: 2}} {
		for v := int64(-128); v < 300; v++ {
			for _, by := range []int64{1, -1, 3, -258} {
				word, _ := try(t, l, "", func(f *frame) {
					f.store(v, hub.Any)
					f.increase(by, hub.Any)
				})
				if got := word[0] | word[1]<<8; got != (v+by)&0xffff {
					t.Fatalf("%+v: %d + %d gave %d", l, v, by, got)
				}
			}
		}
	}
}

func TestDecimalWords(t *testing.T) {
	values := []int64{999, 1000, -1000, 99999, 100000, math.MaxInt32, math.MinInt32}
	for v := int64(-128); v < 128; v++ {
		values = append(values, v)
	}
	for _, l := range []layout{{digits: 10}, {machine: Counters, digits: 19}} {
		for _, v := range values {
			for _, by := range []int64{1, -1, -12} {
				_, got := try(t, l, fmt.Sprintf(" %+04d\r\nrest", v), func(f *frame) {
					f.input(hub.ReadNumber)
					f.increase(by, hub.Any)
					f.output(hub.WriteNumber, hub.Any)
					f.store(v, hub.Any)
					f.output(hub.WriteNumber, hub.Any)
				})
				if want := strconv.FormatInt(v+by, 10) + "\n" + strconv.FormatInt(v, 10) + "\n"; got != want {
					t.Fatalf("%+v: got %q, want %q", l, got, want)
				}
			}
		}
	}
}

func codecSamples() (samples []rune) {
	for r := range rune(256) {
		samples = append(samples, r)
	}
	return append(samples, 0x7ff, 0x800, 0xfff, 0x1000, 0xffff, 0x10000)
}

func TestCodec(t *testing.T) {
	for _, r := range codecSamples() {
		word, got := try(t, layout{limbs: 4, codec: true}, string(r), func(f *frame) {
			f.input(hub.ReadChar)
			f.output(hub.WriteChar, hub.Any)
			f.output(hub.WriteChar, hub.Only(int64(r)))
		})
		if value := word[0] | word[1]<<8 | word[2]<<16; got != string(r)+string(r) || value != int64(r) {
			t.Fatalf("%U: wrote %q and holds %#x", r, got, value)
		}
	}
}

func TestTranscode(t *testing.T) {
	// Each byte goes to a cell of its own, so the state must follow the pointer.
	cat := &hub.Program{Model: hub.Byte, Body: []hub.Node{
		hub.Op(hub.ReadByte, 0),
		hub.Block(hub.While, hub.Op(hub.WriteByte, 0), hub.Op(hub.Move, 1), hub.Op(hub.ReadByte, 0)),
	}}
	low, _, err := To(cat, Counters, true)
	if err != nil {
		t.Fatal(err)
	}
	text := string(codecSamples()[1:])
	if got := execute(t, Counters, low.Body, text).out.String(); got != text {
		t.Errorf("got %q", got)
	}
}

func TestChoose(t *testing.T) {
	set := func(n int64, rest ...hub.Node) []hub.Node { return append([]hub.Node{hub.Op(hub.Set, n)}, rest...) }
	loop, number := hub.Block(hub.While, hub.Op(hub.Add, -1), hub.Op(hub.WriteByte, 0)), hub.Op(hub.WriteNumber, 0)
	for i, c := range []struct {
		body []hub.Node
		want layout
	}{
		{set(255, loop), layout{limbs: 1}},
		{set(256, loop), layout{limbs: 2}},
		{set(70000, loop), layout{limbs: 4}},
		{set(70000, loop), layout{machine: Counters, limbs: 1}},
		{set(-999, number), layout{digits: 3}},
		{set(1000, number), layout{digits: 10}},
		{set(1<<40, number), layout{digits: 19}},
		{[]hub.Node{hub.Op(hub.ReadNumber, 0)}, layout{digits: 10}},
		{[]hub.Node{hub.Op(hub.ReadNumber, 0)}, layout{machine: Counters, digits: 19}},
		{[]hub.Node{hub.Op(hub.ReadNumber, 0)}, layout{machine: Integers, limbs: 1}},
	} {
		if got := choose(hub.Prepare(&hub.Program{Body: c.body}, hub.ASCII), c.want.machine); got != c.want {
			t.Errorf("program %d: got %+v, want %+v", i, got, c.want)
		}
	}
}
