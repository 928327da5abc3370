//go:build full

package playground

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// patience only ends a test that has failed; none waits for time to pass.
const patience = 2 * time.Minute

var (
	errNoBrowser = errors.New("no Chromium on PATH: install it, or set ESOKIT_BROWSER, to run the browser tests")
	closeBrowser = func() {}
)

func TestMain(m *testing.M) {
	m.Run()
	closeBrowser()
}

func findBrowser() (string, error) {
	if name := os.Getenv("ESOKIT_BROWSER"); name != "" {
		return exec.LookPath(name)
	}
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path, nil
		}
	}
	return "", errNoBrowser
}

// sharedBrowser starts the one browser that all tests use.
var sharedBrowser = sync.OnceValues(func() (context.Context, error) {
	path, err := findBrowser()
	if err != nil {
		return nil, err
	}
	options := slices.Concat(chromedp.DefaultExecAllocatorOptions[:], []chromedp.ExecAllocatorOption{
		chromedp.ExecPath(path),
		chromedp.StartTimeout(patience),
		chromedp.WindowSize(1400, 900),
		chromedp.DisableGPU,
		chromedp.Flag("no-sandbox", os.Geteuid() == 0),
		chromedp.Flag("disable-background-networking", true),
		chromedp.Flag("disable-component-update", true),
		chromedp.Flag("disable-quic", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"),
	})
	allocator, release := chromedp.NewExecAllocator(context.Background(), options...)
	ctx, cancel := chromedp.NewContext(allocator)
	closeBrowser = func() {
		cancel()
		release()
	}
	return ctx, chromedp.Do(ctx)
})

// A tab is the page in a browser. Its methods do what a user does, and end the
// test if they cannot.
type tab struct {
	t   *testing.T
	ctx context.Context
	url string
}

// openPage opens the page on a server of its own.
func openPage(t *testing.T) tab {
	t.Helper()
	return openPageOn(t, newHandler())
}

func openPageOn(t *testing.T, handler http.Handler) tab {
	t.Helper()
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	p := newTab(t, server.URL+"/")
	p.waitFor("#translation textarea", "/|")
	return p
}

// newTab opens an address. An exception in the page, or a breach of its
// content security policy, fails the test.
func newTab(t *testing.T, url string) tab {
	t.Helper()
	browser, err := sharedBrowser()
	if errors.Is(err, errNoBrowser) {
		t.Skip(err)
	} else if err != nil {
		t.Fatal(err)
	}
	ctx, closeTab := chromedp.NewContext(browser)
	if err := chromedp.Do(ctx); err != nil {
		t.Fatal(err)
	}
	var watcher sync.WaitGroup
	messages := chromedp.Console(ctx)
	watcher.Go(func() {
		for m, err := range messages {
			if err != nil {
				return
			}
			t.Errorf("the page complains: %s", m.Text)
		}
	})
	t.Cleanup(func() {
		closeTab()
		watcher.Wait()
	})
	p := tab{t, ctx, url}
	call(p, emulation.SetFocusEmulationEnabled, emulation.SetFocusEmulationEnabledParams{Enabled: true})
	p.do(chromedp.Navigate(url))
	// A toast must not fade before a slow machine has looked at it.
	p.eval(`window.setTimeout = ((set) => (f, ms) => ms > 1000 ? 0 : set(f, ms))(setTimeout)`)
	return p
}

func (p tab) do(actions ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	perform(p, chromedp.Steps(actions...))
}

func perform[T any](p tab, action chromedp.Action[T]) T {
	p.t.Helper()
	ctx, cancel := context.WithTimeout(p.ctx, patience)
	defer cancel()
	result, err := chromedp.Run(ctx, action)
	if err != nil {
		p.t.Fatal(err)
	}
	return result
}

func call[P, R any](p tab, command cdp.Command[P, R], params P) {
	p.t.Helper()
	if _, err := chromedp.Call(p.ctx, command, params); err != nil {
		p.t.Fatal(err)
	}
}

// eval returns the value of a JavaScript expression as a string. The arguments
// stand for its %s as string literals.
func (p tab) eval(expression string, args ...string) string {
	p.t.Helper()
	var literals []any
	for _, arg := range args {
		literal, _ := json.Marshal(arg)
		literals = append(literals, literal)
	}
	script := "(async () => String(await (" + fmt.Sprintf(expression, literals...) + ")))()"
	return perform(p, chromedp.Evaluate[string](script, chromedp.EvalAwaitPromise))
}

// text joins the text, or the values, of all that a selector matches.
func (p tab) text(selector string) string {
	p.t.Helper()
	return p.eval(`[...document.querySelectorAll(%s)].map((e) => e.matches("textarea, select") ? e.value : e.textContent).join(" ")`, selector)
}

func (p tab) until(selector, want string, matches func(got, want string) bool) {
	p.t.Helper()
	deadline := time.Now().Add(patience)
	for got := p.text(selector); !matches(got, want); got = p.text(selector) {
		if time.Now().After(deadline) {
			p.t.Fatalf("%s shows %.500q, want %q", selector, got, want)
		}
		time.Sleep(20 * time.Millisecond)
	}
}

// waitFor waits until a selector's text holds want.
func (p tab) waitFor(selector, want string) {
	p.t.Helper()
	p.until(selector, want, strings.Contains)
}

// expect waits until a selector's text is want.
func (p tab) expect(selector, want string) {
	p.t.Helper()
	p.until(selector, want, func(got, want string) bool { return got == want })
}

// settle waits until the translation, and the messages with it, have caught up.
func (p tab) settle() {
	p.t.Helper()
	p.waitFor(`#translation[aria-busy="false"] .size`, "byte")
}

func (p tab) click(selector string) {
	p.t.Helper()
	p.settle() // or the button may move away under the mouse
	p.do(chromedp.Click(chromedp.CSS(selector + ":enabled")))
}

func (p tab) press(keys string, modifiers ...chromedp.Modifier) {
	p.t.Helper()
	p.do(chromedp.KeyEvent(keys, chromedp.KeyModifiers(modifiers...)))
}

// typeIn replaces the text of a box, key by key.
func (p tab) typeIn(selector, text string) {
	p.t.Helper()
	p.eval(`[document.querySelector(%s)].map((box) => (box.focus(), box.select()))`, selector)
	p.press(kb.Backspace + strings.ReplaceAll(text, "\n", kb.Enter))
}

// choose sets a picker, by an option's value or label, or a slider.
func (p tab) choose(selector, value string) {
	p.t.Helper()
	p.eval(`((control, value) => {
		control.value = [...(control.options ?? [])].find((option) => option.text === value)?.value ?? value;
		for (const type of ["input", "change"]) control.dispatchEvent(new Event(type, { bubbles: true }));
	})(document.querySelector(%s), %s)`, selector, value)
}

// write types a program.
func (p tab) write(lang, text string) {
	p.t.Helper()
	p.choose("#source select", lang)
	p.typeIn("#source textarea", text)
}
