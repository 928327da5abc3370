// Package e2e tests esokit as its users get it: installed from a clone, unpacked
// from an archive, imported by another module, and run by pre-commit. It also
// runs the commands that the README and the manual show.
//
// Most of its tests build esokit, so they need "-tags full". They may use
// internal/testkit, and reach all else through the go command and a shell.
package e2e
