package pipe

import (
	"slices"
	"strings"

	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
	"esokit/translate/internal/lift"
)

// Plain Pipe is what the first release wrote: the same tape as [writer]'s, with one
// template for each node. Today's writer gives other text, so it cannot confirm a guess
// at plain Pipe. Each phrase is therefore read as exactly what it does.

// plainByteScope leaves 256 entries, with 256 on top.
const plainByteScope = "(+###############[~#~#~#~#~#~#~#~#~#~#~#~#~#~#~#~#^?])^:+#-"

// A plainWrapper is the code around a plain program, which opens and closes its scopes.
type plainWrapper struct {
	open, close   string
	wraps, counts bool // it has a byte scope, and a count scope
}

var plainWrappers = [...]plainWrapper{
	{open: "(" + plainByteScope + "((", close: ")))", wraps: true, counts: true},
	{open: plainByteScope + "((", close: "))", wraps: true},
	{open: "(((", close: ")))", counts: true},
	{open: "(", close: ")"},
}

// readPlain returns nil unless code is plain Pipe. It takes the cells for natural
// numbers or for bytes if analysis shows that they are, and else spells out what the
// phrases do to any integer.
func readPlain(src *lang.Source, code string) *hub.Program {
	i := slices.IndexFunc(plainWrappers[:], func(f plainWrapper) bool {
		return strings.HasPrefix(code, f.open) && strings.HasSuffix(code[len(f.open):], f.close)
	})
	if i < 0 || len(code) > lang.MaxLiftedText {
		return nil
	}
	wrapper := plainWrappers[i]
	body, ok := wrapper.read(code)
	if !ok {
		return nil
	}
	p := &hub.Program{Body: hub.GuardWrites(body)}
	if !wrapper.wraps && p.AddsStayWithin(hub.Naturals, hub.Characters) {
		return p
	}
	if wrapper.wraps {
		if q := hub.AsBytes(p); q != nil && src.Tolerates(q) {
			return q
		}
	}
	p.Body = onIntegers(p.Body)
	return p
}

// read returns the nodes of code, which has the wrapper. An Add that is not marked
// as wrapping stands for its phrase only while the result fits the cell.
func (f plainWrapper) read(code string) (body []hub.Node, ok bool) {
	b := lift.Book{Hole: hole}
	valid := true
	phrase := func(text string, meaning lift.Meaning) { b.Add(tokenize(text), 0, meaning) }
	block := func(text string, meaning lift.Meaning) { b.AddBlock(tokenize(text), 0, meaning) }
	times := func(text string) string { return "(~#+" + strings.Repeat("#", lift.X-1) + "[~^" + text + "~#^?]~^)" }
	subtract := func(n int) string { return "#([#:~=?!]~^" + strings.Repeat("^", n) + ":)" }

	phrase("~#^", lift.Means(hub.Op(hub.Move, 1)))
	phrase("#~^", lift.Means(hub.Op(hub.Move, -1)))
	phrase("-", lift.Means(hub.Op(hub.Set, 0)))
	phrase("<", lift.Means(hub.Op(hub.ReadChar, 0)))
	phrase(">", lift.Means(hub.Op(hub.WriteChar, 0)))
	phrase(strings.Repeat("+", lift.X), lift.Scales(hub.Add, 1))
	phrase(times(strings.Repeat("+", lift.Y)), func(x, y int64, _ []hub.Node) []hub.Node { return []hub.Node{hub.Op(hub.Add, x*y)} })
	phrase(subtract(lift.X), func(x, _ int64, _ []hub.Node) []hub.Node {
		valid = valid && x > 0
		return []hub.Node{hub.Op(hub.Add, -x)}
	})
	block("?[<?]", lift.Encloses(hub.While))
	block("[<?]", lift.Encloses(hub.DoWhile))
	block("?[<!]", lift.Encloses(hub.If))
	block("?![<!]", lift.Encloses(hub.IfZero))
	if f.wraps {
		wrapping := func(unit int64, before, after string) {
			add := func(n int64) []hub.Node { return []hub.Node{{Kind: hub.Add, N: n, In: hub.Any, Wraps: true}} }
			phrase(before+after, lift.Means(add(unit)...))
			phrase(times(before+"~"+after), func(x, _ int64, _ []hub.Node) []hub.Node { return add(x * unit) })
		}
		wrapping(1, "+(#", "~~~=?^^)")
		wrapping(-1, "?!(", "~~~:)"+subtract(1))
	}
	if f.counts {
		block("?[~~~#-[+<(#~~~~=?^^)?]~~~^-!]", func(_, _ int64, body []hub.Node) []hub.Node {
			body = slices.Insert(body, 0, hub.Op(hub.Add, -1))
			valid = valid && new(countdown).addLevel(body)
			return []hub.Node{hub.Block(hub.While, body...)}
		})
	}

	tokens := tokenize(code[len(f.open) : len(code)-len(f.close)])
	for i := range tokens {
		tokens[i].Pos += int32(len(f.open))
	}
	body, ok = b.Read(tokens, 0)
	return joinAdds(body), ok && valid
}

// joinAdds merges neighbouring Adds of one sign that both wrap, or both do not.
func joinAdds(body []hub.Node) []hub.Node {
	out := body[:0]
	for _, n := range body {
		if last := len(out) - 1; last >= 0 && areLikeAdds(&out[last], &n) {
			out[last].N += n.N
			continue
		}
		n.Body = joinAdds(n.Body)
		out = append(out, n)
	}
	return out
}

func areLikeAdds(a, b *hub.Node) bool {
	return a.Kind == hub.Add && b.Kind == hub.Add && a.Wraps == b.Wraps && (a.N < 0) == (b.N < 0)
}

// onIntegers spells out what the phrase of each Add does to a cell of any value.
func onIntegers(body []hub.Node) (out []hub.Node) {
	for _, n := range body {
		op := func(kind hub.Kind, value int64, body ...hub.Node) hub.Node {
			return hub.Node{Kind: kind, N: value, Pos: n.Pos, In: hub.Any, Body: body}
		}
		var step []hub.Node
		switch {
		case n.Kind != hub.Add || !n.Wraps && n.N > 0:
			n.Body = onIntegers(n.Body)
			out = append(out, n)
			continue
		case !n.Wraps: // a subtraction from 0 never ends, and any other stops at 0
			out = append(out, op(hub.IfZero, 0, op(hub.Set, 1), op(hub.While, 0)))
			step = []hub.Node{op(hub.If, 0, op(hub.Add, -1))}
		case n.N > 0:
			step = []hub.Node{op(hub.Add, -0xff), op(hub.If, 0, op(hub.Add, 0x100))}
		default:
			step = []hub.Node{op(hub.IfZero, 0, op(hub.Set, 0x100)), op(hub.Add, -1)}
		}
		for range hub.Abs(n.N) {
			out = append(out, step...)
		}
	}
	return out
}
