package verify_test

import (
	"bytes"
	"errors"
	"flag"
	"math/rand/v2"
	"strings"
	"testing"

	"esokit/grammar"
	"esokit/internal/testkit"
	"esokit/interp"
	"esokit/verify"
)

var proofMutants = flag.Int("proofs", testkit.Count(20, 60), "mutants whose proofs are checked by brute force")

// rot13 compares each character with every letter in turn.
func rot13() string {
	code := ",[[->+>+<<]>"
	previous := byte(0)
	for _, c := range []byte("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz") {
		shift := strings.Repeat("+", 13)
		if c|' ' > 'm' {
			shift = minus(13)
		}
		// With the cells | flag | rest | result | 0 |, shift the result if rest is 0.
		code += minus(c-previous) + "<+>[<->[->>+<<]]>>[-<<+>>]<<<[->>" + shift + "<<]>"
		previous = c
	}
	return code + "[-]>.[-]<<,]"
}

func wantProof(t *testing.T, a, b verify.Program, class verify.Class) {
	t.Helper()
	r := compareWithin(t, a, b, 0)
	if r.Verdict != verify.Equivalent || r.Proved != class || !strings.HasPrefix(r.String()+"\n", "equivalent on "+class.String()+"\n") {
		t.Errorf("%.60s and %.60s are %v, want a proof for %v", a.File.Text, b.File.Text, r, class)
	}
}

func TestProves(t *testing.T) {
	bf := func(text string) verify.Program { return source(t, grammar.BF, text) }
	wantProof(t, bf(",[.,]"), source(t, grammar.Pipe, "[<>?]"), verify.ASCII)
	wantProof(t, bf(",[.,]"), bf(",[[->+<]>.[-]<,]"), verify.AllInputs)
	wantProof(t, bf(",>,[-<+>]<."), bf(",>,<[->+<]>."), verify.AllInputs)
	// One prints a byte later than the other.
	wantProof(t, bf(",[.,]"), bf(",[[->+<],>.[-]<]"), verify.AllInputs)
	// This leaves the last three bytes behind in dead cells.
	wantProof(t, bf(",[.,]"), bf(">>>,[.<<<[-]>>>[-<<<+>>>],[.<<[-]>>[-<<+>>],[.<[-]>[-<+>],[-<<<<+>>>>]]]<<<<[->>>>+<<<<]>>>>]"), verify.AllInputs)
	// Neither reads, so one run says it all.
	wantProof(t, bf("++++++[>++++++++<-]>.<++++++++++."), source(t, grammar.PF, "_0\n"), verify.AllInputs)
}

func TestProvesTranslationsOfRot13(t *testing.T) {
	testkit.SkipUnlessFull(t, "long proofs")
	bf := func(text string) verify.Program { return source(t, grammar.BF, text) }
	for _, to := range []grammar.Language{grammar.AsPL, grammar.Pipe} {
		if r := compare(t, bf(",[.,]"), translated(t, bf(rot13()), to)); r.Verdict != verify.Different {
			t.Error(r)
		}
		if r := compare(t, bf(rot13()), translated(t, bf(rot13()), to)); r.Proved < verify.ASCII {
			t.Error(r)
		}
	}
}

func TestProvesCorpusRot13(t *testing.T) {
	testkit.SkipUnlessFull(t, "long proofs")
	for _, sample := range testkit.Corpus(t) {
		if f := sample.Parse(t); strings.HasSuffix(f.Name, "rot13.psh") {
			p := verify.Program{File: f}
			wantProof(t, p, translated(t, p, grammar.AsPL), verify.ASCII)
			wantProof(t, p, source(t, grammar.BF, rot13()), verify.AllInputs)
			return
		}
	}
	t.Error("the corpus has no rot13.psh")
}

func TestNoProofForProgramsThatPartLate(t *testing.T) {
	cat := source(t, grammar.BF, ",[.,]")
	late := source(t, grammar.AsPL, catWithMark(100_000, false))
	for i, b := range []verify.Program{
		late,
		translated(t, late, grammar.BF),
		source(t, grammar.AsPL, catWithMark(100_000, true)),
		source(t, grammar.AsPL, labelled("[k,>,99500]s@a+@z:ac<s@a:z")),           // walks off the tape
		source(t, grammar.AsPL, labelled("s@a+@z:ac>[k,+,90000000000000]<s@a:z")), // overflows a cell that it never reads
	} {
		if !testkit.InSample(i, 3) {
			continue
		}
		if r := compareWithin(t, cat, b, maxSteps/4); r.Proved != verify.NoInputs {
			t.Errorf("%.60s is %v", b.File.Text, r)
		}
	}
}

func TestSaysWhatWasNotShown(t *testing.T) {
	// The second has a branch for a case that no input leads to.
	a := source(t, grammar.BF, ">,[>,]<[.<]")
	b := source(t, grammar.BF, ">,[>,]<[.<]\n<[>+.<-]")
	r := compareWithin(t, a, b, 4*maxSteps) // enough to cover two bytes
	if r.Verdict != verify.Equivalent || r.Proved != verify.NoInputs || r.Covered != verify.AllInputs || r.CoveredBytes != 2 {
		t.Errorf("%+v", r)
	}
	for _, want := range []string{
		"\nnot a proof, but no input of up to 2 bytes shows a difference",
		"\nprogram.bf:2:3: not tested: no input reached the code from here to 2:8",
	} {
		if !strings.Contains(r.String(), want) {
			t.Errorf("%v\nlacks %q", r, want)
		}
	}
}

// TestProofsOfMutants changes one command of a filter. Where the two are then
// proved equivalent, the interpreters must agree on every byte, on every pair of
// some bytes, and on long random inputs.
func TestProofsOfMutants(t *testing.T) {
	r := rand.New(rand.NewPCG(17, 3))
	var filters []verify.Program
	for _, text := range []string{
		",[>+<.>-<>[-]<,]>>+-<", ",>,[-<+>>+<]<.>>[-]<+>", ">+<,[>[<.>->+<]+>[-<->]<<,]>>+", "+>,[[->+>+<<]>>+.[-]<[-]<,]<-",
	} {
		p := source(t, grammar.BF, text)
		filters = append(filters, p, translated(t, p, grammar.Pipe), translated(t, p, grammar.AsPL))
	}
	proofs := 0
	for mutants := 0; mutants < *proofMutants; {
		a := filters[r.IntN(len(filters))]
		f, ok := mutate(r, a.File.Language(), a.File.Text)
		if !ok {
			continue
		}
		mutants++
		b := verify.Program{File: f}
		report, err := verify.Programs(t.Context(), a, b, verify.Options{MaxSteps: 250_000})
		if err != nil {
			t.Fatal(err)
		}
		if report.Proved != verify.NoInputs {
			proofs++
			bruteForce(t, r, a, b, report.Proved)
		}
	}
	if proofs < *proofMutants/20 {
		t.Errorf("only %d proofs were checked", proofs)
	}
}

func bruteForce(t *testing.T, r *rand.Rand, a, b verify.Program, class verify.Class) {
	t.Helper()
	first, end := 0, 256
	if class == verify.ASCIIWithoutNUL || class == verify.WithoutNUL {
		first = 1
	}
	if class <= verify.ASCII || !a.File.Language().Info().Bytes {
		end = 128
	}
	inputs := [][]byte{nil}
	for c := first; c < end; c++ {
		long := make([]byte, 2+r.IntN(40))
		for i := range long {
			long[i] = byte(first + r.IntN(end-first))
		}
		inputs = append(inputs, []byte{byte(c)}, []byte{byte(c), byte(c)}, []byte{byte(c), 1}, []byte{byte(end - 1), byte(c)}, long)
	}
	for _, input := range inputs {
		var outputs [2]bytes.Buffer
		var errs [2]error
		for i, p := range []verify.Program{a, b} {
			errs[i] = interp.Run(t.Context(), p.File, interp.Options{Stdin: bytes.NewReader(input), Stdout: &outputs[i], MaxSteps: 10_000_000})
		}
		if err := errors.Join(errs[:]...); err != nil || !bytes.Equal(outputs[0].Bytes(), outputs[1].Bytes()) {
			t.Fatalf("%s and %s are proved on %v, but on %q print %q and %q (%v)", a.File.Text, b.File.Text, class, input, &outputs[0], &outputs[1], err)
		}
	}
}
