package hub

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"esokit/internal/testkit"
)

var names = [...]string{
	Move: "move", Left: "left", Add: "add", Set: "set", While: "while", DoWhile: "do", If: "if", IfZero: "ifzero",
	ReadByte: "get", ReadChar: "getc", ReadNumber: "getn", WriteByte: "put", WriteChar: "putc", WriteNumber: "putn",
	Push: "push", Pop: "pop", Len: "len", Equals: "equals", NonEmpty: "nonempty", Drop: "drop", Turn: "turn", Stash: "stash", Unstash: "unstash", WriteRing: "dump",
}

// parse reads what show writes, such as "set:3 while{ add:-1 }".
func parse(text string) []Node {
	words := strings.Fields(text)
	var block func() []Node
	block = func() (body []Node) {
		for len(words) > 0 {
			word := words[0]
			words = words[1:]
			if word == "}" {
				break
			}
			name, number, _ := strings.Cut(strings.TrimSuffix(word, "{"), ":")
			n, _ := strconv.ParseInt(number, 10, 64)
			for kind := range names {
				if names[kind] == name {
					body = append(body, Op(Kind(kind), n))
				}
			}
			if strings.HasSuffix(word, "{") {
				body[len(body)-1].Body = block()
			}
		}
		return body
	}
	return block()
}

func show(body []Node) string {
	var words []string
	for _, n := range body {
		word := names[n.Kind]
		switch {
		case n.Kind.IsBlock():
			words = append(words, strings.Fields(word+"{ "+show(n.Body)+" }")...)
		case n.N != 0 || n.Kind == Set:
			words = append(words, fmt.Sprintf("%s:%d", word, n.N))
		default:
			words = append(words, word)
		}
	}
	return strings.Join(words, " ")
}

func TestPrepare(t *testing.T) {
	for _, c := range []struct {
		model      Model
		text, want string
	}{
		{Byte, "get add:2 add:-1 move:1 move:-1 put", "get add:1 put"},
		{Byte, "get put while{ add:3 } add:3 put", "get put set:3 put"},
		{Byte, "get while{ add:2 } put", "get while{ add:2 } put"},
		{Integer, "getn while{ add:-1 } putn", "getn while{ add:-1 } putn"},
		{Byte, "while{ put } add:1 get put add:1 move:4", "get put"},
		{Byte, "get while{ put get } while{ put }", "get while{ put get }"},
		{Byte, "get if{ do{ put get } }", "get while{ put get }"},
		{Byte, "get while{ move:1 add:2 move:-1 add:-1 } move:1 put", "get while{ add:-1 move:1 add:2 move:-1 } move:1 put"},
		{Byte, "get if{ set:1 } move:1 set:6 while{ add:-1 move:-1 add:8 move:1 } move:-1 put", "get if{ set:1 } add:48 put"},
		{Byte, "get add:200 put", "get add:-56 put"},
		{Byte, "add:1 do{ get put }", "set:1 while{ get put }"},
		{Byte, "add:1 if{ put } ifzero{ get }", "set:1 put"},
		{Byte, "move:500 get move:-2 get", "move:2 get move:-2 get"},
		{Byte, "get move:-2 get", "move:2 get move:-2 get"},
		{Byte, "move:3 get while{ move:-1 get }", "move:3 get while{ move:-1 get }"},
		{Byte, "move:3 get while{ move:-1 }", "move:1 get while{ move:-1 }"},
		{Integer, "do{ getc if{ putc } } getc putc", "getc while{ putc getc } getc putc"},
		{Integer, "do{ getc if{ set:0 putc } }", "do{ getc if{ set:0 putc } }"},
		{Integer, "set:5 push len putc pop add:1 putc", "set:1 putc set:6 putc"},
		{Integer, "getc push equals putc pop:1 putc", "getc set:1 putc set:0 putc"},
		{Integer, "getc push push:1 getc pop:1 putc", "getc push getc pop putc"},
		{Integer, "getc if{ push } len putc", "getc if{ push } len putc"},
		{Integer, "getc while{ len putc getc push drop }", "getc while{ set:0 putc getc }"},
		{Integer, "getc while{ len putc getc push }", "getc while{ len putc getc push }"},
		{Integer, "getc push getc push pop getc pop putc", "getc push getc getc pop putc"},
		{Integer, "left:1 move:2 left:1 getn left:1 putn", "move:1 getn move:-1 putn"},
		{Integer, "move:2 getn do{ left:1 }", "move:2 getn do{ left:1 }"},
		{Integer, "add:9223372036854775807 getn", "getn"},
	} {
		p := Prepare(&Program{Model: c.model, Body: parse(c.text)}, Characters)
		if got := show(p.Body); got != c.want {
			t.Errorf("%s\ngot  %s\nwant %s", c.text, got, c.want)
		}
	}
}

func TestTraceShowsEachPass(t *testing.T) {
	var out strings.Builder
	Prepare(&Program{Model: Byte, Body: parse("get while{ put add:2 add:-1 }"), Trace: TraceTo(&out)}, Characters)
	const want = `== prepare/tidy
cells: 8 bits
ReadByte
While {
  WriteByte
  Add 1
}
== prepare/trim end (no change)
== prepare/resolve left (no change)
== prepare/analyse
cells: 8 bits
ReadByte                ; in 0
While {                 ; in 0..255
  WriteByte             ; in 1..255
  Add 1                 ; in 1..255
}
== prepare/refine
cells: 8 bits
ReadByte                ; in 0
While {                 ; in 0..255
  WriteByte             ; in 1..255
  Add 1                 ; in 1..255, wraps
}
== prepare/fold stacks (no change)
== prepare/align left (no change)
`
	if out.String() != want {
		t.Errorf("got\n%s", &out)
	}
}

func TestPassesRepeatUntilOneFails(t *testing.T) {
	type counter struct {
		Unit
		count int
	}
	var shown []string
	c := &counter{Unit: Unit{Program: &Program{Trace: func(pass string, _ *Program) { shown = append(shown, pass) }}}}
	count := func(c *counter) { c.count++ }
	RunPasses("test", []Pass[*counter]{
		{If: func(c *counter) bool { return c.count < 2 }, Repeat: []Pass[*counter]{{Name: "count", Run: count}}},
		{Name: "skip", If: func(*counter) bool { return false }, Run: count},
		{Name: "fail", Run: func(c *counter) { c.Err = ErrTooLarge }},
		{Name: "after", Run: count},
	}, c)
	if got := strings.Join(shown, " "); got != "test/count test/count" || c.count != 2 {
		t.Errorf("showed %q, and counted to %d", got, c.count)
	}
}

func TestOnlyTestedLengthsBecomeNonEmpty(t *testing.T) {
	for text, want := range map[string]string{
		"len if{ do{ pop putc len } }": "nonempty if{ do{ pop putc nonempty } }",
		"len ifzero{ putc } getc":      "nonempty ifzero{ putc } getc",
		"len ifzero{ getc } putc":      "",
		"do{ putc pop len }":           "",
		"getc if{ len } add:1 putc":    "",
		"len while{ move:1 getc }":     "",
	} {
		got := ""
		if p := PreferNonEmpty(&Program{Body: parse(text)}); p != nil {
			got = show(p.Body)
		}
		if got != want {
			t.Errorf("%s\ngot  %s\nwant %s", text, got, want)
		}
	}
}

func TestFacts(t *testing.T) {
	for _, c := range []struct {
		text       string
		seen, span Range
	}{
		{"add:5 do{ putn add:-1 }", Range{0, 5}, Only(0)},
		{"getc move:1 add:5 do{ putn add:-1 }", Range{0, 5}, Range{0, 1}},
		{"getc while{ add:-1 move:1 add:3 move:-1 } move:1 putn", Range{0, 381}, Range{0, 1}},
		{"getc while{ move:1 getc } move:-1 putc", ASCII, Range{0, Any.Hi}},
		{"getc do{ add:1 }", Range{1, Any.Hi}, Only(0)},
		{"getc push pop add:1 putc", Range{0, 128}, Only(0)},
	} {
		p := Prepare(&Program{Body: parse(c.text)}, ASCII)
		if p.Seen != c.seen || p.Span != c.span {
			t.Errorf("%s: sees %v and spans %v, want %v and %v", c.text, p.Seen, p.Span, c.seen, c.span)
		}
	}
}

// Each of these needs no addition that may wrap.
func TestRangesRuleOutWrapping(t *testing.T) {
	for name, text := range map[string]string{
		"loops that run once":    "get " + strings.Repeat("while{ move:1 add:1 move:-1 add:-1 ", 40) + "set:0 " + strings.Repeat("} ", 40) + "move:1 put",
		"induction":              "get while{ move:1 add:2 move:1 get put move:-2 add:-1 } move:1 put",
		"if-else by the pointer": "get move:1 add:1 move:-1 while{ move:1 add:-1 } move:1 while{ add:-1 move:1 } move:1 add:5 put",
		"code before the read":   "move:1 add:3 move:1 add:4 while{ move:-1 } move:2 add:1 put get move:-1 add:1 put",
	} {
		p := Prepare(&Program{Model: Byte, Body: parse(text)}, ASCII)
		if n := p.Find(func(n *Node) bool { return n.Kind == Add && n.Wraps }); n != nil {
			t.Errorf("%s: adding %d to %v may wrap in %s", name, n.N, n.In, show(p.Body))
		}
	}
}

func TestInterpreter(t *testing.T) {
	for _, c := range []struct {
		model      Model
		ring       int64
		input      []byte
		text, want string
		ends       bool
	}{
		{Byte, 0, []byte("AB"), "get while{ put get } add:-1 put", "AB\xff", true},
		{Byte, 0, nil, "set:65 put get put", "A", false},
		{Integer, 4, nil, "set:7 move:-4 putn move:3 putn move:5 putn", "7 0 7 ", true},
		{Integer, 0, nil, "set:7 move:-4 putn left:9 putn", "0 7 ", true},
		{Integer, 0, nil, "set:5 push:1 push:1 equals:1 putn len:1 putn pop:1 putn drop:1 nonempty:1 putn", "1 2 5 0 ", true},
		{Integer, 0, nil, "do{ putn } ifzero{ add:2 } if{ putn }", "0 2 ", true},
		{Integer, 0, nil, "set:233 putc set:-1 putc putn", "é", false},
		{Integer, 0, nil, "set:9223372036854775807 add:1 putn", "", false},
		{Integer, 0, nil, "move:2000000 putn", "", false},
		{Integer, 0, nil, "add:1 while{ }", "", false},
	} {
		m := NewInterpreter(c.model, 100)
		m.Ring = c.ring
		m.Input = c.input
		ends := m.Run(parse(c.text))
		if got := strings.ReplaceAll(string(m.Output), "\n", " "); got != c.want || ends != c.ends {
			t.Errorf("%s: wrote %q, and ended: %v", c.text, got, ends)
		}
	}
}

// A recorder notes what it is told, and stops a loop after its second round.
type recorder struct{ events []string }

func (r *recorder) BeforeNode(n *Node, cell int64) bool {
	r.events = append(r.events, fmt.Sprint(n.Kind, "@", cell))
	return true
}

func (r *recorder) AfterBody(round int) bool {
	r.events = append(r.events, fmt.Sprint("round", round))
	return round < 2
}

func TestWatcherTakesThePlaceOfFindings(t *testing.T) {
	body := parse("set:9 while{ add:-1 } put")
	clearFindings(body)
	r := &recorder{}
	m := NewInterpreter(Byte, 100)
	m.Watcher = r
	ends := m.Run(body)
	if got := strings.Join(r.events, " "); ends || got != "Set@0 While@9 Add@9 round1 Add@8 round2" {
		t.Errorf("saw %s, and ended: %v", got, ends)
	}
	if loop := body[1]; !loop.In.Empty() || !loop.Once {
		t.Errorf("the loop has changed: %+v", loop)
	}
}

// Each program asks about the cell right of the pointer, at its last loop.
func TestCellsThatAreZero(t *testing.T) {
	for _, c := range []struct {
		text              string
		forward, backward bool
	}{
		{"get while{ put }", true, true},
		{"move:1 get move:-1 get while{ put }", false, false},
		{"move:1 get while{ get } move:-1 get while{ put }", true, true},
		{"move:1 put move:-1 get while{ put }", true, false},
		{"move:1 set:0 move:100 get move:-101 get while{ put }", false, true},
	} {
		body := parse(c.text)
		last := len(body) - 1
		forward := FindZeros(body).Before(&body[last], 1)
		backward := (&Point{Body: body, Index: last}).ZeroBefore(1, true, 100)
		if forward != c.forward || backward != c.backward {
			t.Errorf("%s: the forward pass says %v, and the search %v", c.text, forward, backward)
		}
	}
}

func generate(r *rand.Rand, depth int) (body []Node) {
	for range r.IntN(7) {
		switch kind := [...]Kind{Move, Move, Add, Add, Add, Set, WriteByte, While, DoWhile, If, IfZero}[r.IntN(11)]; {
		case !kind.IsBlock():
			body = append(body, Op(kind, int64(r.IntN(9)-4)))
		case depth > 0 && r.IntN(2) == 0:
			by := int64(r.IntN(5) - 2)
			body = append(body, Block(kind, Op(Move, by), Op(Add, int64(r.IntN(7)-3)), Op(Move, -by), Op(Add, -1)))
		case depth > 0:
			body = append(body, Block(kind, generate(r, depth-1)...))
		}
	}
	return body
}

// Inference must allow for whatever a run of the program sees.
func TestInferenceCoversObservation(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for i := range testkit.Count(4000, 20000) {
		model := [...]Model{Byte, Integer}[i%2]
		body := append(generate(r, 4), generate(r, 4)...)
		seen := &Program{Model: model, Body: tidy(Clone(body), model)}
		inferred := &Program{Model: model, Body: Clone(seen.Body)}
		clearFindings(seen.Body)
		m := NewInterpreter(model, 2000)
		m.Run(seen.Body)
		seen.Facts = m.Facts
		infer(inferred, Characters)
		var all []*Node
		for n := range All(inferred.Body) {
			all = append(all, n)
		}
		ok := seen.Seen.Within(inferred.Seen) && seen.Span.Within(inferred.Span)
		for n := range All(seen.Body) {
			ok = ok && n.In.Within(all[0].In) && (n.Once || !all[0].Once)
			all = all[1:]
		}
		if !ok {
			t.Fatalf("model %d: %s", model, show(seen.Body))
		}
	}
}

func TestPrepareIsIdempotent(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	for i := range testkit.Count(1000, 3000) {
		body := append([]Node{Op(ReadByte, 0), Op(Move, 1)}, generate(r, 3)...)
		once := Prepare(&Program{Model: [...]Model{Byte, Integer}[i%2], Body: append(body, Op(WriteByte, 0))}, Characters)
		if twice := Prepare(once, Characters); !Equal(once.Body, twice.Body) {
			t.Fatalf("once  %s\ntwice %s", show(once.Body), show(twice.Body))
		}
	}
}

func TestKeepsRules(t *testing.T) {
	for text, want := range map[string]bool{
		"getc push move:-1 getc move:1 pop putc": true,
		"getc push move:1 getc pop putc":         false,
		"getc add:-1 push pop putc":              false,
		"getc while{ push move:-1 } pop putc":    false,
		"move:2 getn do{ left:1 } move:-1 putn":  false,
		"set:1 put turn:1 stash unstash:1 dump":  true,
		"unstash:1 dump":                         false,
		"turn:1 put dump":                        false,
	} {
		p := &Program{Body: parse(text)}
		if p.First(WriteRing) != nil {
			p.Model = Byte
		}
		if got := Prepare(p, Characters).KeepsRules(); got != want {
			t.Errorf("%s: %v", text, got)
		}
	}
}
