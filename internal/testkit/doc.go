// Package testkit holds what the tests of many packages share:
//
//   - programs: recorded [Cases], the [Corpus], and random ones from [Program];
//   - the switch between quick tests and all of them, which is [Full];
//   - ways to run a command ([Main], [RunScripts]) and compiled C ([BuildC]).
//
// It may use grammar alone, so that the tests of every other package can use it.
package testkit
