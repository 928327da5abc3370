// Package jit compiles optimised Brainfuck to amd64 machine code, on Linux and
// macOS. Elsewhere it declines.
package jit
