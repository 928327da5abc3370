package format_test

import (
	"fmt"
	"log"

	"esokit/format"
	"esokit/grammar"
)

func ExampleFile() {
	f, err := grammar.ParseString(grammar.BF, "star.b", "++++ ++[\n>+++++++ six times seven\n<-]>.")
	if err != nil {
		log.Fatal(err)
	}
	text, err := format.File(f, format.Options{Indent: 4})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s", text)
	// Output:
	// ++++ ++[
	//     >+++++++ six times seven
	//     <-]>.
}

func ExampleTree() {
	tree := &grammar.DhstixTree{Text: "|||  " + "| |||" + "  |||"}
	text, err := format.Tree(tree, format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s", text)
	// Output:
	// [|||  ][| |||][  |||]
}
