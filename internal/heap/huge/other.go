//go:build !linux

package huge

// Extend does nothing on this system.
func Extend() {}

// Reserve does nothing on this system.
func Reserve(int) {}
