package playground

import (
	"bufio"
	"context"
	"errors"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/sync/semaphore"
)

func TestServeUntilCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	printed, stdout := io.Pipe()
	result := make(chan error, 1)
	go func() {
		result <- Serve(ctx, 0, stdout)
		stdout.Close()
	}()
	line, _ := bufio.NewReader(printed).ReadString('\n')
	url := regexp.MustCompile(`http://127\.0\.0\.1:\d+/`).FindString(line)
	response, err := http.Get(url)
	if err != nil {
		t.Fatalf("Serve printed %q: %v", line, err)
	}
	response.Body.Close()
	if response.StatusCode != http.StatusOK || response.Header.Get("Content-Security-Policy") != policy {
		t.Errorf("the page came with %s and %v", response.Status, response.Header)
	}
	cancel()
	if err := <-result; err != nil {
		t.Errorf("Serve returned %v, want nil", err)
	}
}

func TestServeOnBadPort(t *testing.T) {
	taken, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer taken.Close()
	for port, want := range map[int]string{
		taken.Addr().(*net.TCPAddr).Port: "already in use: choose another with --port",
		65536:                            "there is no port 65536",
		-1:                               "there is no port -1",
	} {
		if err := Serve(t.Context(), port, io.Discard); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("port %d: got %v, want %q", port, err, want)
		}
	}
}

func TestGuards(t *testing.T) {
	const own, json = "127.0.0.1:8256", "application/json"
	for _, c := range []struct {
		name, method, path, host, origin, contentType, body string
		want                                                int
	}{
		{"page", "GET", "/", own, "", "", "", 200},
		{"localhost", "GET", "/main.js", "LocalHost:9000", "", "", "", 200},
		{"tunnel", "GET", "/", "[::1]:9000", "", "", "", 200},
		{"own origin", "POST", "/api/catalog", own, "http://" + own, json, "{}", 200},
		{"foreign host", "GET", "/", "example.com:8256", "", "", "", 403},
		{"lookalike host", "GET", "/", "localhost.example.com", "", "", "", 403},
		{"rebinding", "POST", "/api/catalog", "example.com", "http://example.com", json, "{}", 403},
		{"foreign origin", "POST", "/api/catalog", own, "http://example.com", json, "{}", 403},
		{"origin on another port", "POST", "/api/catalog", own, "http://127.0.0.1:9000", json, "{}", 403},
		{"opaque origin", "POST", "/api/catalog", own, "null", json, "{}", 403},
		{"form", "POST", "/api/catalog", own, "", "text/plain", "{}", 415},
		{"work by GET", "GET", "/api/run", own, "", "", "", 404},
		{"no such file", "GET", "/server.go", own, "", "", "", 404},
		{"broken JSON", "POST", "/api/run", own, "", json, "{", 400},
		{"huge", "POST", "/api/run", own, "", json, strings.Repeat(" ", maxBody+1), 413},
	} {
		r := httptest.NewRequest(c.method, c.path, strings.NewReader(c.body))
		r.Host = c.host
		r.Header.Set("Origin", c.origin)
		r.Header.Set("Content-Type", c.contentType)
		w := httptest.NewRecorder()
		newHandler().ServeHTTP(w, r)
		if w.Code != c.want {
			t.Errorf("%s: got status %d, want %d", c.name, w.Code, c.want)
		}
	}
}

func TestWorkStopsWhenClientLeaves(t *testing.T) {
	ctx, leave := context.WithCancel(t.Context())
	cause := make(chan error, 1)
	server := httptest.NewServer(endpoint(semaphore.NewWeighted(1), func(ctx context.Context, _ programRequest) bool {
		leave()
		<-ctx.Done()
		cause <- ctx.Err()
		return false
	}))
	defer server.Close()
	request, _ := http.NewRequestWithContext(ctx, "POST", server.URL, strings.NewReader("{}"))
	request.Header.Set("Content-Type", "application/json")
	if response, err := server.Client().Do(request); err == nil {
		response.Body.Close()
	}
	if err := <-cause; !errors.Is(err, context.Canceled) {
		t.Errorf("the work ended with %v, want it cancelled", err)
	}
}

func TestPanicBecomesMessage(t *testing.T) {
	handler := endpoint(semaphore.NewWeighted(1), func(context.Context, programRequest) bool { panic("broken") })
	for range 2 { // the first must give its worker back
		r, w := httptest.NewRequest("POST", "/", strings.NewReader("{}")), httptest.NewRecorder()
		r.Header.Set("Content-Type", "application/json")
		handler(w, r)
		if w.Code != http.StatusInternalServerError || !strings.Contains(w.Body.String(), "broken") {
			t.Errorf("got status %d and %q", w.Code, w.Body)
		}
	}
}
