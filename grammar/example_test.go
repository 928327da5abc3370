package grammar_test

import (
	"errors"
	"fmt"
	"log"
	"strings"

	"esokit/format"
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

// This parses a program, replaces each loop that only clears a cell by "[-]",
// and prints the result.
func ExampleInspect() {
	f, err := grammar.ParseString(grammar.BF, "clear.b", ",[+]++[>,[---]<-] read and clear")
	if err != nil {
		log.Fatal(err)
	}
	grammar.Inspect(f, func(n grammar.Node) bool {
		if loop, ok := n.(*grammar.BFLoop); ok {
			body := (&grammar.BFTree{Items: loop.Body}).Commands()
			if len(body)%2 == 1 && (strings.Trim(body, "+") == "" || strings.Trim(body, "-") == "") {
				fmt.Printf("%v: [%s]\n", f.Position(loop.Pos()), body)
				loop.Body = []grammar.BFItem{{Pieces: &grammar.Pieces{List: []grammar.Piece{{Text: "-"}}}}}
			}
		}
		return true
	})
	text, err := format.File(f, format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s", text)
	// Output:
	// clear.b:1:2: [+]
	// clear.b:1:10: [---]
	// ,[-]++[>,[-]<-] read and clear
}

// This prints each loop as it is written.
func ExampleFile_End() {
	f, err := grammar.ParseString(grammar.Pikalang, "loops.pokeball", "pi pika ka pika pipi chu chu")
	if err != nil {
		log.Fatal(err)
	}
	grammar.Inspect(f, func(n grammar.Node) bool {
		if loop, ok := n.(*grammar.BFLoop); ok {
			fmt.Println(f.Text[loop.Pos():f.End(loop)])
		}
		return true
	})
	// Output:
	// pika ka pika pipi chu chu
	// pika pipi chu
}

// This changes a comment, and finds where the commands stand after that.
func ExampleFile_Normalize() {
	f, err := grammar.ParseString(grammar.BF, "echo.b", "echo ,.")
	if err != nil {
		log.Fatal(err)
	}
	grammar.Inspect(f, func(n grammar.Node) bool {
		if piece, ok := n.(*grammar.Piece); ok && piece.Comment {
			piece.Text = "copy\none byte"
		}
		return true
	})
	f, err = f.Normalize()
	if err != nil {
		log.Fatal(err)
	}
	for t := range f.Tokens() {
		fmt.Printf("%v: %q\n", f.Position(t.Start), f.Text[t.Start:t.End])
	}
	// Output:
	// echo.b:1:1: "copy\none byte"
	// echo.b:2:10: ","
	// echo.b:2:11: "."
}
