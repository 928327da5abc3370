// Package native holds and calls generated amd64 code, on Linux and macOS.
// Elsewhere it returns [ErrUnavailable].
//
// An [Arena] holds any code. A [Builder] and its [Function] serve the fast paths
// of the languages other than Brainfuck.
//
// It may use x86.
package native

import "errors"

// ErrUnavailable says that this system cannot or will not run generated code.
var ErrUnavailable = errors.New("executable memory is not available")

// CacheLine is the alignment of code in an [Arena], in bytes.
const CacheLine = 64
