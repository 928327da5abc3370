// Package native holds and calls generated amd64 code, on Linux and macOS.
// Elsewhere it declines.
package native

import "errors"

// ErrUnavailable says that this system cannot or will not run generated code.
var ErrUnavailable = errors.New("executable memory is not available")

// CacheLine is the alignment of code in an [Arena], in bytes.
const CacheLine = 64
