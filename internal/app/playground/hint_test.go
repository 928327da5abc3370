package playground

import (
	"strings"
	"testing"
)

func TestHintsNameControls(t *testing.T) {
	html, _ := page.ReadFile("page/index.html")
	strict := translateRequest{programRequest: requestOf("bf", ",.", ""), To: "pipe"}
	strict.Options.Strict = true
	eval := translateRequest{programRequest: requestOf("bf", ",.", ""), To: "pipe"}
	eval.Options.Eval = true
	for want, got := range map[string]*message{
		"Refuse any condition":  convert(t.Context(), strict).Error,
		"Just print the result": convert(t.Context(), eval).Error,
		"For this input only":   convert(t.Context(), translateRequest{programRequest: requestOf("bf", ",[.,]", ""), To: "pf"}).Error,
		"":                      run(t.Context(), requestOf("bf", "+[>+]", "")).Error,
	} {
		if got == nil || !strings.Contains(got.Hint, want) || strings.Contains(got.Hint, "--") || !strings.Contains(string(html), want) {
			t.Errorf("got %+v, want a hint that names %q and no flag", got, want)
		}
	}
}

func TestHintNamesEndOfInputOption(t *testing.T) {
	const want = `it may need the option "At the end of input" set to minus1 or keep`
	if got := run(t.Context(), requestOf("bf", ",+[>,+]", "")).Error; got == nil || !strings.HasSuffix(got.Hint, want) {
		t.Errorf("got %+v, want a hint that ends %q", got, want)
	}
}
