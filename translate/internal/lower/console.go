package lower

import "esokit/translate/internal/hub"

// A character passes between a word and the console in one of three ways:
// directly, if it is the word's first cell; through one scratch cell; or by
// counting through the four limbs of the UTF-8 codec.

// input reads into a word that is 0.
func (f *frame) input(kind hub.Kind) {
	switch {
	case kind == hub.ReadNumber:
		f.word.(decimal).readNumber()
	case kind == hub.ReadChar && f.codec:
		f.readDecoded()
	case kind == hub.ReadChar && (f.digits > 0 || f.tests):
		f.readCounted()
	default:
		f.emit(0, hub.Op(f.native(kind), 0))
	}
}

// output writes a word that is within in.
func (f *frame) output(kind hub.Kind, in hub.Range) {
	beyondASCII := kind == hub.WriteChar && !in.Within(hub.ASCII)
	switch {
	case kind == hub.WriteNumber:
		f.word.(decimal).writeNumber(in)
	case beyondASCII && f.codec && in.Exact():
		f.writeKnown(rune(in.Lo))
	case beyondASCII && f.codec:
		f.writeEncoded()
	case f.digits > 0:
		f.word.(decimal).writeChar(in)
	case beyondASCII && f.tests:
		f.writeCounted()
	default:
		f.emit(0, hub.Op(f.native(kind), 0))
	}
}

// native returns the machine's operation for a read or a write. Bytes stay bytes,
// so that transcode can find them.
func (f *frame) native(kind hub.Kind) hub.Kind {
	if f.machine != Bytes {
		return kind
	}
	if kind.IsRead() {
		return hub.ReadByte
	}
	return hub.WriteByte
}

// readCounted reads into a scratch cell, and counts that into the word.
func (f *frame) readCounted() {
	f.read(f.scratch[0])
	f.countDown(f.scratch[0], f.countUp)
}

// writeCounted counts the word into a scratch cell, writes that, and counts it back.
func (f *frame) writeCounted() {
	char := f.scratch[1]
	f.drain(func() { f.inc(char) })
	f.write(char)
	f.countDown(char, f.countUp)
}

// readDecoded reads the bytes of one character into limbs, and counts those into the word.
func (f *frame) readDecoded() {
	u := f.utf8
	low, follow := u.limbs[0], u.spare[0]
	f.read(low)
	f.copy(low, u.x)
	u.ifLeadByte(low, follow)
	f.countDown(follow, func() {
		for i := 2; i >= 0; i-- {
			f.transfer(u.limbs[i], u.limbs[i+1])
		}
		f.read(low)
		f.add(low, -continuation)
	})
	u.join(u.limbs, f.countUp)
}

// writeKnown writes the bytes of a constant. The first goes through a cell of its own,
// so that lifting can tell where each character starts.
func (f *frame) writeKnown(char rune) {
	for i, b := range []byte(string(char)) {
		f.print(b, f.scratch[min(i, 1)], hub.WriteByte)
	}
}

// writeEncoded counts the word into limbs, restores it from a copy of them, and writes
// them as UTF-8.
func (f *frame) writeEncoded() {
	u := f.utf8
	u.split(f.drain)
	for i, limb := range u.limbs {
		f.copy(limb, u.spare[i])
	}
	u.join(u.spare, f.countUp)
	u.encode()
	for i := 3; i > 0; i-- {
		f.while(u.limbs[i], func() {
			f.write(u.limbs[i])
			f.clear(u.limbs[i])
		})
	}
	f.write(u.limbs[0])
	f.clear(u.limbs[0])
}
