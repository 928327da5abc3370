package main

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
)

// table writes a row as soon as it is measured.
type table struct {
	out     io.Writer
	headers []string
	logSums []float64 // by command, over the rows without a failure
	rows    int       // without a failure
}

func newTable(out io.Writer, commands []command) *table {
	t := &table{out: out, logSums: make([]float64, len(commands))}
	for _, c := range commands {
		t.headers = append(t.headers, c.label+" (ms)")
	}
	for _, c := range commands[1:] {
		t.headers = append(t.headers, commands[0].label+" / "+c.label)
	}
	t.line("Program", t.headers)
	t.line("---", slices.Repeat([]string{"---:"}, len(t.headers)))
	return t
}

func (t *table) add(name string, results []result) {
	times := make([]float64, len(results))
	for i, r := range results {
		times[i] = r.time.Seconds() * 1000
		if r.err != nil {
			times[i] = math.NaN()
		}
	}
	t.figures(name, times)
	if !slices.ContainsFunc(times, math.IsNaN) {
		t.rows++
		for i, ms := range times {
			t.logSums[i] += math.Log(ms)
		}
	}
}

// finish writes the row of geometric means.
func (t *table) finish() {
	if t.rows == 0 {
		return
	}
	means := make([]float64, len(t.logSums))
	for i, sum := range t.logSums {
		means[i] = math.Exp(sum / float64(t.rows))
	}
	t.figures("Geometric mean", means)
}

// figures writes a row of times in milliseconds, and their ratios. NaN stands for a failure.
func (t *table) figures(name string, times []float64) {
	var cells []string
	add := func(format string, v float64) {
		if math.IsNaN(v) {
			cells = append(cells, "failed")
		} else {
			cells = append(cells, fmt.Sprintf(format, v))
		}
	}
	for _, ms := range times {
		add("%.1f", ms)
	}
	for _, ms := range times[1:] {
		add("%.2f", times[0]/ms)
	}
	t.line(name, cells)
}

func (t *table) line(name string, cells []string) {
	var b strings.Builder
	fmt.Fprintf(&b, "| %-14s |", name)
	for i, cell := range cells {
		fmt.Fprintf(&b, " %*s |", len(t.headers[i]), cell)
	}
	fmt.Fprintln(t.out, b.String())
}
