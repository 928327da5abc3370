package interp_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"strings"

	"esokit/grammar"
	"esokit/interp"
)

func ExampleRun() {
	f, err := grammar.ParseString(grammar.Pipe, "reverse.pipe", "[<#?][^>:?]")
	if err != nil {
		log.Fatal(err)
	}
	err = interp.Run(context.Background(), f, interp.Options{Stdin: strings.NewReader("stressed"), Stdout: os.Stdout})
	if err != nil {
		log.Fatal(err)
	}
	// Output: desserts
}

func ExampleRun_limit() {
	f, err := grammar.ParseString(grammar.BF, "forever.b", "+[]")
	if err != nil {
		log.Fatal(err)
	}
	err = interp.Run(context.Background(), f, interp.Options{MaxSteps: 1000})
	fmt.Println(errors.Is(err, interp.ErrStepLimit))
	fmt.Println(err)
	// Output:
	// true
	// forever.b:1:3: stopped at the limit of 1000 steps
}

func ExampleMachine() {
	f, err := grammar.ParseString(grammar.BF, "move.b", "+[>+<-]")
	if err != nil {
		log.Fatal(err)
	}
	m, err := interp.New(f, interp.Options{Stepwise: true})
	if err != nil {
		log.Fatal(err)
	}
	defer m.Close()
	for done := false; !done; {
		start, end := m.Span()
		done, err = m.Step(1)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(f.Text[start:end], m.Memory(1).Cells)
	}
	// Output:
	// + [0 1 0]
	// [ [0 1 0]
	// > [1 0 0]
	// + [1 1 0]
	// < [0 1 1]
	// - [0 0 1]
	// ] [0 0 1]
}
