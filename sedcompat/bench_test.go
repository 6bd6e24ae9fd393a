package sedcompat

import (
	"bytes"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// candidateLines makes up lines like the candidates of an eight-segment Hessian word.
func candidateLines(count int) []string {
	random := rand.New(rand.NewPCG(1, 2))
	segments := []string{
		"SPREAD_GLOTTIS", "SONORANT,DORSAL", "SONORANT,NASAL,CORONAL", "CORONAL",
		"SONORANT,DORSAL", "SPREAD_GLOTTIS,CORONAL", "SONORANT,CORONAL", "SONORANT,NASAL,CORONAL",
	}
	lines := make([]string, count)
	for i := range lines {
		line, empty := "word(ft(syl(", random.IntN(len(segments))
		for j, features := range segments {
			if j == empty {
				line += "m(Rt([])),"
			}
			segment := "Rt(" + features + ")"
			if random.IntN(2) == 0 {
				segment = "{" + segment + "}"
			}
			if random.IntN(2) == 0 {
				segment = "m(" + segment + ")"
			}
			line += segment + []string{",", ",", "),syl(", ")),ft(syl("}[random.IntN(4)]
		}
		lines[i] = line + ")))."
	}
	return lines
}

// BenchmarkPaperScripts reports how many times faster than GNU sed the paper's five constraints run, on one core.
func BenchmarkPaperScripts(b *testing.B) {
	var texts []string
	var machines []*Machine
	for _, name := range []string{"PARSE-FEAT", "FILL", "SON]PL", "PARSE-SEG", "NO-STRUC"} {
		text, err := os.ReadFile(filepath.Join("..", "..", "shared", "conformance", "hessian", name))
		if err != nil || !hasGNU() {
			b.Skip("the paper's scripts, or GNU sed 4.9, are absent")
		}
		texts, machines = append(texts, string(text)), append(machines, mustCompile(b, string(text), Options{}).NewMachine())
	}
	input := strings.Join(candidateLines(20_000), "\n") + "\n"
	began := time.Now()
	want, err := runGNU(texts, Options{}, input)
	if err != nil {
		b.Fatal(err)
	}
	gnuTime := time.Since(began)
	data, ctx := []byte(input), b.Context()
	var got []byte
	var buffers [2][]byte
	for b.Loop() {
		got = got[:0]
		for line := range bytes.Lines(data) {
			for i, m := range machines {
				if line, err = m.Line(ctx, buffers[i%2][:0], line[:len(line)-1]); err != nil {
					b.Fatal(err)
				}
				buffers[i%2] = line
			}
			got = append(got, line...)
		}
	}
	if string(got) != want.Output {
		b.Fatal("the output differs from GNU sed's")
	}
	b.ReportMetric(gnuTime.Seconds()*float64(b.N)/b.Elapsed().Seconds(), "×GNU")
}

// BenchmarkRefusal shows how long each kind of runaway lasts under the default limit.
func BenchmarkRefusal(b *testing.B) {
	for _, r := range runaways {
		b.Run(r.name, func(b *testing.B) {
			script := mustCompile(b, r.script, Options{})
			for b.Loop() {
				if _, err := script.NewMachine().Line(b.Context(), nil, []byte(r.line)); err == nil {
					b.Fatal("the script was not refused")
				}
			}
		})
	}
}

func BenchmarkLongLine(b *testing.B) {
	const size = 4 << 20
	for _, s := range linearScripts {
		b.Run(s.script[:min(len(s.script), 30)], func(b *testing.B) {
			m, line := mustCompile(b, s.script, Options{}).NewMachine(), bytes.Repeat([]byte(s.unit), size/len(s.unit))
			b.SetBytes(size)
			for b.Loop() {
				if _, err := m.Line(b.Context(), nil, line); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
