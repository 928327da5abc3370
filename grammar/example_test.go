package grammar_test

import (
	"errors"
	"fmt"
	"log"

	"esokit/grammar"
)

func ExampleParseString() {
	f, err := grammar.ParseString(grammar.Pipeslash, "echo.psh", "read /||||||/ and print /|||||/")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(f.Tree.(*grammar.BFTree).Commands())
	// Output: ,.
}

func ExampleDiagnostic() {
	_, err := grammar.ParseString(grammar.BF, "broken.b", "+++\n[->+<]]")
	if d, ok := errors.AsType[*grammar.Diagnostic](err); ok {
		fmt.Printf("%v\n%s\n%*s^\n%s\n", d, d.Excerpt, d.Caret, "", d.Hint)
	}
	// Output:
	// broken.b:2:7: "]" closes nothing
	// [->+<]]
	//       ^
	// remove it, or add "[" before it
}
