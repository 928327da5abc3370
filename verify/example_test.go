package verify_test

import (
	"context"
	"fmt"
	"log"

	"esokit/grammar"
	"esokit/verify"
)

func ExamplePrograms() {
	cat, err := grammar.ParseString(grammar.BF, "cat.b", ",[.,]")
	if err != nil {
		log.Fatal(err)
	}
	for _, text := range []string{"[<>?]", "<>"} {
		other, err := grammar.ParseString(grammar.Pipe, "cat.pipe", text)
		if err != nil {
			log.Fatal(err)
		}
		report, err := verify.Programs(context.Background(), verify.Program{File: cat}, verify.Program{File: other}, verify.Options{})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s is %v", text, report.Verdict)
		if report.Verdict == verify.Different {
			fmt.Printf(": for %q it prints %q, not %q", report.Input, report.OutputB, report.OutputA)
		}
		fmt.Println()
	}
	// Output:
	// [<>?] is equivalent
	// <> is different: for "12" it prints "1", not "12"
}
