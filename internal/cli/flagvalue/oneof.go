package flagvalue

import (
	"errors"
	"slices"
	"strings"

	"github.com/spf13/pflag"
)

// OneOf returns a flag that takes one of the names, in any letter case, and
// stores the value at the same index. Its type is the names joined by "|".
func OneOf[T comparable](target *T, names []string, values ...T) pflag.Value {
	return oneOf[T]{target, names, values}
}

type oneOf[T comparable] struct {
	target *T
	names  []string
	values []T
}

func (o oneOf[T]) Type() string { return strings.Join(o.names, "|") }

func (o oneOf[T]) String() string { return o.names[max(0, slices.Index(o.values, *o.target))] }

func (o oneOf[T]) Set(name string) error {
	i := slices.Index(o.names, strings.ToLower(name))
	if i < 0 {
		return errors.New("choose one of " + strings.Join(o.names, ", "))
	}
	*o.target = o.values[i]
	return nil
}
