// Package playground serves a page on which to translate, run and step through
// programs. It may use every stage, from grammar to verify.
//
// The server keeps no state: a request holds a whole program, and its reply
// all that the page needs to draw. The page knows no rule of any language.
// Only server.go, endpoint.go and guard.go know of HTTP: each request is answered
// by a plain function.
package playground

import (
	"context"
	"embed"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"path"
	"runtime"
	"strconv"
	"syscall"
	"time"

	"golang.org/x/sync/semaphore"
)

// DefaultPort is fixed so that a share link opens on anyone's machine.
const DefaultPort = 8256

//go:embed page
var page embed.FS

// Serve serves the playground on the loopback interface and prints its
// address. Port 0 takes any free port. It returns nil when ctx ends.
func Serve(ctx context.Context, port int, stdout io.Writer) error {
	listener, err := listen(port)
	if err != nil {
		return err
	}
	defer listener.Close()
	if _, err := fmt.Fprintf(stdout, "The playground is at http://%s/ (Ctrl-C stops it)\n", listener.Addr()); err != nil {
		return err
	}
	server := &http.Server{
		Handler:           newHandler(),
		BaseContext:       func(net.Listener) context.Context { return ctx },
		ReadHeaderTimeout: maxTime,
		WriteTimeout:      3 * maxTime,
		IdleTimeout:       time.Minute,
	}
	// Shutdown would wait for the spare connections that browsers hold open,
	// and there is nothing to finish: all work ends with ctx.
	stop := context.AfterFunc(ctx, func() { server.Close() })
	defer stop()
	if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

func listen(port int) (net.Listener, error) {
	if port < 0 || port > 65535 {
		return nil, fmt.Errorf("there is no port %d: give one from 1 to 65535, or 0 for any free port", port)
	}
	listener, err := net.Listen("tcp", net.JoinHostPort("127.0.0.1", strconv.Itoa(port)))
	if inUse(err) {
		return nil, fmt.Errorf("port %d is already in use: choose another with --port, or any free one with --port 0", port)
	}
	return listener, err
}

func inUse(err error) bool {
	const wsaEADDRINUSE = syscall.Errno(10048)
	return errors.Is(err, syscall.EADDRINUSE) || runtime.GOOS == "windows" && errors.Is(err, wsaEADDRINUSE)
}

func newHandler() http.Handler {
	workers := semaphore.NewWeighted(maxWorkers)
	mux := http.NewServeMux()
	mux.HandleFunc("GET /", serveFile)
	mux.Handle("POST /api/catalog", endpoint(workers, catalog))
	mux.Handle("POST /api/open", endpoint(workers, open))
	mux.Handle("POST /api/check", endpoint(workers, check))
	mux.Handle("POST /api/format", endpoint(workers, reformat))
	mux.Handle("POST /api/translate", endpoint(workers, convert))
	mux.Handle("POST /api/run", endpoint(workers, run))
	mux.Handle("POST /api/verify", endpoint(workers, compare))
	mux.Handle("POST /api/trace", endpoint(workers, trace))
	return guard(mux)
}

// contentTypes stands in for package mime, which on Windows believes a
// registry that often calls scripts plain text.
var contentTypes = map[string]string{
	".html": "text/html",
	".css":  "text/css",
	".js":   "text/javascript",
	".svg":  "image/svg+xml",
}

func serveFile(w http.ResponseWriter, r *http.Request) {
	name := r.URL.Path
	if name == "/" {
		name = "/index.html"
	}
	data, err := page.ReadFile("page" + name)
	if err != nil {
		http.NotFound(w, r)
		return
	}
	w.Header().Set("Content-Type", contentTypes[path.Ext(name)]+"; charset=utf-8")
	_, _ = w.Write(data) // fails only if the client has left
}
