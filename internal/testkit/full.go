//go:build full

package testkit

// Full says that the tests were built with "-tags full".
const Full = true
