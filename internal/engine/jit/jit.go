// Package jit compiles optimised Brainfuck to amd64 machine code, on Linux and
// macOS. Elsewhere [Compile] returns an error.
//
// It may use ir, native and x86.
package jit
