package esotr

import (
	"bufio"
	"io"
	"os"
)

// A runLog buffers what --trace, --debug and --stats print, and keeps that in order
// with what the program prints.
type runLog struct {
	stderr  io.Writer
	buffer  *bufio.Writer
	shared  bool // standard output and standard error are one terminal or file
	midLine bool // the program has left a line unfinished where the log goes
}

func newRunLog(stdout, stderr io.Writer) *runLog {
	return &runLog{stderr: stderr, buffer: bufio.NewWriter(stderr), shared: sameStream(stdout, stderr)}
}

// sameStream reports whether two writers are one terminal or file.
func sameStream(a, b io.Writer) bool {
	var infos [2]os.FileInfo
	for i, w := range []io.Writer{a, b} {
		if f, ok := w.(*os.File); ok {
			infos[i], _ = f.Stat() // nil on an error, which equals no file
		}
	}
	return os.SameFile(infos[0], infos[1])
}

// print adds whole lines to the log. It first ends any line that the program has
// left unfinished.
func (l *runLog) print(lines string) error {
	if l.midLine && lines != "" {
		lines = "\n" + lines
		l.midLine = false
	}
	_, err := l.buffer.WriteString(lines)
	return err
}

func (l *runLog) flush() error { return l.buffer.Flush() }

// around wraps a writer for the program's use. Each write first flushes the log.
func (l *runLog) around(w io.Writer) io.Writer { return programWriter{l, w} }

type programWriter struct {
	log *runLog
	to  io.Writer
}

func (w programWriter) Write(text []byte) (int, error) {
	if err := w.log.flush(); err != nil {
		return 0, err
	}
	if len(text) > 0 && (w.log.shared || w.to == w.log.stderr) {
		w.log.midLine = text[len(text)-1] != '\n'
	}
	return w.to.Write(text)
}
