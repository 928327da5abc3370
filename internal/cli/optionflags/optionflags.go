// Package optionflags defines the flags that set the options of packages interp
// and translate. They are the same on esotr's command line and in the .flags
// files of a golden suite.
//
// It may use interp, translate and flagvalue.
package optionflags

import (
	"math"
	"strconv"

	"github.com/spf13/pflag"

	"esokit/internal/cli/flagvalue"
	"esokit/interp"
	"esokit/translate"
)

// Dialect defines --cell, --eof and --line-io.
func Dialect(set *pflag.FlagSet, d *interp.Dialect) {
	set.Var(flagvalue.OneOf(&d.Cell, []string{"8", "16", "32"}, 0, 16, 32),
		"cell", "bits in a cell of Brainfuck or a respelling")
	set.Var(eofValue{flagvalue.OneOf(&d.EOF, []string{"zero", "keep", "minus1"}, interp.EOFZero, interp.EOFKeep, interp.EOFMinus1)},
		"eof", "what their ',' stores at the end of input")
	set.BoolVar(&d.LineIO, "line-io", false, "the authors' line-based dhstix and AsPL consoles")
}

// An eofValue also takes the numbers 0 and -1 for their names.
type eofValue struct{ pflag.Value }

func (e eofValue) Set(name string) error {
	switch name {
	case "0":
		name = "zero"
	case "-1":
		name = "minus1"
	}
	return e.Value.Set(name)
}

// Limits defines --max-steps and --max-cells.
func Limits(set *pflag.FlagSet, steps *int64, cells *int) {
	set.Var(flagvalue.Count(steps), "max-steps", "stop a run after `N` steps, such as 1e9")
	set.Var(cellCount{cells}, "max-cells", "bound a tape or the stacks to `N` cells, such as 64Mi")
}

// A cellCount is [flagvalue.Count] for an int.
type cellCount struct{ target *int }

func (c cellCount) Type() string   { return "count" }
func (c cellCount) String() string { return strconv.Itoa(*c.target) }

func (c cellCount) Set(text string) error {
	var n int64
	err := flagvalue.Count(&n).Set(text)
	*c.target = int(min(n, math.MaxInt))
	return err
}

// Translation defines the flags that say how to translate. The flags for the
// input, the widths and the source map are left to the caller.
func Translation(set *pflag.FlagSet, opts *translate.Options) {
	set.BoolVarP(&opts.Format.Simplify, "simplify", "s", false, "cancel +- and <>, and drop dead code")
	set.BoolVar(&opts.Format.Minify, "minify", false, "write only the commands")
	set.BoolVar(&opts.Strict, "strict", false, "refuse a translation that needs a note")
	set.BoolVar(&opts.Eval, "eval", false, "run the program, and write one that prints the result")
	set.BoolVar(&opts.Unicode, "unicode", false, "build in a UTF-8 codec, for text beyond ASCII")
	Dialect(set, &opts.Dialect)
	Limits(set, &opts.MaxSteps, &opts.MaxCells)
}
