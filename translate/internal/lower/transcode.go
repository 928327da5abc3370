package lower

import (
	"cmp"
	"slices"
	"unicode/utf8"

	"esokit/translate/internal/hub"
)

// A transcoder lets a program that reads and writes bytes run on a console of
// characters. Each cell becomes a frame. Only one frame holds the state of the
// codec. That state moves only at the end of a block's body that has moved the
// pointer, and then by the same distance.
//
//	| cell | t | x | y | z | point | follow | limbs 0..3 | spare 0..2 |
type transcoder struct {
	utf8Cells
	point, follow cell      // the character being written, and the bytes it lacks
	state         []cell    // those two, and the bytes yet to be read
	stride        cell      // a frame's size
	here          cell      // the program's current cell, as seen from the frame with the state
	away          hub.Range // the values of here at the blocks that move the state
}

// transcode makes p read and write characters where it read and wrote their bytes.
// It relies on In, to leave alone a WriteByte that only meets ASCII.
//
//	WriteByte   =>   add the byte to a character; if that is whole, WriteChar
func transcode(p *hub.Program) error {
	p.Body = joinKnownBytes(p.Body)
	if p.Find(func(n *hub.Node) bool { return n.Kind == hub.ReadByte || writesBeyondASCII(n) }) == nil {
		return nil
	}
	t := transcoder{point: 5, follow: 6, stride: 7}
	t.utf8Cells = utf8Cells{builder: &builder{tests: true, t: 1}, x: 2, y: 3, z: 4}
	t.state = []cell{t.point, t.follow}
	if p.First(hub.ReadByte) != nil {
		t.limbs = []cell{7, 8, 9, 10}
		t.spare = []cell{11, 12, 13}
		t.stride = 14
		t.state = append(t.state, t.limbs...)
	}
	t.body(p.Body)
	// The state may be as far from the tape's ends as it ever is from the pointer.
	p.Body = hub.Shifted(t.nodes, t.away.Hi)
	if p.Span.Bounded() {
		p.Span.Hi = (p.Span.Hi+1)*int64(t.stride) + t.away.Hi - t.away.Lo
	}
	if t.full() {
		return hub.ErrTooLarge
	}
	return nil
}

func writesBeyondASCII(n *hub.Node) bool { return n.Kind == hub.WriteByte && !n.In.Within(hub.ASCII) }

func (t *transcoder) body(nodes []hub.Node) {
	for i := 0; i < len(nodes) && !t.full(); i++ {
		n := nodes[i]
		t.pos = n.Pos
		t.routine = cmp.Or(n.Routine, n.Kind)
		switch {
		case n.Kind == hub.Move:
			t.here += cell(n.N) * t.stride
		case n.Kind.IsBlock():
			start := t.here
			t.block(n.Kind, start, n.In, func() {
				t.body(n.Body)
				if by := t.here - start; by != 0 {
					for _, c := range t.state {
						t.transfer(c, c+by)
					}
					t.slide(by)
					t.away = t.away.Join(hub.Only(int64(start)))
					t.here = start
				}
			})
		case n.Kind == hub.ReadByte:
			t.readByte()
		case writesBeyondASCII(&n):
			t.writeByte()
		default:
			t.emit(t.here, n)
		}
	}
}

// readByte takes the next byte from the limbs. If they are empty, it first reads a
// character and encodes it there.
func (t *transcoder) readByte() {
	t.ifZero(t.limbs[0], func() {
		t.emit(t.x, hub.Op(hub.ReadChar, 0))
		t.split(func(each func()) { t.countDown(t.x, each) })
		t.encode()
	})
	for i := 3; i >= 0; i-- {
		t.ifZero(t.x, func() { t.transfer(t.limbs[i], t.x) })
	}
	t.clear(t.here)
	t.transfer(t.x, t.here)
}

// writeByte takes the byte into the character, and writes that when it is whole.
func (t *transcoder) writeByte() {
	t.copy(t.here, t.x)
	t.inc(t.z) // for "else"
	t.ifNonzero(t.follow, func() {
		t.clear(t.z)
		t.dec(t.follow)
		t.subtractOrZero(t.x, continuation, t.y)
		t.countDown(t.point, func() { t.addPlain(t.x, limbSize) })
		t.transfer(t.x, t.point)
	})
	t.whileFlag(t.z, func() {
		t.copy(t.x, t.point)
		t.ifLeadByte(t.point, t.follow)
	})
	t.ifZero(t.follow, func() {
		t.emit(t.point, hub.Op(hub.WriteChar, 0))
		t.clear(t.point)
	})
}

// joinKnownBytes writes a character at once where straight code writes its
// bytes and they are all known. Such a character needs no state.
//
//	WriteByte, in 0xc3; Add -26; WriteByte, in 0xa9
//	=>   Add -26; Set 0xe9; WriteChar; Set 0xa9
func joinKnownBytes(body []hub.Node) (out []hub.Node) {
	var bytes []byte
	var writes []int // where those are in out
	for _, n := range body {
		n.Body = joinKnownBytes(n.Body)
		if writesBeyondASCII(&n) && n.In.Exact() {
			bytes = append(bytes, byte(n.In.Lo))
			writes = append(writes, len(out))
		} else if _, counts := n.Terms(); n.Kind.IsWrite() || n.Kind.IsBlock() && !counts {
			bytes, writes = nil, nil
		}
		out = append(out, n)
		if !utf8.FullRune(bytes) {
			continue
		}
		if r, size := utf8.DecodeRune(bytes); size > 1 {
			for _, i := range slices.Backward(writes) {
				out = slices.Delete(out, i, i+1)
			}
			out = append(out, hub.Op(hub.Set, int64(r)), hub.Op(hub.WriteChar, 0), hub.Op(hub.Set, n.In.Lo))
		}
		bytes, writes = nil, nil
	}
	return out
}
