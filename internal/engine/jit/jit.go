// Package jit compiles optimised Brainfuck to amd64 machine code, on Linux and
// macOS. Elsewhere it declines.
package jit

import "errors"

// ErrUnavailable says that this system cannot or will not run generated code.
var ErrUnavailable = errors.New("executable memory is not available")
