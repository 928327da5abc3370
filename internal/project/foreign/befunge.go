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
	p.x = (p.x + p.dx + g.width) % g.width
	p.y = (p.y + p.dy + len(g.rows)) % len(g.rows)
	return p
}

// next returns where the pointer may be after the cell that it is on. '@' and 'q' end
// the program, '#' and '\” skip a cell, and '_', '|' and '?' branch.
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
	seen := map[pointer]bool{}
	counted := map[[2]int]bool{} // the cells whose instructions are in met
	queue := []pointer{{dx: 1}}
	for len(queue) > 0 && len(seen) < traceBudget {
		p := queue[0]
		queue = queue[1:]
		if seen[p] {
			continue
		}
		seen[p] = true
		c := g.at(p)
		cell := [2]int{p.x, p.y}
		if c > ' ' && p.until == 0 && !counted[cell] {
			counted[cell] = true
			met = append(met, c)
		}
		queue = append(queue, g.next(p)...)
	}
	return string(met)
}

const (
	// befungeOnly holds the instructions of Befunge-93 that Brainfuck lacks.
	befungeOnly = digits + "*/%!`^v?_|\":\\$#gp&~@"
	befunge93   = befungeOnly + "+-<>.,"
	// befunge98 adds the later instructions that programs use most.
	befunge98 = befunge93 + "abcdefijknoqruwxyz';{}()"
	digits    = "0123456789"

	// maxGrid is the most text that is traced. Programs put large tables above their code.
	maxGrid = 4 << 20
)

// A tally counts each byte of a text, apart from white space.
type tally struct {
	each  [256]int
	total int
}

func newTally(text string) *tally {
	t := new(tally)
	for _, c := range []byte(text) {
		if c > ' ' {
			t.each[c]++
			t.total++
		}
	}
	return t
}

// count returns how many bytes of the text are in the set.
func (t *tally) count(set string) (n int) {
	for _, c := range []byte(set) {
		n += t.each[c]
	}
	return n
}

func (t *tally) has(set string) bool { return t.count(set) > 0 }

// atLeast reports whether the set's bytes make up this percentage of the text.
func (t *tally) atLeast(percent int, set string) bool { return 100*t.count(set) >= percent*t.total }

// isBefunge reports whether a text is a program in Befunge, which shares the extension .bf.
func isBefunge(text string) bool {
	all := newTally(text)
	ours := brainfuckIn(text)
	// Whatever the pointer does, a text of nothing but arrows, numbers and operators is Befunge.
	onlyBefunge := ours == 0 && !all.has("[]") && all.atLeast(97, befunge93)
	if onlyBefunge && all.has(digits) && all.has("v@") && all.count("v^@_|") >= 2 {
		return true
	}
	path := newTally(trace(text[:min(len(text), maxGrid)]))
	if !isProgram(path) {
		return false
	}
	// A large program may quote a little Brainfuck, or draw a border of "+".
	size := path.count(befungeOnly)
	return size > 4*ours || size >= plentyOfCode && !hasLoopIdiom(text)
}

// isProgram reports whether the instructions on the pointer's paths make a
// Befunge program. Prose leads the pointer over letters that are no
// instructions, or along the first line for ever.
func isProgram(path *tally) bool {
	valid := path.atLeast(80, befunge93) || path.atLeast(40, befunge93) && path.atLeast(95, befunge98)
	// Printing a string takes little but commas. Any other program needs more than Brainfuck's commands.
	distinct := path.atLeast(20, befungeOnly) || path.has(`"`) && path.has(",") && path.has("@q")
	if !valid || !distinct || !path.has(digits+`"&~`) {
		return false
	}
	if path.has("@") && path.atLeast(100, befunge93) && path.total >= 3 {
		return true
	}
	steers := path.has("@_|") || path.count("v^?") >= 2 || path.has("v^") && path.has("<>")
	// A program of one line may end by an instruction of Befunge-98, or never.
	straight := path.atLeast(100, befunge98) && (path.has("q") || path.has("gp") && path.count(`:\$gp#*`) >= 4)
	return path.has(".,p") && path.count(befungeOnly+"q") >= 3 && (steers || straight)
}
