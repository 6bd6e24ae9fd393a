package pipeline

import (
	"bytes"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/ottesar/ottesar/enumerate"
	"github.com/ottesar/ottesar/grammar"
)

const (
	hessian        = "../../../shared/conformance/hessian/hessian.gen"
	hessianRanking = "PARSE-FEAT FILL SON]PL PARSE-SEG NO-STRUC"
)

// analysis is candidate lines, with the same constraints for us and for GNU sed.
type analysis struct {
	lines  string
	con    filter
	folder string
	sed    string
}

func load(t testing.TB, path, input string, bound int, ranking string) analysis {
	t.Helper()
	if _, err := os.Stat(path); err != nil && path == hessian {
		t.Skipf("%s is absent", path)
	}
	g, err := grammar.Load(path)
	if err != nil {
		t.Fatal(err)
	}
	in, err := g.ParseInput(input)
	if err != nil {
		t.Fatal(err)
	}
	var lines []byte
	for tree, err := range enumerate.Candidates(t.Context(), g.Space(), in, bound) {
		if err != nil {
			t.Fatal(err)
		}
		lines = append(enumerate.AppendLine(lines, tree), '\n')
	}
	a := analysis{lines: string(lines), folder: filepath.Dir(path), sed: "sed"}
	var scripts []string
	for name := range strings.FieldsSeq(ranking) {
		text, err := os.ReadFile(filepath.Join(a.folder, name))
		if err != nil {
			t.Fatal(err)
		}
		scripts, a.sed = append(scripts, string(text)), a.sed+" -f "+name
	}
	a.con = con(t, scripts...)
	return a
}

func (a analysis) gnu(t testing.TB, locale, commands string) string {
	t.Helper()
	if version, _ := exec.Command("sed", "--version").Output(); !bytes.Contains(version, []byte("(GNU sed)")) {
		t.Skip("GNU sed is absent")
	}
	command := exec.Command("sh", "-c", commands)
	command.Dir, command.Env, command.Stdin = a.folder, append(os.Environ(), "LC_ALL="+locale), strings.NewReader(a.lines)
	out, err := command.Output()
	if err != nil {
		t.Fatal(err)
	}
	return string(out)
}

func TestEqualsGNUSedAndSort(t *testing.T) {
	for _, test := range []struct{ path, input, ranking string }{
		{"../../examples/cv/cv.gen", "ccvvcv", "ONS NOCODA FILL-NUC PARSE FILL-ONS"},
		{hessian, "hOnd", hessianRanking + " ALL-FT-LEFT NO-TWIN-SYL"},
	} {
		t.Run(test.input, func(t *testing.T) {
			a := load(t, test.path, test.input, 1, test.ranking)
			a.lines = "x(ə).\r\n" + strings.TrimSuffix(a.lines, "\n")
			if got, err := run(a.con, a.lines); got != a.gnu(t, "C.UTF-8", a.sed) || err != nil {
				t.Errorf("con differs from sed (error %v)", err)
			}
			_, a.lines, _ = strings.Cut(a.lines, "\n")
			marked, _ := run(a.con, a.lines)
			if got, err := run(Eval, marked); got != a.gnu(t, "C", a.sed+" | sort -t. -k2,2") || err != nil {
				t.Errorf("eval differs from sort (error %v)", err)
			}
		})
	}
}

func TestTableauOfThePaper(t *testing.T) {
	a := load(t, hessian, "hOnd", 1, hessianRanking)
	text := a.lines
	for _, f := range []filter{a.con, Eval, Count} {
		var err error
		if text, err = run(f, text); err != nil {
			t.Fatal(err)
		}
	}
	leaves := strings.NewReplacer("H", "Rt(SPREAD_GLOTTIS)", "O", "Rt(SONORANT,DORSAL)", "N", "Rt(SONORANT,NASAL,CORONAL)", "D", "Rt(CORONAL)", " ", "\n")
	first := leaves.Replace("1 word(ft(syl(H,m(O),m(N),{D}))) ''''*'********* 2 word(ft(syl(H,m(O)),syl(N,m({D})))) ''''*'********** " +
		"3 word(ft(syl(H,m(O))),ft(syl(N,m({D})))) ''''*'*********** ")
	last := leaves.Replace("2144 word(ft(syl({H},m({O})),syl(m({N}))),ft(syl(m(Rt([]))),syl(m({D})))) '**'*'*'****'**************** ")
	if !strings.HasPrefix(text, first) || !strings.HasSuffix(text, last) {
		t.Errorf("got\n%s…\n%s", text[:len(first)], text[len(text)-len(last):])
	}
}

// BenchmarkAgainstGNU reports how many times faster con and eval are than GNU sed and sort, on 152,832 lines.
func BenchmarkAgainstGNU(b *testing.B) {
	a := load(b, hessian, "hOndatin", 1, hessianRanking)
	for b.Loop() {
		marked, pipe := io.Pipe()
		go func() { pipe.CloseWithError(a.con(b.Context(), strings.NewReader(a.lines), pipe, Options{})) }()
		if err := Eval(b.Context(), marked, io.Discard, Options{}); err != nil {
			b.Fatal(err)
		}
	}
	ours := b.Elapsed().Seconds() / float64(b.N)
	for _, locale := range []string{"C.UTF-8", "C"} {
		start := time.Now()
		a.gnu(b, locale, a.sed+" | sort -t. -k2,2 >/dev/null")
		b.ReportMetric(time.Since(start).Seconds()/ours, "times-faster-than-"+locale)
	}
}
