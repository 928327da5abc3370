package esotr

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"esokit/grammar"
	"esokit/translate"
)

// checkSourceMap refuses a --source-map that has no meaning, or that would
// overwrite another file of the translation. The source is at path.
func (t *translation) checkSourceMap(path string) error {
	overwrites := func(what string) error {
		return fmt.Errorf("%s: the source map would overwrite %s; give --source-map another name", t.sourceMap, what)
	}
	stdin, _ := t.stdin.(*os.File)
	stdout, _ := t.stdout.(*os.File)
	switch {
	case t.sourceMap == "":
		return usageError("--source-map needs the name of a file")
	case t.from.text:
		return usageError("--source-map leads back to a program's commands, and a text has none")
	case sameFile(path, t.output):
		return fmt.Errorf("%s: the translation would overwrite the source that the map leads to; give -o another name", t.output)
	case t.sourceMap == "-" && t.output == "-":
		return usageError("the translation and its source map cannot share standard output; name a file with -o")
	case t.sourceMap == "-":
		return nil
	case t.mapReplaces(path, stdin):
		return overwrites("the source")
	case t.mapReplaces(t.output, stdout):
		return overwrites("the translation")
	case len(t.inputs) > 0 && t.mapReplaces(t.inputs[0], stdin):
		return overwrites("the input")
	case targetForFile(t.sourceMap).isSet():
		return usagef("--source-map names the map to write, and %s is the name of a program; try %[1]s.map", t.sourceMap)
	}
	return nil
}

// mapReplaces reports whether writing the source map would replace the file at path,
// which need not exist yet. The path "-" stands for the file that the shell has
// redirected stream from or to; stream may be nil.
func (t *translation) mapReplaces(path string, stream *os.File) bool {
	if path != "-" {
		return sameFile(path, t.sourceMap) || sameDestinationFile(path, t.sourceMap)
	}
	if stream == nil {
		return false
	}
	a, errA := stream.Stat()
	b, errB := os.Stat(t.sourceMap)
	return errA == nil && errB == nil && a.Mode().IsRegular() && os.SameFile(a, b)
}

// writeSourceMap saves the map of a source that was read from path.
func (t *translation) writeSourceMap(path string, source *grammar.Source, result *translate.Result) error {
	outputName := t.nameInMap(t.output, "")
	sourceName := t.nameInMap(path, stdinName)
	return t.save(t.sourceMap, result.SourceMap(source, outputName, sourceName))
}

// nameInMap returns the name by which the source map refers to a file: its path
// from the map's folder, or streamName for "-".
func (t *translation) nameInMap(path, streamName string) string {
	switch path {
	case "-":
		return streamName
	case inlineName:
		return path
	}
	path = absolute(path)
	if rel, err := filepath.Rel(absolute(filepath.Dir(t.sourceMap)), path); err == nil {
		return filepath.ToSlash(rel)
	}
	// No relative path leads to another drive on Windows. A URL spells that /D:/a.b.
	path = filepath.ToSlash(path)
	if !strings.HasPrefix(path, "/") {
		path = "/" + path
	}
	return path
}
