//go:build full

package playground

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// clickNumber clicks a line's number.
func (p tab) clickNumber(pane string, line int) {
	p.t.Helper()
	p.settle()
	var x, y float64
	at := p.eval(`((box) => [box.left - 18, box.top + 10].join(" "))(document.querySelector(%s).getBoundingClientRect())`,
		fmt.Sprintf(`%s [data-number="%d"]`, pane, line))
	if _, err := fmt.Sscan(at, &x, &y); err != nil {
		p.t.Fatal(err)
	}
	p.do(chromedp.MouseClickXY(x, y))
}

// openFile chooses a file as the file dialog does.
func (p tab) openFile(name, data string) {
	p.t.Helper()
	path := filepath.Join(p.t.TempDir(), name)
	if err := os.WriteFile(path, []byte(data), 0o666); err != nil {
		p.t.Fatal(err)
	}
	p.do(chromedp.SetUploadFiles(chromedp.CSS("#file"), []string{path}))
	p.waitFor("#toast", name)
}

func TestPageStartsWithShortLines(t *testing.T) {
	for line := range strings.SplitSeq(openPage(t).text(translationBox), "\n") {
		if len(line) > 80 {
			t.Errorf("%q is wider than 80 columns", line)
		}
	}
}

func TestPageLinksPanes(t *testing.T) {
	p := openPage(t)
	p.typeIn(sourceBox, "é+>.")
	p.expect("#translation .linked", "/|||||/")
	p.press(kb.ArrowLeft + kb.ArrowLeft)
	p.expect("#translation .linked", "/|/")
	p.eval(`((box) => (box.focus(), box.setSelectionRange(box.value.indexOf("/"), box.value.indexOf("/"))))(document.querySelector(%s))`, translationBox)
	p.expect("#source .linked", "+")
	p.click("#step")
	p.expect("#translation .linked", "/|/")

	p.typeIn(sourceBox, ",.")
	p.choose("#translation select", "pipe")
	p.click("#step")
	p.waitFor("#translation .linked", ">")
}

func TestPageStopsAtBreakpoints(t *testing.T) {
	p := openPage(t)
	p.typeIn(sourceBox, "+++[\nnote\n>+<-\n]>.")
	p.clickNumber("#source", 2)
	p.expect("#source [data-breakpoint]", ">+<-")
	p.click("#continue")
	p.expect("#progress", "Breakpoint at step 4")
	p.click("#continue")
	p.expect("#progress", "Breakpoint at step 9")
	p.click("#back")
	p.expect("#source .current", "]")
	p.click("#step")
	p.click("#step")
	p.expect("#progress", "Step 10")
	p.choose("#speed", "7")
	p.click("#play")
	p.expect("#progress", "Breakpoint at step 14")
	p.clickNumber("#source", 3)
	p.click("#continue")
	p.expect("#progress", "Ended after 21 steps")

	// A breakpoint moves with its command.
	p.typeIn(sourceBox, "+>.")
	p.settle()
	p.press(kb.F2 + kb.Home + "--")
	p.expect("#source .breakpoint", ".")
	p.click("#continue")
	p.expect("#progress", "Breakpoint at step 4")

	p.typeIn(sourceBox, "+\n\n-")
	p.clickNumber("#translation", 3)
	p.click("#continue")
	p.expect("#progress", "Breakpoint at step 1")
	p.expect("#subject", "translation")
	p.expect("#source .linked", "-")

	// A breakpoint also stops the other program, at the matching code.
	p.choose("#subject", "source")
	p.click("#continue")
	p.expect("#progress", "Breakpoint at step 1")
	p.expect("#source .current", "-")
}

func TestPageKeepsTapeAfterRun(t *testing.T) {
	const pointerInView = `((box) => box.left >= 0 && box.right <= innerWidth)(document.querySelector(".tape .pointer").getBoundingClientRect())`
	p := openPage(t)
	p.openFile("far.b", "+++."+strings.Repeat(">", 200)+"+")
	p.click("#run")
	p.expect("#progress", "Ended after 205 steps")
	p.expect(".tape .pointer small:first-child", "200")
	p.expect(".tape .cell:first-child b", "3")
	p.expect(".output pre", `\x03 \x03`)
	if p.eval(pointerInView) != "true" {
		t.Error("the pointer is out of view")
	}
	if p.eval(`(document.querySelector("#memory").scrollLeft = 0, `+pointerInView+")") != "false" {
		t.Error("the tape does not scroll")
	}
	p.click("#back")
	p.expect("#progress", "Step 204")

	p.click("#run")
	p.expect("#progress", "Ended after 205 steps")
	p.click("#step")
	p.expect("#progress", "Step 1")
	p.expect(".output pre", " ")
}

func TestPageOpensFiles(t *testing.T) {
	p := openPage(t)
	p.openFile("a.PIPE", "\xff\xfe+\x00\r\x00\n\x00>\x00")
	p.expect(sourceBox, "+\n>")
	p.expect("#source select", "pipe")
	for name, data := range map[string]string{"binary.b": "\x7fELF\x02\x01\x01\x00", "large.b": strings.Repeat("+", maxTranslation+9)} {
		p.openFile(name, data)
		p.waitFor("#toast", "Cannot open")
		p.expect(sourceBox, "+\n>")
	}
}

func TestPageListsCommands(t *testing.T) {
	p := openPage(t)
	p.click("#source .show-commands")
	p.expect("#source .commands:not([hidden]) dt", "> < + - . , [ ]")
	p.choose("#source select", "pipe")
	p.waitFor("#source .commands", "#push the register")
}
