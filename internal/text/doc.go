// Package text measures UTF-8 text: its lines, the columns that it takes on a
// screen, and its length in the UTF-16 units that editors and JavaScript count.
// An offset counts bytes. Offsets, lines and columns all start at 0.
//
// It uses no other package of esokit, so every package may use it.
package text
