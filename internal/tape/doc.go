// Package tape says what code does to a tape, without running it. It answers two
// questions:
//
//   - What does this piece of code change? An [Effect] says where the pointer ends,
//     and what becomes of each cell, whatever the tape held before.
//   - What does a cell hold here? A [Value] is what is known of one cell. [Analyze]
//     follows values through a whole program, and finds which jumps can be taken.
//
// The formatter asks it for dead code, the probe for faults, and the language server
// for the text of a hover. It may use only internal/bytecode.
package tape
