package probe

import (
	"bytes"
	"strconv"
	"unicode/utf8"

	"esokit/internal/bytecode"
	"esokit/interp"
)

func isChar(value int64) bool {
	return 0 <= value && value <= utf8.MaxRune && utf8.ValidRune(rune(value))
}

func (m *Machine) print(code bytecode.Opcode, value int64) Status {
	switch {
	case len(m.Output) > maxOutput:
		return GaveUp
	case code == bytecode.PrintByte:
		m.Output = append(m.Output, byte(value))
	case code == bytecode.PrintNumber:
		m.Output = append(strconv.AppendInt(m.Output, value, 10), '\n')
	case !isChar(value):
		return Failed
	case code == bytecode.PrintCharOrLine && m.lineIO:
		m.Output = append(utf8.AppendRune(m.Output, rune(value)), '\n')
	case code != bytecode.PrintNonzeroChar || value != 0:
		m.Output = utf8.AppendRune(m.Output, rune(value))
	}
	return running
}

// printAll prints the cells that are not 0 as a line, or nothing if one of them
// is no character.
func (m *Machine) printAll() Status {
	before := len(m.Output)
	for i := range m.tape {
		if status := m.print(bytecode.PrintNonzeroChar, m.use(&m.tape[i])); status != running {
			m.Output = m.Output[:before]
			return status
		}
	}
	return m.print(bytecode.PrintChar, '\n')
}

// WantsNumber reports whether the machine waits to read a number.
func (m *Machine) WantsNumber() bool {
	return m.status == Waiting && m.pc < len(m.Ops) && m.Ops[m.pc].Code == bytecode.ReadNumber
}

// nextRead returns how many bytes a read takes, or false if they have not all
// been given yet.
func (m *Machine) nextRead(code bytecode.Opcode) (size int, ready bool) {
	switch code {
	case bytecode.ReadByte:
		size = min(len(m.input), 1)
	case bytecode.ReadChar:
		if utf8.FullRune(m.input) {
			_, size = utf8.DecodeRune(m.input)
		}
	default: // a whole line
		size = bytes.IndexByte(m.input, '\n') + 1
	}
	if size == 0 {
		return len(m.input), m.closed
	}
	return size, true
}

func (m *Machine) read(code bytecode.Opcode, c *cell) Status {
	if code == bytecode.ReadCharOrLine && !m.lineIO {
		code = bytecode.ReadChar
	}
	size, ready := m.nextRead(code)
	if !ready {
		return Waiting
	}
	text := m.input[:size]
	m.input = m.input[size:]
	if size > 0 {
		m.Reads++
	}
	switch {
	case code == bytecode.ReadNumber:
		n, err := strconv.ParseInt(string(bytes.Trim(text, " \t\n\v\f\r")), 10, 64)
		if err != nil {
			return Failed
		}
		*c = cell{value: n}
	case size == 0 && m.eof == interp.EOFKeep:
	case size == 0 && m.eof == interp.EOFMinus1:
		*c = cell{value: m.mask}
	case size == 0:
		*c = cell{}
	case code == bytecode.ReadByte:
		*c = cell{value: int64(text[0])}
	case !utf8.Valid(text):
		return Failed
	case code == bytecode.ReadCharOrLine && (string(text) == "\n" || string(text) == "\r\n"):
		return Failed // an empty line has no first character
	default:
		r, _ := utf8.DecodeRune(text)
		*c = cell{value: int64(r)}
	}
	return running
}
