package grammar

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"io/fs"
	"math"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"esokit/internal/diag"
	"esokit/internal/limit"
)

// A Source is a decoded file. It remembers how the file was saved.
type Source struct {
	Name string
	// Text is valid UTF-8, with "\n" for every line end and no byte-order mark.
	Text string
	// LineEnd is the file's most common line end: "\n", "\r\n" or "\r".
	LineEnd string

	encoding encoding
	marked   bool // by a byte-order mark
}

type encoding uint8

const (
	inUTF8 encoding = iota
	inLatin1
	inUTF16LE
	inUTF16BE
)

const byteOrderMark = "\ufeff"

// maxSourceSize keeps offsets within the 32 bits that trees have for them, even if
// decoding doubles the size of a file.
const maxSourceSize = math.MaxInt32 / 2

// Read reads and decodes a file of at most maxSize bytes; 0 means 64 MiB.
func Read(name string, r io.Reader, maxSize int64) (*Source, error) {
	if maxSize <= 0 {
		maxSize = limit.Source
	}
	maxSize = min(maxSize, maxSourceSize)
	tooLarge := func() error {
		return (&Source{Name: name}).DiagnoseAs(diag.SourceLimit, -1,
			"the file is larger than the source size limit of "+limit.Bytes(maxSize), "raise the limit with --max-size")
	}
	var data strings.Builder
	if f, ok := r.(interface{ Stat() (fs.FileInfo, error) }); ok {
		if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
			if info.Size() > maxSize {
				return nil, tooLarge()
			}
			data.Grow(int(info.Size()))
		}
	}
	n, err := io.Copy(&data, io.LimitReader(r, maxSize+1))
	if err != nil {
		return nil, err
	}
	if n > maxSize {
		return nil, tooLarge()
	}
	return decode(name, data.String())
}

// Decode decodes a file: UTF-8 or UTF-16, with or without a byte-order mark,
// and otherwise Latin-1. It refuses a binary file.
func Decode(name string, data []byte) (*Source, error) { return decode(name, string(data)) }

func decode(name, data string) (*Source, error) {
	s := &Source{Name: name, encoding: detectEncoding(data)}
	if strings.HasPrefix(data, "\xff\xfe\x00\x00") || strings.HasPrefix(data, "\x00\x00\xfe\xff") {
		return nil, s.DiagnoseAs(diag.BadEncoding, -1, "the file is in UTF-32, which is not supported", "save it as UTF-8")
	}
	text := data
	whole := true
	switch s.encoding {
	case inUTF16LE, inUTF16BE:
		text, whole = fromUTF16(data, s.byteOrder())
	case inLatin1:
		data, s.marked = strings.CutPrefix(data, byteOrderMark)
		text = fromLatin1(data)
	}
	if rest, ok := strings.CutPrefix(text, byteOrderMark); ok {
		text = rest
		s.marked = true
	}
	s.Text, s.LineEnd = unifyLineEnds(text)
	if !whole {
		return nil, s.DiagnoseAs(diag.BadEncoding, len(s.Text), "the file is in UTF-16, but is broken or cut short here", "save it as UTF-8")
	}
	if i := strings.IndexByte(s.Text, 0); i >= 0 {
		return nil, s.DiagnoseAs(diag.BinaryFile, i, "this is a binary file, not a program: it holds a NUL byte", "check the file's name, or remove the byte")
	}
	return s, nil
}

// detectEncoding guesses how a file was saved.
func detectEncoding(data string) encoding {
	switch {
	case strings.HasPrefix(data, "\xff\xfe"):
		return inUTF16LE
	case strings.HasPrefix(data, "\xfe\xff"):
		return inUTF16BE
	}
	// Programs are mostly ASCII, so unmarked UTF-16 has a zero in most units,
	// and always on the same side.
	var zeros [2]int
	head := data[:min(len(data), 512)]
	for i := range len(head) {
		if head[i] == 0 {
			zeros[i%2]++
		}
	}
	switch even := len(data)%2 == 0; {
	case even && zeros[0] == 0 && zeros[1] > len(head)/4:
		return inUTF16LE
	case even && zeros[1] == 0 && zeros[0] > len(head)/4:
		return inUTF16BE
	case utf8.ValidString(data):
		return inUTF8
	}
	return inLatin1
}

type byteOrder interface {
	binary.ByteOrder
	binary.AppendByteOrder
}

func (s *Source) byteOrder() byteOrder {
	if s.encoding == inUTF16BE {
		return binary.BigEndian
	}
	return binary.LittleEndian
}

// fromUTF16 decodes up to the first fault. A replacement character in its
// place would be written back by the formatter, and lose the bytes.
func fromUTF16(text string, order byteOrder) (decoded string, whole bool) {
	var b strings.Builder
	data := []byte(text)
	for len(data) >= 2 {
		r := rune(order.Uint16(data))
		size := 2
		if utf16.IsSurrogate(r) {
			if len(data) < 4 {
				break
			}
			r = utf16.DecodeRune(r, rune(order.Uint16(data[2:])))
			size = 4
			if r == utf8.RuneError {
				break
			}
		}
		b.WriteRune(r)
		data = data[size:]
	}
	return b.String(), len(data) == 0
}

func fromLatin1(data string) string {
	var b strings.Builder
	b.Grow(len(data))
	for i := range len(data) {
		b.WriteRune(rune(data[i]))
	}
	return b.String()
}

// unifyLineEnds turns every line end into "\n", and says which was the most common.
func unifyLineEnds(text string) (unified, commonest string) {
	if !strings.Contains(text, "\r") {
		return text, "\n"
	}
	crlf := strings.Count(text, "\r\n")
	cr, lf := strings.Count(text, "\r")-crlf, strings.Count(text, "\n")-crlf
	switch max(crlf, cr, lf) {
	case lf:
		commonest = "\n"
	case crlf:
		commonest = "\r\n"
	default:
		commonest = "\r"
	}
	var b strings.Builder
	b.Grow(len(text) - crlf)
	for {
		line, rest, found := strings.Cut(text, "\r")
		b.WriteString(line)
		if !found {
			return b.String(), commonest
		}
		text = rest
		if !strings.HasPrefix(rest, "\n") {
			b.WriteByte('\n')
		}
	}
}

// Encode saves text, which is like [Source.Text], the way that the source was
// saved: with its encoding, its byte-order mark and [Source.LineEnd]. It fails
// if the result would not be read as the same text. The result may share
// memory with text.
func (s *Source) Encode(text []byte) ([]byte, error) {
	if s.seemsMarked(text) {
		return nil, s.DiagnoseAs(diag.CannotEncode, strings.LastIndex(s.Text, byteOrderMark),
			"at the start of the file, this character would be read as the mark of another encoding", "remove it")
	}
	if s.LineEnd != "\n" && s.LineEnd != "" {
		text = bytes.ReplaceAll(text, []byte("\n"), []byte(s.LineEnd))
	}
	switch s.encoding {
	case inUTF16LE, inUTF16BE:
		return s.encodeUTF16(text)
	case inLatin1:
		narrow, err := s.encodeLatin1(text)
		if err != nil {
			return nil, err
		}
		text = narrow
	}
	if s.marked {
		return append([]byte(byteOrderMark), text...), nil
	}
	return text, nil
}

// seemsMarked reports whether data would be read as having a byte-order mark that the
// source does not have.
func (s *Source) seemsMarked(data []byte) bool {
	return !s.marked && bytes.HasPrefix(data, []byte(byteOrderMark))
}

func (s *Source) misreadError() error {
	return s.DiagnoseAs(diag.CannotEncode, -1, "the new text would be read in another encoding", "save the file as UTF-8")
}

func (s *Source) encodeLatin1(text []byte) ([]byte, error) {
	narrow := make([]byte, 0, len(text))
	for _, r := range string(text) {
		if r > 0xff {
			return nil, s.DiagnoseAs(diag.CannotEncode, -1, fmt.Sprintf("%q cannot be saved in Latin-1", r), "save the file as UTF-8")
		}
		narrow = append(narrow, byte(r))
	}
	// Latin-1 is recognised only by not being UTF-8. If the bytes that showed this are gone,
	// as when a comment is removed, the other accented letters may pass for UTF-8.
	isASCII := len(narrow) == len(text)
	if !isASCII && (detectEncoding(string(narrow)) != inLatin1 || s.seemsMarked(narrow)) {
		return nil, s.misreadError()
	}
	return narrow, nil
}

func (s *Source) encodeUTF16(text []byte) ([]byte, error) {
	wide := toUTF16(text, s.byteOrder(), s.marked)
	if len(wide) > 0 && detectEncoding(string(wide)) != s.encoding {
		return nil, s.misreadError()
	}
	return wide, nil
}

func toUTF16(text []byte, order byteOrder, marked bool) []byte {
	out := make([]byte, 0, 2*len(text)+2)
	if marked {
		out = order.AppendUint16(out, 0xfeff)
	}
	var units [2]uint16
	for _, r := range string(text) {
		for _, unit := range utf16.AppendRune(units[:0], r) {
			out = order.AppendUint16(out, unit)
		}
	}
	return out
}
