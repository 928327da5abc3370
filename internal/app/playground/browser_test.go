//go:build full

package playground

import (
	"bytes"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

const (
	sourceBox         = "#source textarea"
	translationBox    = "#translation textarea"
	sourceOutput      = "#source-output pre"
	translationOutput = "#translation-output pre"
	currentCell       = ".tape .pointer b"
	greeting          = "Hello, World!\n"
)

func TestPageRunsAndVerifiesEachGreeting(t *testing.T) {
	p := openPage(t)
	p.expect(".pane select", "bf pipeslash")
	for _, name := range []string{"hello.b", "hello.psh", "hello.pipe", "hello.aspl", "hello.dhstix", "hello.pf", "hello.ook", "hello.short-ook", "hello.blub", "hello.pokeball"} {
		p.choose("#example", name)
		p.click("#run")
		p.expect(sourceOutput, greeting)
		p.expect(translationOutput, greeting)
		p.click("#verify")
		p.waitFor("#verdict.good", "input")
	}
}

func TestPageTranslatesAsOneTypes(t *testing.T) {
	p := openPage(t)
	p.typeIn(sourceBox, "+>\n.")
	p.waitFor(translationBox, "/|||//|/")
	p.expect("#source .size", "4 bytes")
	p.expect("#source .lines .style-a", "+")
	p.expect("#translation .lines .style-i", "/|||||/")
	p.expect(`#source [data-number="2"]`, ".")

	p.click("#swap")
	p.expect(".pane select", "pipeslash bf")
	p.expect(translationBox, "+>.\n")
	p.click("#toast button")
	p.expect(sourceBox, "+>\n.")
}

func TestPageKeepsColouredCopyInStep(t *testing.T) {
	p := openPage(t)
	p.typeIn(sourceBox, "+\n+\n-")
	p.press(kb.ArrowUp + kb.Enter + ">" + kb.ArrowUp + kb.Home + kb.Backspace)
	p.expect(sourceBox, "++\n>\n-")
	p.expect("#source .lines > div", "++ > -")
	p.expect(`#source [data-number="3"] .style-a`, "-")
}

func TestPageCopiesAndDownloads(t *testing.T) {
	p := openPage(t)
	p.write("dhstix", "|||  ")
	// The clipboard and the downloads folder belong to whoever runs the tests.
	p.eval(`navigator.clipboard.writeText = async (text) => { window.copied = text }`)
	p.eval(`(URL.createObjectURL = (blob) => { window.saved = blob }, HTMLAnchorElement.prototype.click = function () { window.savedAs = this.download })`)
	p.click("#source .copy")
	p.click("#source .download")
	if got, want := p.eval(`[copied, savedAs, await saved.text()]`), "|||  ,program.dhstix,|||  "; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	p.write("bf", "+")
	p.expect(translationBox, "/|||/\n")
	p.click("#translation .download")
	if got, want := p.eval(`[savedAs, await saved.text()]`), "program.psh,/|||/\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestPageRemembersTheme(t *testing.T) {
	const background = "getComputedStyle(document.body).backgroundColor"
	p := openPage(t)
	first := p.eval(background)
	p.click("#theme")
	p.do(chromedp.Reload())
	p.settle()
	if p.eval(background) == first {
		t.Errorf("the background is still %s", first)
	}
}

func TestPageFormatKeepsLines(t *testing.T) {
	server := httptest.NewServer(newHandler())
	t.Cleanup(server.Close)
	p := newTab(t, server.URL+"/#v=1&from=dhstix&to=bf&program=fCB8fHwKICB8fHw")
	p.expect(sourceBox, "| |||\n  |||")
	p.click("#format")
	p.expect(sourceBox, "[| |||]\n[  |||]\n")
}

func TestPageReflowsAndUndoes(t *testing.T) {
	p := openPage(t)
	p.typeIn(sourceBox, "+ + [ - ]")
	p.click("#show-options")
	p.click("#options [name=reflow]")
	p.click("#show-options")
	p.click("#format")
	p.expect(sourceBox, "++[-]\n")
	p.do(chromedp.Focus(chromedp.CSS(sourceBox)))
	p.press("z", kb.ModifierCtrl)
	p.expect(sourceBox, "+ + [ - ]")
}

func TestPageMarksMessagesInPlace(t *testing.T) {
	p := openPage(t)
	p.typeIn(sourceBox, "+\né]+")
	p.waitFor("#messages", `2:2 error: "]" closes nothing`)
	p.expect("#source .marked.error", "]")
	p.expect(translationBox, "")
	p.click("#messages button")
	if got := p.eval("document.activeElement.selectionStart"); got != "3" {
		t.Errorf("a click on the message selects from %s, want 3", got)
	}

	p.write("pipe", "+? +")
	p.waitFor("#messages", "1:2 warning")
	p.expect("#source .marked.warning", "?")

	p.write("aspl", "i[b,0]<")
	p.typeIn("#input", "1")
	p.click("#run")
	p.expect("#source .marked.error", "<")

	p.write("bf", "+,[.,]")
	p.choose("#translation select", "pf")
	p.waitFor("#messages", "1:2 refusal")
	p.expect("#source .marked.refusal", ",")
	p.click("#show-options")
	p.click("[name=fixed-input]")
	p.waitFor("#messages", "note")
	p.typeIn("#input", "hi\n")
	p.expect(translationBox, "_hi\n")
	p.click("#verify")
	p.expect("#verdict.good b", "equivalent")
}

func TestPageShowsDhstixSpaces(t *testing.T) {
	p := openPage(t)
	p.write("dhstix", "|||  ")
	p.expect("#source .style-i.space", "  ")
	p.press(" ")
	p.waitFor("#messages", "Incomplete script!")
	if got := p.text("#source .space"); strings.Count(got, " ") < 3 {
		t.Errorf("a damaged program shows the spaces %q, want all three", got)
	}
}

func TestPageShowsCounterexample(t *testing.T) {
	p := openPage(t)
	p.typeIn(sourceBox, ",.")
	p.choose("#translation select", "pipe")
	p.waitFor("#messages .note", "NUL")
	p.click("#verify")
	p.expect("#verdict b", "different")
	p.waitFor("#verdict", "input")
	p.waitFor("#verdict pre", `-\x00`)
}

func TestPageStepsThroughTape(t *testing.T) {
	p := openPage(t)
	p.typeIn(sourceBox, "é++>,.")
	p.typeIn("#input", "A")
	p.click("#step")
	p.click("#step")
	p.expect("#progress", "Step 2")
	p.expect("#source .current", ">")
	p.expect(currentCell, "2")

	p.press(kb.F8 + kb.F8)
	p.expect(".tape .pointer small", "1 A")
	p.click("#back")
	p.expect("#source .current", ",")
	p.expect(currentCell, "0")

	p.click("#play")
	p.expect("#progress", "Ended after 5 steps")
	p.expect(sourceOutput, "A")
	p.click("#reset")
	p.expect(sourceOutput, "")
	p.expect(".tape .pointer small:first-child", "0")

	p.choose("#subject", "translation")
	p.click("#step")
	p.expect("#translation .current", "/|||/")
}

func TestPageDrawsPipeScopes(t *testing.T) {
	p := openPage(t)
	p.write("pipe", "+#(+#+#+)")
	p.click("#step")
	p.press(strings.Repeat(kb.F8, 7))
	p.expect("#source .current", ")")
	p.expect(".register b", "4")
	p.expect("#memory > .scope > .stack b", "1")
	p.expect(".scope .scope b", "2 3")
}

func TestPageShowsMarkupAsText(t *testing.T) {
	const markup = `<script>document.title=1</script><img src=x>`
	p := openPage(t)
	p.write("pf", "_"+markup+"\n "+markup+"\n^<b>")
	p.waitFor("#messages", `"<b>" is not a whole number`)
	p.write("pf", "_"+markup)
	p.click("#run")
	p.expect(sourceOutput, markup+"\n")
	p.expect(translationOutput, markup+"\n")
	p.expect("#source .lines", "_"+markup)
	if got := p.eval(`document.querySelectorAll("main :is(script, img)").length + document.title`); got != "0esokit playground" {
		t.Errorf("the markup took effect: %q", got)
	}
}

func TestPageSurvivesEndlessLoop(t *testing.T) {
	p := openPage(t)
	p.typeIn(sourceBox, "+[]")
	p.click("#run")
	p.waitFor("#source-output .fault", "limit")
	p.waitFor("#translation-output .fault", "limit")

	p.choose("#speed", "5")
	p.click("#play")
	p.waitFor("#progress", "Step")
	p.expect("#play", "Pause")
	p.click("#play")
	p.expect("#play", "Play")

	p.typeIn(sourceBox, "-.+.")
	p.press(kb.Enter, kb.ModifierCtrl)
	p.expect(sourceOutput, `\xff\x00`)
	p.expect(".fault", " ")
}

func TestPageIgnoresSlowReply(t *testing.T) {
	arrived, release := make(chan bool, 1), make(chan bool)
	handler := newHandler()
	p := openPageOn(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		r.Body = io.NopCloser(bytes.NewReader(body))
		if r.URL.Path == "/api/translate" && bytes.Contains(body, []byte("slow")) {
			arrived <- true
			select {
			case <-release:
			case <-t.Context().Done():
			}
		}
		handler.ServeHTTP(w, r)
	}))
	// Aborting may come too late, so here it never works. The page has dealt
	// with a reply by the task after the one in which it was decoded.
	p.eval(`(window.slowReply = new Promise((done) => {
		const fetch = window.fetch;
		window.fetch = async (url, options) => {
			const response = await fetch(url, { ...options, signal: null });
			const reply = await response.clone().json();
			if (reply.text?.includes("slow")) setTimeout(done);
			return { ok: true, json: () => reply };
		};
	}), true)`)

	p.typeIn(sourceBox, "slow")
	<-arrived
	p.eval(`document.querySelector(%s).select()`, sourceBox)
	p.press("-")
	p.expect(translationBox, "/||||/\n")
	close(release)
	p.eval("window.slowReply")
	if got := p.text(translationBox); got != "/||||/\n" {
		t.Errorf("after the slow reply the translation is %q", got)
	}
}

func TestPageSharesLink(t *testing.T) {
	const program = "é ,+.  \n"
	p := openPage(t)
	p.typeIn(sourceBox, program)
	p.typeIn("#input", "a&b")
	p.choose("[name=cell]", "16")
	p.click("#share")
	p.waitFor("#toast", "link")
	link := p.eval("location.href")
	if want := p.url + "#v=1&from=bf&to=pipeslash&cell=16&input=YSZi&program=w6kgLCsuICAK"; link != want {
		t.Errorf("the link is %s, want %s", link, want)
	}

	other := newTab(t, link)
	other.expect(sourceBox, program)
	other.expect("#input, [name=cell]", "16 a&b")
	other.typeIn(sourceBox, "+")
	other.do(chromedp.Reload())
	other.expect(sourceBox, "+")
}

// People keep links, so these must open in every later version.
func TestPageOpensKeptLinks(t *testing.T) {
	server := httptest.NewServer(newHandler())
	t.Cleanup(server.Close)
	p := newTab(t, server.URL+"/#v=1&from=pipe&to=bf&minify=1&later=1&input=8J-YgA&program=PD4")
	p.expect(sourceBox, "<>")
	p.expect(".pane select, #input", "pipe bf 😀")
	p.expect("#option-count", "1")

	for fragment, want := range map[string]string{
		"#v=2&anything":                     "newer playground",
		"#v=1&from=bf&to=bf&program=!":      "damaged",
		"#v=1&from=cobol&to=bf&program=PD4": "lacks",
	} {
		p.eval("location.hash = %s", fragment)
		p.waitFor("#toast", want)
		p.expect(sourceBox, "<>")
	}
}

func TestPageFitsNarrowScreen(t *testing.T) {
	p := openPage(t)
	p.do(chromedp.EmulateViewport(400, 800))
	for _, name := range []string{"hello.psh", "hello.pipe", "hello.dhstix"} {
		p.choose("#example", name)
		p.click("#step")
		p.expect("#progress", "Step 1")
		if got := p.eval("document.documentElement.scrollWidth > innerWidth"); got != "false" {
			t.Errorf("%s: the page scrolls sideways", name)
		}
		// The coloured copy sets the height, so a textarea that wraps differently overflows.
		if got := p.eval(`[...document.querySelectorAll(".sheet textarea")].some((e) => e.scrollHeight > e.clientHeight)`); got != "false" {
			t.Errorf("%s: the text and its colours wrap differently", name)
		}
	}
}
