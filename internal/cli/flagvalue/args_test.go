package flagvalue

import (
	"errors"
	"os"
	"strings"
	"testing"

	"github.com/spf13/pflag"
)

func TestFileNamesWithADash(t *testing.T) {
	t.Chdir(t.TempDir())
	err := os.Mkdir("-dir", 0o777)
	for _, name := range []string{"-x.b", "-w.b", "--out.b", "--out=a.b", "-test.b", "-dir/a", "-w"} {
		err = errors.Join(err, os.WriteFile(name, nil, 0o666))
	}
	if err != nil {
		t.Fatal(err)
	}
	for _, test := range []struct{ args, out, operands string }{
		{"-w -x.b a.b -w.b", "", "./-x.b a.b ./-w.b"},
		{"--out.b --out=a.b -test.b -dir/a", "", "./--out.b ./--out=a.b ./-test.b ./-dir/a"},
		{"--out=b.b -- -x.b", "b.b", "-x.b"},
		{"--out -test.b -x.b", "-test.b", "./-x.b"},
		{"-wo -x.b", "-x.b", ""},
		{"-onew.b -x.b", "new.b", "./-x.b"},
	} {
		set := pflag.NewFlagSet("test", pflag.ContinueOnError)
		set.BoolP("write", "w", false, "")
		out := set.StringP("out", "o", "", "")
		err := ParseArgs(set, strings.Fields(test.args))
		if operands := strings.Join(set.Args(), " "); err != nil || *out != test.out || operands != test.operands {
			t.Errorf("%s gives %q, %q and %v; want %q and %q", test.args, *out, operands, err, test.out, test.operands)
		}
	}
}
