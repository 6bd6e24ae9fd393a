package grammar

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rivo/uniseg"
	"golang.org/x/text/unicode/norm"
)

// Label is an input segment. It indexes Grammar.Labels.
type Label uint16

// Labels lists the labels that an input may have, in the order of their first rule. The slice is for reading only.
func (g *Grammar) Labels() []string { return g.labels.names }

// labelSet splits unspaced text. It compares decomposed text, so that an accent can be a label of its own.
type labelSet struct {
	names      []string
	ids        map[string]Label
	decomposed []string
	byFirst    [256][]Label // longest first
	// onlyByte is one more than the label that is this byte, if no other label starts with it.
	onlyByte [256]Label
}

func (g *Grammar) indexLabels() {
	set := &g.labels
	set.ids = map[string]Label{}
	for _, rule := range g.Rules {
		g.spaced = g.spaced || uniseg.GraphemeClusterCount(rule.Label) > 1
		if _, seen := set.ids[rule.Label]; seen || !rule.Consumes() {
			continue
		}
		label, decomposed := Label(len(set.names)), norm.NFD.String(rule.Label)
		set.ids[rule.Label] = label
		set.names = append(set.names, rule.Label)
		set.decomposed = append(set.decomposed, decomposed)
		set.byFirst[decomposed[0]] = append(set.byFirst[decomposed[0]], label)
	}
	for first, labels := range set.byFirst {
		slices.SortStableFunc(labels, func(a, b Label) int { return cmp.Compare(len(set.decomposed[b]), len(set.decomposed[a])) })
		if len(labels) == 1 && len(set.decomposed[labels[0]]) == 1 {
			set.onlyByte[first] = labels[0] + 1
		}
	}
}

// splitBytes is the fast path, for text in which every byte is a label or a space between two.
func (s *labelSet) splitBytes(text string) ([]Label, bool) {
	stride := 1
	if len(text) > 1 && text[1] == ' ' {
		stride = 2
	}
	labels := make([]Label, 0, (len(text)+stride-1)/stride)
	for i := 0; i < len(text); i += stride {
		label := s.onlyByte[text[i]]
		if label == 0 || stride == 2 && i > 0 && text[i-1] != ' ' {
			return nil, false
		}
		labels = append(labels, label-1)
	}
	return labels, len(text) > 0 && (len(text)-1)%stride == 0
}

// split takes at each place the longest label after which the rest still splits.
// If the text does not split, stuck is the furthest offset that labels reach; otherwise it is -1.
func (s *labelSet) split(composed string) (labels []Label, stuck int) {
	text := norm.NFD.String(composed)
	deadEnd := make([]bool, len(text)+1)
	furthest := 0
	for at := 0; at < len(text); {
		choices := s.byFirst[text[at]]
		choice := slices.IndexFunc(choices, func(label Label) bool {
			return strings.HasPrefix(text[at:], s.decomposed[label]) && !deadEnd[at+len(s.decomposed[label])]
		})
		switch {
		case choice >= 0:
			labels = append(labels, choices[choice])
			at += len(s.decomposed[choices[choice]])
			furthest = max(furthest, at)
		case len(labels) == 0:
			return nil, composedOffset(composed, furthest)
		default:
			deadEnd[at] = true
			at -= len(s.decomposed[labels[len(labels)-1]])
			labels = labels[:len(labels)-1]
		}
	}
	return labels, -1
}

// composedOffset finds the start of the letter that holds an offset of the decomposed text.
func composedOffset(composed string, decomposedOffset int) int {
	at := 0
	for at < len(composed) {
		letter := firstLetter(composed[at:])
		if decomposedOffset -= len(norm.NFD.String(letter)); decomposedOffset < 0 {
			break
		}
		at += len(letter)
	}
	return at
}

func firstLetter(text string) string {
	letter, _, _, _ := uniseg.FirstGraphemeClusterInString(text, -1)
	return letter
}
