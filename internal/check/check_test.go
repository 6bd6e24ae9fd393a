package check

import (
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"
)

// messages checks the grammar g.gen among the files.
func messages(t *testing.T, texts map[string]string) []string {
	t.Helper()
	files := fstest.MapFS{}
	for name, text := range texts {
		files[name] = &fstest.MapFile{Data: []byte(text)}
	}
	report, err := Run(t.Context(), "g", Options{Files: files})
	if err != nil {
		t.Fatal(err)
	}
	var found []string
	for _, finding := range report.Findings {
		found = append(found, finding.Place.Message)
	}
	return found
}

func TestABrokenGrammarIsReadAgainFromTheGivenFiles(t *testing.T) {
	got := messages(t, map[string]string{"g.gen": "word ---> missing.\na # v ---> \"V\".\n"})
	want := []string{`undefined category "missing": no rule has it on the left`, `unreachable category "v": no chain of rules leads to it from "word"`}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}
