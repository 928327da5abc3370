package foreign

import "strings"

// A pointer is Befunge's instruction pointer. It starts at the top left of the
// text, heading right, and wraps round at the edges.
type pointer struct {
	x, y, dx, dy int
	until        byte // the '"' or ';' that ends the string or comment that it is in
}

func (p pointer) heading(dx, dy int) pointer {
	p.dx, p.dy = dx, dy
	return p
}

// A grid is a text as Befunge sees it.
type grid struct {
	rows  []string
	width int
}

func (g grid) at(p pointer) byte {
	if row := g.rows[p.y]; p.x < len(row) {
		return row[p.x]
	}
	return ' '
}

func (g grid) step(p pointer) pointer {
	p.x, p.y = (p.x+p.dx+g.width)%g.width, (p.y+p.dy+len(g.rows))%len(g.rows)
	return p
}

// next returns where the pointer may be after the cell that it is on.
func (g grid) next(p pointer) []pointer {
	right, left, up, down := p.heading(1, 0), p.heading(-1, 0), p.heading(0, -1), p.heading(0, 1)
	ways := []pointer{p}
	switch c := g.at(p); {
	case p.until != 0:
		if c == p.until {
			ways[0].until = 0
		}
	case c == '"' || c == ';':
		ways[0].until = c
	case c == '@' || c == 'q':
		return nil
	case c == '#' || c == '\'':
		ways[0] = g.step(p)
	case c == '>':
		ways[0] = right
	case c == '<':
		ways[0] = left
	case c == '^':
		ways[0] = up
	case c == 'v':
		ways[0] = down
	case c == '_':
		ways = []pointer{left, right}
	case c == '|':
		ways = []pointer{up, down}
	case c == '?':
		ways = []pointer{left, right, up, down}
	}
	for i := range ways {
		ways[i] = g.step(ways[i])
	}
	return ways
}

// traceBudget is the number of steps after which enough of a program has been seen.
const traceBudget = 20_000

// trace follows the pointer down every branch, nearest cells first. It returns
// the instructions that it meets, one for each cell.
func trace(text string) string {
	g := grid{rows: strings.Split(text, "\n"), width: 1}
	for _, row := range g.rows {
		g.width = max(g.width, len(row)+1)
	}
	var met []byte
	seen, counted := map[pointer]bool{}, map[[2]int]bool{}
	for queue := []pointer{{dx: 1}}; len(queue) > 0 && len(seen) < traceBudget; queue = queue[1:] {
		p := queue[0]
		if seen[p] {
			continue
		}
		seen[p] = true
		if c, cell := g.at(p), [2]int{p.x, p.y}; c > ' ' && p.until == 0 && !counted[cell] {
			counted[cell] = true
			met = append(met, c)
		}
		queue = append(queue, g.next(p)...)
	}
	return string(met)
}

const (
	befunge93 = "0123456789+-*/%!`><^v?_|\":\\$.,#gp&~@"
	// befunge98 holds the later instructions that programs use most.
	befunge98 = "abcdefjknqrwxyz';{}"
)

// befungeSize returns the number of instructions on the pointer's paths, or 0
// if they do not make a Befunge program. Prose leads the pointer over letters
// that are no instructions, or along the first line for ever.
func befungeSize(text string) int {
	met := trace(text)
	count := func(set string) (n int) {
		for _, c := range []byte(met) {
			if strings.IndexByte(set, c) >= 0 {
				n++
			}
		}
		return n
	}
	has := func(set string) bool { return count(set) > 0 }
	old, known := count(befunge93), count(befunge93+befunge98)
	valid := 10*old >= 8*len(met) || 10*old >= 5*len(met) && 100*known >= 95*len(met)
	pushes, acts := has(`0123456789"&~'abcdef`), has(".,p")
	steers := has("@_|") || count("v^?") >= 2 || has("v^") && has("<>") || has("q") && known == len(met)
	// A quine may be one line that runs for ever.
	dense := known == len(met) && count("0123456789") >= 2 && count(":\\$gp#*") >= 4 && has("gp")
	if valid && pushes && (acts && (steers || dense) || has("@") && old == len(met) && old >= 4) {
		return len(met)
	}
	return 0
}
