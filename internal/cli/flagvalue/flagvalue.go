// Package flagvalue parses command lines for pflag: the values of flags, such
// as languages, sizes and numbers, and the arguments that pflag would misread.
// The default of a flag is whatever its variable holds.
//
// It may use grammar and internal/limit.
package flagvalue

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"esokit/grammar"
	"esokit/internal/limit"
)

// value is a flag that keeps a T.
type value[T comparable] struct {
	to    *T
	kind  string // what Type returns; package completion reads it
	parse func(string) (T, error)
	spell func(T) string
}

func (v value[T]) Type() string { return v.kind }

func (v value[T]) Set(text string) error {
	parsed, err := v.parse(text)
	if err == nil {
		*v.to = parsed
	}
	return err
}

// String is empty for the zero value, so that pflag shows no default.
func (v value[T]) String() string {
	var zero T
	if *v.to == zero {
		return ""
	}
	return v.spell(*v.to)
}

// Language takes a language's name or alias, in any letter case.
func Language(to *grammar.Language) pflag.Value {
	return value[grammar.Language]{to, "language", grammar.Lookup, grammar.Language.String}
}

// LanguageNames returns the main name of each language.
func LanguageNames() []string {
	var names []string
	for _, l := range grammar.Languages() {
		names = append(names, l.String())
	}
	return names
}

// Size takes a positive number of bytes, such as 4096, 512K, 64MiB or 1.5G.
// Every unit is a power of 1024.
func Size(to *int64) pflag.Value { return value[int64]{to, "size", parseSize, limit.Bytes} }

// Count takes a whole number from 0 up, such as 5000, 1_000_000, 1e9 or 64Mi.
func Count(to *int64) pflag.Value {
	return value[int64]{to, "count", parseCount, func(n int64) string { return strconv.FormatInt(n, 10) }}
}

// Range takes a decimal number from low to high.
func Range(to *int, low, high int) pflag.Value {
	parse := func(text string) (int, error) {
		n, err := strconv.Atoi(text)
		if err != nil || n < low || n > high {
			return 0, fmt.Errorf("give a whole number from %d to %d", low, high)
		}
		return n, nil
	}
	return value[int]{to, "number", parse, strconv.Itoa}
}

func parseSize(text string) (int64, error) {
	if n, ok := parseScaled(strings.TrimSuffix(strings.ToLower(text), "b")); ok && n > 0 {
		return n, nil
	}
	return 0, errors.New("give a size such as 4096, 512K or 64MiB")
}

func parseCount(text string) (int64, error) {
	if n, ok := parseScaled(strings.ToLower(text)); ok {
		return n, nil
	}
	return 0, errors.New("give a whole number such as 5000 or 1e9, from 0 to 9e18")
}

// unitShifts gives each unit as a power of two.
var unitShifts = map[string]uint{"": 0, "k": 10, "ki": 10, "m": 20, "mi": 20, "g": 30, "gi": 30}

// parseScaled reads a decimal number with an optional exponent and unit.
// It is exact, where a float64 would round above 2^53.
func parseScaled(text string) (int64, bool) {
	number := strings.TrimRight(text, "kmgi ")
	unit := strings.TrimSpace(text[len(number):])
	shift, ok := unitShifts[unit]
	number = strings.ReplaceAll(number, "_", "")
	if !ok || strings.Trim(number, "0123456789.e+") != "" {
		return 0, false
	}
	// This bounds the exponent, on which exact arithmetic could spend minutes.
	if rough, err := strconv.ParseFloat(number, 64); err != nil || rough > math.MaxInt64 {
		return 0, false
	}
	n, ok := new(big.Rat).SetString(number)
	if !ok {
		return 0, false
	}
	n.Mul(n, big.NewRat(1<<shift, 1))
	return n.Num().Int64(), n.IsInt() && n.Num().IsInt64()
}
