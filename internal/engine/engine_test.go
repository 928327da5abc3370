package engine

import (
	"bytes"
	"errors"
	"io"
	"math"
	"strings"
	"testing"

	"esokit/grammar"
	"esokit/internal/limit"
	"esokit/internal/testkit"
)

// bothEngines runs a test with and without the JIT.
func bothEngines(t *testing.T, test func(t *testing.T, cfg Config)) {
	t.Run("auto", func(t *testing.T) { test(t, Config{}) })
	t.Run("portable", func(t *testing.T) { test(t, Config{Portable: true}) })
}

// finish runs code to its end.
func finish(code, input string, cfg Config) (string, error) {
	var out strings.Builder
	m := New(code, strings.NewReader(input), &out, cfg)
	defer m.Close()
	for {
		if done, err := m.Run(1 << 22); done || err != nil {
			return out.String(), err
		}
	}
}

func TestRunawayTapeMeetsTheLimit(t *testing.T) {
	bothEngines(t, func(t *testing.T, cfg Config) {
		for _, code := range []string{"+[>+]", "+[<<<+]", "+[->+]", "+[[>]+]", "+[[<]+[>]+]", "+[" + move(5000) + "+]"} {
			for _, cfg.Bits = range []int{8, 32} {
				cfg.MaxCells = 10_000
				if _, err := finish(code, "", cfg); !errors.Is(err, ErrTapeLimit) {
					t.Errorf("%.20s, %d bits: got %v", code, cfg.Bits, err)
				}
			}
		}
	})
}

func TestDefaultTapeLimit(t *testing.T) {
	testkit.SkipUnlessFull(t, "it fills a tape of 64 Mi cells")
	m := New("+[<<<+]", nil, nil, Config{})
	defer m.Close()
	if _, err := m.Run(math.MaxInt64); !errors.Is(err, ErrTapeLimit) || m.Steps() < limit.Cells {
		t.Errorf("got %v after %d steps", err, m.Steps())
	}
}

func TestTapeLimitIsExactInOneDirection(t *testing.T) {
	bothEngines(t, func(t *testing.T, cfg Config) {
		for _, code := range []string{"+[.>+]", "+[.<+]"} {
			for _, cfg.MaxCells = range []int{1, 2, 100, 30_000, 100_001} {
				if out, err := finish(code, "", cfg); len(out) != cfg.MaxCells || !errors.Is(err, ErrTapeLimit) {
					t.Errorf("%s used %d of %d cells: %v", code, len(out), cfg.MaxCells, err)
				}
			}
		}
	})
}

func TestCodeThatNeverRunsNeedsNoCells(t *testing.T) {
	bothEngines(t, func(t *testing.T, cfg Config) {
		cfg.MaxCells = 4
		code := "-[>-[>-[>[-" + at(1000, "+") + "]<-]<-]<-]+."
		if out, err := finish(code, "", cfg); out != "\x01" || err != nil {
			t.Errorf("got %q, %v", out, err)
		}
	})
}

func TestEndlessLoopsKeepToTheirBudget(t *testing.T) {
	const budget = 100_000
	row := strings.Repeat(">+", 3000)
	bothEngines(t, func(t *testing.T, cfg Config) {
		for _, code := range []string{"+[]", "+[>+<]", "+[--]", "+[.]", "+[,+]", "+[[-]+]", row + "[[<]>[>]<]", "+[>-[>+<[->+<]]<]"} {
			m := New(code, strings.NewReader(""), io.Discard, cfg)
			for range 10 {
				before := m.Steps()
				done, err := m.Run(budget)
				if taken := m.Steps() - before; done || err != nil || taken < budget || taken > 2*budget {
					t.Fatalf("%.20s: done %v, %v, %d steps", code, done, err, taken)
				}
			}
			m.Close()
		}
	})
}

// The dividend is so large that the test ends only if the division is
// accelerated.
func TestWideDivision(t *testing.T) {
	bothEngines(t, func(t *testing.T, cfg Config) {
		cfg.Bits = 32
		for _, divisor := range []uint32{2, 7, 10, 255, 1000} {
			const dividend = math.MaxUint32 - 4
			var out bytes.Buffer
			m := New("----->"+add(int(divisor))+"<[->-[>+>>]>[+[-<+>]>+>>]<<<<<]>>.>.", nil, &out, cfg)
			done, err := m.Run(1 << 20)
			m.Close()
			if want := []byte{byte(dividend % divisor), byte(dividend / divisor)}; !done || !bytes.Equal(out.Bytes(), want) {
				t.Errorf("by %d: got %v, done %v, %v; want %v", divisor, out.Bytes(), done, err, want)
			}
		}
	})
}

func TestSpinBurnsAnyBudget(t *testing.T) {
	bothEngines(t, func(t *testing.T, cfg Config) {
		m := New("+>>>+[]", nil, nil, cfg)
		defer m.Close()
		for range 4 {
			if done, err := m.Run(math.MaxInt64); done || err != nil {
				t.Fatalf("done %v, %v", done, err)
			}
		}
		if m.Steps() != math.MaxInt64 || m.Pos() != 6 {
			t.Errorf("%d steps, at %d", m.Steps(), m.Pos())
		}
	})
}

// device is a console that fails after some reads, or at its first write.
type device struct {
	written, reads int
	late           bool // a read came before the output that precedes it
	readErr, full  error
}

func (d *device) Write(b []byte) (int, error) {
	d.written += len(b)
	return len(b), d.full
}

func (d *device) ReadByte() (byte, error) {
	d.reads++
	d.late = d.late || d.written != d.reads
	if d.reads == 100_000 {
		return 0, d.readErr
	}
	return 1, nil
}

func TestInputAndOutput(t *testing.T) {
	broken := errors.New("broken")
	bothEngines(t, func(t *testing.T, cfg Config) {
		for code, d := range map[string]*device{"+[.,]": {readErr: broken}, "-[>-[>-[-]<-]<-]+[.]": {full: broken}} {
			m := New(code, d, d, cfg)
			for range 2 {
				if done, err := m.Run(math.MaxInt64); done || !errors.Is(err, broken) || d.late {
					t.Errorf("%s: done %v, %v, late %v", code, done, err, d.late)
				}
			}
			m.Close()
		}
	})
}

func TestClosedMachineKeepsItsPosition(t *testing.T) {
	m := New("+++>>,+", &device{}, nil, Config{})
	if done, err := m.Run(5); done || err != nil {
		t.Fatalf("done %v, %v", done, err)
	}
	m.Close()
	m.Close()
	if _, err := m.Run(5); err == nil || m.Steps() != 5 || m.Pos() != 5 {
		t.Errorf("%v, %d steps, at %d", err, m.Steps(), m.Pos())
	}
}

func TestLargePrograms(t *testing.T) {
	testkit.SkipUnlessFull(t, "its programs are huge")
	const depth = limit.Depth - 1
	bothEngines(t, func(t *testing.T, cfg Config) {
		for name, body := range map[string]string{
			"deep":       ">+" + strings.Repeat("[>+", depth) + strings.Repeat("<-]", depth) + at(depth, "-") + "<",
			"nested ifs": ">-" + strings.Repeat("[->+<", depth) + strings.Repeat("]", depth) + "<",
			"wide":       ">" + strings.Repeat("+[-]", 100_000) + "<",
			"oversized":  ">" + strings.Repeat("+>-<", maxUnit/4) + "<",
		} {
			code := "+++++[" + body + ">.>.<<-]"
			cfg.Bits = 8
			want := plain(code, nil, cfg, math.MaxInt64)
			var out bytes.Buffer
			m := newMachine(code, nil, &out, cfg, eager)
			if done, err := m.Run(math.MaxInt64); !done || err != nil || !bytes.Equal(out.Bytes(), want.out) {
				t.Errorf("%s: got %q, done %v, %v; want %q", name, &out, done, err, want.out)
			}
			m.Close()
		}
	})
}

// corpus calls use for each Brainfuck program of the corpus.
func corpus(t testing.TB, use func(s testkit.Sample, code string)) {
	for _, s := range testkit.Corpus(t) {
		if s.Lang == grammar.BF && (!s.Slow || testkit.Full) {
			use(s, s.Parse(t).Tree.(*grammar.BFTree).Commands())
		}
	}
}

func TestCorpus(t *testing.T) {
	bothEngines(t, func(t *testing.T, cfg Config) {
		corpus(t, func(s testkit.Sample, code string) {
			cfg.Bits = s.Cell
			if out, err := finish(code, string(s.Stdin), cfg); err != nil || out != string(s.Stdout) {
				t.Errorf("%s: %d bytes that are not the %d wanted, or %v", s.Name, len(out), len(s.Stdout), err)
			}
		})
	})
}

func BenchmarkCorpus(b *testing.B) {
	corpus(b, func(s testkit.Sample, code string) {
		b.Run(s.Name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := finish(code, string(s.Stdin), Config{Bits: s.Cell}); err != nil {
					b.Fatal(err)
				}
			}
		})
	})
}
