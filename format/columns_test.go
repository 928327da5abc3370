package format_test

import (
	"slices"
	"testing"

	"esokit/format/internal/columns"
)

func TestAlign(t *testing.T) {
	touching := columns.From(7)
	touching.CodeEnd = 4
	touching.MayTouch = true
	for _, tt := range []struct {
		name            string
		windows         []columns.Window
		preferred, want int
	}{
		{"the preferred column", []columns.Window{columns.From(3), {First: 5, Last: 9}}, 8, 8},
		{"code reaches it", []columns.Window{columns.From(3), columns.From(10)}, 8, 10},
		{"it is too far right", []columns.Window{columns.From(3), {First: 5, Last: 7}}, 8, 5},
		{"a comment touches its code", []columns.Window{touching, columns.From(4)}, 2, 4},
		{"another line pushes it off its code", []columns.Window{touching, columns.From(5)}, 2, 7},
	} {
		if got := columns.Align(tt.windows, tt.preferred); got != tt.want {
			t.Errorf("%s: got column %d, want %d", tt.name, got, tt.want)
		}
	}
}

func TestFit(t *testing.T) {
	left, right, none := columns.Window{First: 2, Last: 5}, columns.Window{First: 6, Last: 9}, columns.Window{First: 9, Last: 2}
	got := slices.Collect(columns.Fit([]columns.Window{left, left, right, none, right}))
	want := []columns.Group{{From: 0, To: 2}, {From: 2, To: 3}, {From: 3, To: 4, Above: true}, {From: 4, To: 5}}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	got = slices.Collect(columns.Fit([]columns.Window{left, none}))
	want = []columns.Group{{From: 0, To: 1, Above: true}, {From: 1, To: 2, Above: true}}
	if !slices.Equal(got, want) {
		t.Errorf("with half of the windows empty: got %v, want %v", got, want)
	}
}
