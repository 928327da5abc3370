package golden_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"esokit/golden"
)

func ExampleCheck() {
	dir, err := os.MkdirTemp("", "suite")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	write := func(name, text string) {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			log.Fatal(err)
		}
	}

	write("two.aspl", "++p")
	if _, err := golden.Update(context.Background(), dir); err != nil {
		log.Fatal(err)
	}
	write("two.aspl.golden/output.txt", "3\n")
	write("two.aspl.golden/to-cobol.txt", "")

	mismatches, err := golden.Check(context.Background(), dir)
	if err != nil {
		log.Fatal(err)
	}
	for _, m := range mismatches {
		fmt.Println(m.Kind, filepath.Base(m.Path))
	}
	// Output:
	// changed output.txt
	// stale to-cobol.txt
}
