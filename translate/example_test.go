package translate_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"esokit/grammar"
	"esokit/translate"
)

func ExampleFile() {
	cat, err := grammar.ParseString(grammar.BF, "cat.b", ",[.,]")
	if err != nil {
		log.Fatal(err)
	}
	result, err := translate.File(context.Background(), cat, grammar.Pipe, translate.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s%v\n", result.Text, result.Notes[0])
	// Output:
	// <?[><?]
	// cat.b:1:1: the translation is exact only if text is ASCII
}

func ExampleRefusal() {
	cat, err := grammar.ParseString(grammar.BF, "cat.b", ",[.,]")
	if err != nil {
		log.Fatal(err)
	}
	_, err = translate.File(context.Background(), cat, grammar.Dhstix, translate.Options{})
	if refusal, ok := errors.AsType[*translate.Refusal](err); ok {
		fmt.Println(refusal.Pos)
	}
	// Output: cat.b:1:1
}
