package sedcompat

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

type sedCase struct {
	// flags holds letters: n E z s as in sed, P for --posix, and ! where GNU sed is known to differ.
	flags string
	// script is cut into -e pieces at each ¶, and input into files.
	script, input, want string
}

const (
	five = "1\n2\n3\n4\n5\n"
	// fails, as a case's output, says that the script is refused.
	fails = "\x00fails"
)

var cases = []sedCase{
	// Addresses.
	{"n", "2p;$p", five, "2\n5\n"},
	{"n", "2 , 3 ! p", five, "1\n4\n5\n"},
	{"n", "4,2p", five, "4\n"},
	{"n", "0~2p", five, "2\n4\n"},
	{"n", "3~0p", five, "3\n"},
	{"n", "2,+1p", five, "2\n3\n"},
	{"n", "/3/,~4p", five, "3\n4\n"},
	{"n", "2,~2p", five, "2\n3\n4\n"},
	{"n", "+0p", "a\nb\n", "a\nb\n"},
	{"n", "0,/1/p", five, "1\n"},
	{"n", "1,/1/p", five, five},
	{"n", "/[14]/,/[125]/p", five, "1\n2\n4\n5\n"},
	{"n", "2d;2,4p", five, "3\n4\n"},
	{"n", "3d;3,1p", five, ""},
	{"n", `\%a/%Ip`, "A/\nb\n", "A/\n"},
	{"n", "N;/^b$/Mp;/^b$/p", "a\nb\n", "a\nb\n"},
	{"", "/b/s//[&]/", "abc\n", "a[b]c\n"},
	{"", "s/a/x/;bl;s/b/y/;:l;s//z/", "aab\n", "xzb\n"},

	// Commands.
	{"", "2q", five, "1\n2\n"},
	{"", "a no\n2Q", five, "1\nno\n"},
	{"", "a yes\nq", five, "1\nyes\n"},
	{"", "n;d", five, "1\n3\n5\n"},
	{"", `N;s/\n/+/`, five, "1+2\n3+4\n5\n"},
	{"P", `N;s/\n/+/`, five, "1+2\n3+4\n"},
	{"", `$!N;/^\(.*\)\n\1$/!P;D`, "a\na\nb\nb\na\n", "a\nb\na\n"},
	{"", "1!G;h;$!d", five, "5\n4\n3\n2\n1\n"},
	{"", `H;$!d;x;s/\n/,/g`, five, ",1,2,3,4,5\n"},
	{"", "1h;2g;3z", "a\nb\nc\n", "a\na\n\n"},
	{"", "=;F", "a\n", "1\n-\na\n"},
	{"", `:a;s/^\([0-9]*\)\([0-9]\)\([0-9]\{3\}\)/\1\2,\3/;ta`, "1234567\n", "1,234,567\n"},
	{"", "s/a/b/;Tx;s/$/!/;:x", "a\nc\n", "b!\nc\n"},
	{"n", "/a/{/b/{p};p}#done", "ab\na\nb\n", "ab\nab\na\n"},
	{"", "{bx};p;:x#label", "a\n", "a\n"},
	{"", "v 4.2\np", "a\n", "a\na\n"},
	{"", "#n\np", "a\n", "a\n"},
	{"", "#no codas\np", "a\n", "a\n"},
	{"", " #n\np", "a\n", "a\na\n"},
	{"", "p¶#n", "a\n", "a\na\n"},
	{"", "1{¶p¶}", "a\nb\n", "a\na\nb\n"},
	{"", "s/a/b/\r\n", "a\n", "b\n"},
	{"", `y/aŋ\/\\/əN|\n/`, `aŋ/\`, "əN|\n"},
	{"", "y/aa/bc/", "a\n", "b\n"},
	{"n", "l", "a\\\t\x01ŋ\n", `a\\\t\001\305\213$` + "\n"},
	{"n", "l 4;l 0", "abcdefg\n", "abc\\\ndef\\\ng$\nabcdefg$\n"},
	{"n", "l", strings.Repeat("x", 70), strings.Repeat("x", 69) + "\\\nx$\n"},

	// The text of a, i and c.
	{"", "a  one; p }", "x\n", "x\none; p }\n"},
	{"", `a\  one`, "x\n", "x\n  one\n"},
	{"", "i\\\n  one\\\ntwo", "x\n", "  one\ntwo\nx\n"},
	{"", `a one\ttwo\q\\`, "x\n", "x\none\ttwoq\\\n"},
	{"", `i\¶one\¶two¶p`, "x\n", "one\ntwo\nx\nx\n"},
	{"", `$a\`, "x", "x\n"},
	{"", "i\\\n", "x\n", "\nx\n"},
	{"", "2,4c gone", five, "1\ngone\n5\n"},
	{"", "2,4!c gone", five, "gone\n2\n3\n4\ngone\n"},
	{"", "1a after\nN", "a\nb\n", "after\na\nb\n"},

	// Substitution.
	{"", "s/a/x/2", "aaaa\n", "axaa\n"},
	{"", "s/a/x/3g", "aaaa\n", "aaxx\n"},
	{"n", "s/A/x/ I p", "a\nb\n", "x\n"},
	{"", "s/a*/x/g", "baac\n", "xbxcx\n"},
	{"", "s/a*/x/2", "baac\n", "bxc\n"},
	{"", `s/b/[&\&\0\\]/`, "abc\n", `a[b&b\]c` + "\n"},
	{"", "s/b/1\\\n2\\n/", "abc\n", "a1\n2\nc\n"},
	{"", `s/a/\x26\d066\o103\cI\x5c1\xg/`, "a\n", "&BC\t\\1xg\n"},
	{"", `s/\x61\cA\d098/x/`, "a\x01b\n", "x\n"},
	{"", `s/\x2e/x/`, "a.\n", "x.\n"},
	{"", `s|a\|b|x|`, "a|b\n", "x\n"},
	{"", `s/a/\c\\\d513\c/`, "a", "\x1c\x01\\"},
	{"", "s\xa6a\xa6b\xa6", "a", "b"},
	{"", `s&a&\&&`, "a\n", "&\n"},
	{"", "s/[/]/x/", "a/\n", "ax\n"},
	{"E", `s/(\w+) (\w+)/\U\1\E-\u\2/`, "ŋa əb\n", "ŊA-Əb\n"},
	{"", `s/.*/\L\u&/`, "hELLO\n", "Hello\n"},
	{"E", `s/(x?)(y?)(a)/\u\1\3\u\1\2\3/`, "a\n", "Aa\n"},
	{"P", `s/a/\U&\1/`, "a\n", "Ua\n"},

	// Regular expressions.
	{"", `s/[\(\)]//g;s/[]\[]/-/g`, `a(\)[]`, "a--"},
	{"", `N;s/[\n\t]/-/g`, "n\t\nt\n", "n--t\n"},
	{"P", `s/[\t]/-/g`, "t\t\\", "-\t-"},
	{"", "s/*(a|b)+?{1}^$x/y/", "*(a|b)+?{1}^$x", "y"},
	{"", `s/\(^*a\|b$\)/x/g`, "*a*abb", "x*abx"},
	{"", `s/a\+b\?c\{2,\}d\{,1\}/x/`, "aacccdd", "xd"},
	{"P", `s/a\+\w/x/`, "aaa+w", "aax"},
	{"PE", "s/a)/x/", "a)", "x"},
	{"E", "s/a|ab|abc/x/", "abcd", "xd"},
	{"E", `s/(a|ab)(c|bcd)(d*)/\1,\2,\3/`, "abcd", "a,bcd,"},
	{"E", `s/((a)|b)*/\1,\2/`, "ab", "b,a"},
	{"E", `s/(|a)(a|)/\1,\2/`, "a", "a,"},
	{"E", `s/(aa|a){0,2}/\1/`, "aa", "a"},
	{"E", `s/(a*)*/[\1]/`, "aab", "[aa]b"},
	{"E", `s/(a*)*b\1/[\1]/`, "bc", "[]c"},
	{"E", `s/(.?)*\1/x/`, "ab", "x"},
	{"E", `s/(a)?b\1/x/`, "b", "b"},
	{"E", `s/(.)\1/<\1>/gI`, "aAŋŊbc", "<a><ŋ>bc"},
	{"", `s/^\(aa*\)\1\{2\}$/\1/`, "aaaaaa", "aa"},
	{"", `s/\b/|/g`, "ʃə, b", "|ʃə|, |b|"},
	{"", `s/\<./</g;s/.\>/>/g;s/\B-/+/`, "abc -def", "<b> +<e>"},
	{"", `s/[[:alpha:]]/a/g;s/\s/_/;s/[[:digit:][:punct:]]/./g`, "tʰə 1!", "aaa..."},
	{"", "s/[[:lower:]]/x/gI", "aB1", "xx1"},
	{"", "s/[a-][[.-.]][[=b=]]/x/", "--b", "x"},
	{"", "N;s/a.b/x/M;s/a[^x]b/y/M;s/a.b/z/", "a\nb", "z"},
	{"", "N;s/^/</gM;s/$/>/gM;s/\\`/[/gM;s/\\'/]/gM", "a\nb", "[<a>\n<b>]"},
	{"", `s/a\{32767\}/x/`, "aa", "aa"},

	// Bytes, line ends and files.
	{"", "p", "a", "a\na"},
	{"", "x", "a", "\n"},
	{"", "h;G", "a", "a\na"},
	{"", "q", "a", "a\n"},
	{"", "p", "", ""},
	{"", "s/./x/g", "a\x00\xffŋ\r\n", "xx\xffxx\n"},
	{"", "s/[^a]//g", "ab\xc5ŋ", "a\xc5"},
	{"", `s/[\xe9]/y/;s/[\x80-\xff]/x/g`, "éŋ\xe9", "xŋ\xe9"},
	{"", "s/a.*//", "ab\xffc", "\xffc"},
	{"", `s/\xff/x/;s/\xc5\x8b/y/`, "\xffŋ", "xy"},
	{"z", `s/\n/,/;=;G`, "a\nb\x00c", "1\x00a,b\x00\x002\x00c\x00\x00"},
	{"z", "N;s/^/>/gM;l", "a\nb\x00c\x00", `>a\nb\000>c$` + "\x00>a\nb\x00>c\x00"},
	{"", "$=", "a¶¶b\n¶", "a\n2\nb\n"},
	{"s", "$=;x", "a\nb\n¶c\n", "\n2\na\n1\n\n"},
	{"s", `N;s/\n/+/`, "a\n¶b\nc\n", "a\nb+c\n"},
	{"sn", "/b/,/d/p", "a\nb\n¶c\nd\n", "b\n"},

	// Refusals.
	{"", "k", "", fails},
	{"", "1,2q", "", fails},
	{"", "0p", "", fails},
	{"", "0,5p", "", fails},
	{"", "y/ab/c/", "", fails},
	{"", "s/a/b/gg", "", fails},
	{"", `s/a/\1/`, "", fails},
	{"", `/a/s//\1/`, "a", fails},
	{"", `s/a/b/;s//\9/`, "aa", "b"},
	{"", `/a/s//b/;s//\9/`, "aa", "b"},
	{"", `y/a/\c/`, "a", fails},
	{"", "s/\xe9\xc2/[&]/g", "\xe9\xc2\xa4\xe9\xc2", "[\xe9\xc2]\xa4[\xe9\xc2]"},
	{"", "//p", "a", fails},
	{"", "s/a**//", "", fails},
	{"", "s/[b-a]//", "", fails},
	{"", "s\xcea\xceb\xce", "", fails},
	{"P", `i\text\`, "", fails},
	{"", `s/\(a\)\|\1//`, "", fails},
	{"E", "s/*a//", "", fails},
	{"E", "s/a{2,1}//", "", fails},
	{"", "w out", "", fails},
	{"", "s/a/b/e", "", fails},
	{"P", "1~2p", "", fails},
	{"P", "a text", "", fails},
	{"P", "s/a/b/I", "", fails},

	// The differences that docs/sed.md lists.
	{"!", "#!/bin/sed -nEf\ns/(a)+/\\1/p", "aa\nb\n", "a\n"},
	{"!", "s/x*/-/g", "ŋə", "-ŋ-ə-"},
	{"!", "s/[ɐ-ʯ]/x/g", "aəʃ", "axx"},
	{"!", `s/\xc5/x/`, "ŋ", "ŋ"},
	{"!", `s/\b/|/g`, "a\xffb", "|a|\xff|b|"},
	{"!E", `s/(\<.?)+b/x/`, "ab", "x"},
	{"!E", `s/(a+a*){0,2}\1/x/`, "aa", "x"},
	{"!E", `s/([ab]{0,2}|a*.*|.)+/\1/`, "b a a", " a a"},
}

func (c sedCase) options() Options {
	has := func(flag string) bool { return strings.Contains(c.flags, flag) }
	return Options{Quiet: has("n"), Extended: has("E"), NullData: has("z"), Separate: has("s"), POSIX: has("P")}
}

func (c sedCase) result() result {
	if c.want == fails {
		return result{Status: statusFailed}
	}
	return result{Output: c.want}
}

func TestCases(t *testing.T) {
	for _, c := range cases {
		for name, tuning := range tunings {
			var inputs []Input
			for text := range strings.SplitSeq(c.input, "¶") {
				inputs = append(inputs, stdin(text))
			}
			got, err := runOurs(strings.Split(c.script, "¶"), c.options(), tuning, inputs...)
			if diff := cmp.Diff(c.result(), got); diff != "" {
				t.Errorf("%s %q on %q, tuning %s: error %v\n%s", c.flags, c.script, c.input, name, err, diff)
			}
		}
	}
}

func TestCasesInGNU(t *testing.T) {
	needGNU(t)
	dir := t.TempDir()
	for _, c := range cases {
		var files []string
		if texts := strings.Split(c.input, "¶"); len(texts) > 1 {
			for i, text := range texts {
				files = append(files, filepath.Join(dir, strconv.Itoa(i)))
				if err := os.WriteFile(files[i], []byte(text), 0o600); err != nil {
					t.Fatal(err)
				}
			}
		}
		got, err := runGNU(strings.Split(c.script, "¶"), c.options(), c.input, files...)
		if shouldDiffer := strings.Contains(c.flags, "!"); err != nil || (got != c.result()) != shouldDiffer {
			t.Errorf("%s %q on %q: GNU sed gives %#v, %v; the table has %#v", c.flags, c.script, c.input, got, err, c.result())
		}
	}
}
