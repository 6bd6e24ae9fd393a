package main

import (
	"os"
	"strings"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/testscript"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"
)

// resaved is the script command "resaved FILE COMMAND...". It saves the file in each form that people use, and
// the command must give the output that it gives for the file as it is. Blank lines of the output do not count.
func resaved(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: resaved FILE COMMAND [ARGUMENT...]")
	}
	text := ts.ReadFile(args[0])
	encoded := func(e encoding.Encoding, text string) string {
		saved, err := e.NewEncoder().String(text)
		ts.Check(err)
		return saved
	}
	outputFor := func(saved string) []string {
		ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(saved), 0o644))
		ts.Check(ts.Exec(args[1], args[2:]...))
		return strings.FieldsFunc(ts.ReadFile("stdout"), func(r rune) bool { return r == '\n' })
	}
	crlf, want := strings.ReplaceAll(text, "\n", "\r\n"), outputFor(text)
	for name, saved := range map[string]string{
		"CRLF":                 crlf,
		"CR":                   strings.ReplaceAll(text, "\n", "\r"),
		"BOM":                  "\ufeff" + text,
		"UTF-16LE":             encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), crlf),
		"UTF-16BE":             encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM), text),
		"UTF-16 without a BOM": encoded(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), text),
		"Windows-1252":         encoded(charmap.Windows1252, crlf),
		"no last newline":      strings.TrimSuffix(text, "\n"),
		"blank lines":          "\n" + strings.ReplaceAll(text, "\n", "\n\n"),
		"no-break spaces":      strings.ReplaceAll(text, " ", "\u00a0"),
		"decomposed accents":   norm.NFD.String(text),
	} {
		if ts.Logf("saved with %s", name); saved == text {
			ts.Fatalf("%s has nothing that the form %q changes", args[0], name)
		}
		if diff := cmp.Diff(want, outputFor(saved)); diff != "" {
			ts.Fatalf("with %s (-want +got):\n%s", name, diff)
		}
	}
	outputFor(text)
}
