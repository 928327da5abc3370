package text

import (
	"slices"
	"testing"
)

func TestColumnAfter(t *testing.T) {
	for _, c := range []struct {
		name       string
		from       int
		s          string
		wantColumn int
	}{
		{"ASCII", 3, "ab", 5},
		{"a wide character", 0, "語", 2},
		{"a full-width letter", 0, "Ａ", 2},
		{"a combining mark", 0, "e\u0301", 1},
		{"an enclosing mark", 0, "1\u20e3", 1},
		{"format characters", 0, "a\u200d\u00ad\ufeffb", 2},
		{"a byte that is not UTF-8", 0, "\xff", 1},
		{"a tab just before a stop", 3, "\t", 4},
		{"a tab at a stop", 4, "\t", 8},
		{"a tab after wide characters", 0, "語語\ta", 9},
		{"a line feed", 7, "abc\n\ta", 5},
	} {
		if got := ColumnAfter(c.from, c.s, 4); got != c.wantColumn {
			t.Errorf("%s: got column %d, want %d", c.name, got, c.wantColumn)
		}
	}
}

func TestWidth(t *testing.T) {
	if got := Width("a語e\u0301\u200d"); got != 4 {
		t.Errorf("got %d columns, want 4", got)
	}
}

func TestLines(t *testing.T) {
	const s = "a\r\nb\rc\n"
	starts := IndexLines(s)
	if want := (LineStarts{0, 3, 7}); !slices.Equal(starts, want) {
		t.Errorf("IndexLines: got %v, want %v", starts, want)
	}
	if got, want := IndexLinesWithCR(s), (LineStarts{0, 3, 5, 7}); !slices.Equal(got, want) {
		t.Errorf("IndexLinesWithCR: got %v, want %v", got, want)
	}
	for offset, want := range []int{0, 0, 0, 1, 1, 1, 1, 2} {
		if got := starts.Line(offset); got != want {
			t.Errorf("Line(%d) = %d, want %d", offset, got, want)
		}
		if got := LineStart(s, offset); got != starts[want] {
			t.Errorf("LineStart(%d) = %d, want %d", offset, got, starts[want])
		}
	}
}

func TestOffsetOf(t *testing.T) {
	const s = "é😀a\n\nb"
	for _, c := range []struct{ line, column, want int }{
		{-1, 2, 0}, {0, -1, 0}, {0, 1, 2}, {0, 2, 6}, {0, 9, 7}, {1, 1, 8}, {2, 0, 9}, {2, 9, 10}, {3, 0, 10},
	} {
		if got := OffsetOf(s, c.line, c.column); got != c.want {
			t.Errorf("line %d, column %d: got offset %d, want %d", c.line, c.column, got, c.want)
		}
	}
}

func TestUTF16(t *testing.T) {
	const s = "aé😀\xff"
	if got := UTF16Len(s); got != 5 {
		t.Errorf("UTF16Len = %d, want 5", got)
	}
	table := UTF16Offsets(s)
	for offset, want := range map[int]int32{0: 0, 1: 1, 3: 2, 7: 4, 8: 5} {
		if table[offset] != want {
			t.Errorf("UTF16Offsets[%d] = %d, want %d", offset, table[offset], want)
		}
	}
}

func TestUTF16Cursor(t *testing.T) {
	const s = "😀a\n\né😀"
	var cursor UTF16Cursor
	for _, step := range []struct {
		to   int
		want UTF16Cursor
	}{
		{4, UTF16Cursor{4, 0, 2}},
		{5, UTF16Cursor{5, 0, 3}},
		{1, UTF16Cursor{5, 0, 3}},
		{9, UTF16Cursor{9, 2, 1}},
		{99, UTF16Cursor{13, 2, 3}},
	} {
		cursor.Advance(s, step.to)
		if cursor != step.want {
			t.Errorf("after Advance(%d): got %+v, want %+v", step.to, cursor, step.want)
		}
	}
}
