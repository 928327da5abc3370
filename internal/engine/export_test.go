//go:build full

package engine

import "math/rand/v2"

// Generate returns a program that ends on an input, with what the plain
// interpreter prints for it and how many cells that visits.
func Generate(r *rand.Rand, input []byte, cfg Config) (code string, output []byte, cells int) {
	for {
		code = generator{r, cfg.Bits > 8}.program()
		if o := plain(code, input, cfg, 200_000); o.done {
			return code, o.out, o.cells
		}
	}
}
