package format

import (
	"bytes"
	"testing"

	"esokit/grammar"
)

func TestAsPLCommandsTellProgramsApart(t *testing.T) {
	commands := func(text string) []byte {
		f, err := grammar.ParseString(grammar.AsPL, "test", text)
		if err != nil {
			t.Fatal(err)
		}
		return load(f).Commands()
	}
	for _, test := range []struct {
		a, b string
		same bool
	}{
		{"++p-[j,1]", "+ +[# go]p-[j,8]", true},
		{"+[j,99]", "+[j,6]\n", true},
		{"[k, + ,03][o, x]", "[k,+,3][o,x]", true},
		{"++p-[j,1]", "++p-[j,0]", false},
		{"+[j,0][j,5]", "+[j,5][j,0]", false},
		{"+[j,0][j,0]", "+[j,0][j,5]", false},
		{"[k,+,3]", "[k,+,4]", false},
		{"[o,+]", "+", false},
	} {
		if same := bytes.Equal(commands(test.a), commands(test.b)); same != test.same {
			t.Errorf("%q and %q: same is %t", test.a, test.b, same)
		}
	}
}
