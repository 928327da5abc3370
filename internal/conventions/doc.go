// Package conventions holds tests of the repository itself: the direction of
// imports, the form of the code, and that the manual matches the folders. It may
// use only the standard library, and reads the other packages as text.
package conventions
