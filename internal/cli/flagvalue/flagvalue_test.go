package flagvalue

import (
	"strings"
	"testing"

	"github.com/spf13/pflag"
)

func TestNumbers(t *testing.T) {
	const refused = -1
	for text, want := range map[string][2]int64{ // as a size, as a count
		"4096":                {4096, 4096},
		"010":                 {10, 10},
		"0":                   {refused, 0},
		"1_000":               {1000, 1000},
		"2.5e9":               {2_500_000_000, 2_500_000_000},
		"64M":                 {64 << 20, 64 << 20},
		"64 MiB":              {64 << 20, refused},
		"1.5kb":               {1536, refused},
		"9223372036854775807": {1<<63 - 1, 1<<63 - 1},
		"9223372036854775808": {refused, refused},
		"9e18G":               {refused, refused},
		"1e999999999":         {refused, refused},
		"1.5":                 {refused, refused},
		"-1":                  {refused, refused},
		"0x10":                {refused, refused},
		"":                    {refused, refused},
	} {
		got := [2]int64{refused, refused}
		sizeErr, countErr := Size(&got[0]).Set(text), Count(&got[1]).Set(text)
		if got != want || (sizeErr != nil) != (want[0] == refused) || (countErr != nil) != (want[1] == refused) {
			t.Errorf("%q gives %v, %v, %v; want %v", text, got, sizeErr, countErr, want)
		}
	}
}

func TestParse(t *testing.T) {
	for args, want := range map[string]string{
		"--width 5":   "",
		"-- -width":   "",
		"-width=5":    "write --width",
		"-test.run":   "unknown flag",
		"--width 0x5": "from 1 to 9",
		"--width 10":  "from 1 to 9",
	} {
		set := pflag.NewFlagSet("test", pflag.ContinueOnError)
		set.Var(Range(new(int), 1, 9), "width", "")
		if err := ParseArgs(set, strings.Fields(args)); (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, want %q", args, err, want)
		}
	}
}
