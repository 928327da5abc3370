// Package huge asks Linux for the start of the heap in pages of 2 MiB, each of
// which saves 511 page faults. Most systems give them only on request.
//
// It makes its first request as it is initialised, and imports so little that
// this comes before most of the standard library has touched the heap.
package huge

// Spare is how many bytes [Extend] makes ready.
const Spare = 12 << 20
