//go:build !linux

package heap

// extend does nothing on this system.
func extend() {}

// reserve does nothing on this system.
func reserve(int) {}
