package grammar

import (
	"strings"
	"testing"
)

// withLabels makes a grammar whose inputs have these labels.
func withLabels(t testing.TB, declarations, labels string) *Grammar {
	text := declarations + ` word ---> x. epenthetic 'ə' # x ---> "V".`
	for label := range strings.FieldsSeq(labels) {
		text += " " + quote(label, "'") + ` # x ---> "X".`
	}
	return mustParse(t, text)
}

const twoStreams = "streams affix, stem."

var soundInputs = []struct{ declarations, labels, text, want string }{
	{"", "h O n d", "[h,'O',n,d]", "h O n d"},
	{"", "h O n d", "[ h, 'O', n, d ]", "h O n d"},
	{"", "h O n d", "h O n d", "h O n d"},
	{"", "h O n d", " h\u00a0O\tn  d ", "h O n d"},
	{"", "h O n d", "hOnd", "h O n d"},
	{"", "h O n d", "/hOnd/", "h O n d"},
	{"", "h O n d", "['O']", "O"},
	{"", "h O n d", "'O'", "O"},
	{"", "h O n d", "[]", "[]"},
	{"", "h O n d", "[ ]", "[]"},
	{"", "t s ts a", "tsa", "ts a"},
	{"", "t s ts a", "t s a", "t s a"},
	{"", "a ab bc", "abc", "a bc"},
	{"", "é e", "e\u0301e", "é e"},
	{"", "e \u0301", "é", "e \u0301"},
	{"", "/ a", "/a/", "/ a /"},
	{"", "' a", "'a'", "' a '"},
	{"", "+ a", "a+a", "a + a"},
	{twoStreams, "a b", "ab+ba", "a b + b a"},
	{twoStreams, "a b", "[a] + [b,a]", "a + b a"},
	{twoStreams, "a b", "[] + a", "[] + a"},
	{twoStreams, "a b", "ab", "a b"},
}

func TestInputs(t *testing.T) {
	for _, test := range soundInputs {
		g := withLabels(t, test.declarations, test.labels)
		in, err := g.ParseInput(test.text)
		if got := g.FormatInput(in); got != test.want || err != nil {
			t.Errorf("%q: got %q and error %v, want %q", test.text, got, err, test.want)
		}
	}
}

func TestTheStemIsTheFirstStream(t *testing.T) {
	in, err := withLabels(t, twoStreams, "a b").ParseInput("a + bb")
	if err != nil || len(in.Stem) != 2 || len(in.Stream(1)) != 1 || in.Stream(2) != nil || in.Len() != 3 {
		t.Errorf("got %v and error %v", in, err)
	}
}

func TestInputFaults(t *testing.T) {
	for _, test := range []struct{ declarations, labels, text, want string }{
		{"", "a b", "", "1:1: got no input; write [] for the empty one"},
		{"", "a b", " , ", "1:1: got no input"},
		{"", "a b", "abx", `1:3: unknown label "x": no rule in g takes it; the labels are a b`},
		{"", "a b", "[a, x]", `1:5: unknown label "x"`},
		{"", "a b", "a ab", `1:3: unknown label "ab"`},
		{"", "é a", "ééá", `1:3: unknown label "á"`},
		{"", "tsh a", "a tch", `1:3: unknown label "tch": no rule in g takes it; did you mean "tsh"?`},
		{"", "a b", "a + b", `1:3: unknown label "+": no rule in g takes it; for a floating morpheme`},
		{"", "a b", "[a,‘b’]", `1:4: unknown label "‘b’": no rule in g takes it; it has a curly quote`},
		{"", "a b", "aə", `1:2: unknown label "ə": no rule in g takes it; it is only the spelling of an epenthetic rule`},
		{twoStreams, "a b", "a+b+a", "1:2: got 3 streams, want affix + stem"},
		{twoStreams, "a b", "a + bx", `1:6: unknown label "x"`},
		{twoStreams, "a b", "a +", "1:4: got no input"},
	} {
		_, err := withLabels(t, test.declarations, test.labels).ParseInput(test.text)
		checkFault(t, test.text, err, test.want)
	}
}

func TestAnAmbiguousInputThatFailsLateIsNotRetried(t *testing.T) {
	_, err := withLabels(t, "", "a aa aaa").ParseInput(strings.Repeat("a", 100_000) + "x")
	checkFault(t, "aaa…x", err, `1:100001: unknown label "x"`)
}
