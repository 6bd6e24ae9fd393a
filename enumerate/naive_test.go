package enumerate_test

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ottesar/ottesar/grammar"
)

// segment is an input segment, with its stream and its index among all segments.
type segment struct {
	stream, index int
	label         string
}

// naiveTree is a derivation's text, with what decides its place in the order.
type naiveTree struct {
	text    string
	empties int
	mask    int
	rules   []int // in pre-order
}

// strayMark stands after each parsed segment until the stray ones are put in.
const strayMark = "\x00"

// naive builds GEN straight from the rules as written, by trying every split. It is the definition, and slow.
type naive struct {
	g        *grammar.Grammar
	segments []segment
	mask     int
	length   int
	memo     map[naiveKey][]naiveTree
	open     map[naiveKey]bool
	// gaveUp says that a category was met inside itself over the same span, or that there were too many trees.
	gaveUp bool
}

type naiveKey struct {
	category          string
	from, to, empties int
}

func naiveCandidates(g *grammar.Grammar, in grammar.Input, maxEpenthesis int) (trees []naiveTree, ok bool) {
	var streams [][]segment
	index := 0
	for stream := range g.Streams {
		streams = append(streams, nil)
		for _, label := range in.Stream(stream) {
			streams[stream] = append(streams[stream], segment{stream, index, g.Labels()[label]})
			index++
		}
	}
	masks := 1 << in.Len()
	if g.Underparsing == grammar.NoUnderparsing {
		masks = 1
	}
	for _, order := range interleavings(streams) {
		for mask := range masks {
			n := &naive{g: g, mask: mask, length: in.Len()}
			if trees = append(trees, n.candidates(order, maxEpenthesis)...); n.gaveUp || len(trees) > mostNaiveTrees {
				return nil, false
			}
		}
	}
	slices.SortStableFunc(trees, func(a, b naiveTree) int {
		return cmp.Or(a.empties-b.empties, a.mask-b.mask, slices.Compare(a.rules, b.rules))
	})
	return trees, true
}

const mostNaiveTrees = 4000

func interleavings(streams [][]segment) [][]segment {
	var all [][]segment
	for i, stream := range streams {
		if len(stream) > 0 {
			rest := slices.Clone(streams)
			rest[i] = stream[1:]
			for _, tail := range interleavings(rest) {
				all = append(all, append([]segment{stream[0]}, tail...))
			}
		}
	}
	if all == nil {
		return [][]segment{nil}
	}
	return all
}

func (n *naive) isUnparsed(s segment) bool { return n.mask>>(n.length-1-s.index)&1 == 1 }

func (n *naive) candidates(order []segment, maxEpenthesis int) (trees []naiveTree) {
	n.memo, n.open = map[naiveKey][]naiveTree{}, map[naiveKey]bool{}
	strays := [][]string{nil}
	for _, s := range order {
		if n.g.Underparsing != grammar.Stray || !n.isUnparsed(s) {
			n.segments, strays = append(n.segments, s), append(strays, nil)
			continue
		}
		rule := n.g.Rules[slices.IndexFunc(n.g.Rules, func(r *grammar.Rule) bool { return r.Consumes() && r.Label == s.label })]
		var terminals []string
		for _, d := range rule.Daughters {
			terminals = append(terminals, d.Name)
		}
		strays[len(strays)-1] = append(strays[len(strays)-1], n.node(rule, s, ","+strings.Join(terminals, ",")))
	}
	for empties := range maxEpenthesis + 1 {
		for _, tree := range n.derive(naiveKey{n.g.Start, 0, len(n.segments), empties}) {
			for _, run := range strays[1:] {
				tree.text = strings.Replace(tree.text, strayMark, strings.Join(append([]string{""}, run...), ","), 1)
			}
			tree.text = strings.Replace(tree.text, "(", "("+strings.Join(append(strays[0], ""), ","), 1)
			tree.empties, tree.mask = empties, n.mask
			trees = append(trees, tree)
		}
	}
	if len(n.segments) == 0 && len(order) > 0 {
		trees = append(trees, naiveTree{text: n.g.Start + "(" + strings.Join(strays[0], ",") + ")", mask: n.mask, rules: []int{1 << 20}})
	}
	return trees
}

// node prints a node, given its daughters with a comma before each.
func (n *naive) node(rule *grammar.Rule, s segment, daughters string) string {
	if rule.Epenthetic {
		daughters = ",[]" + daughters
	} else if s.stream > 0 {
		daughters = "," + n.g.Streams[s.stream] + daughters
	}
	text := rule.Category + "(" + daughters[1:] + ")"
	if rule.Consumes() && n.isUnparsed(s) {
		return "{" + text + "}"
	}
	return text + map[bool]string{true: strayMark}[rule.Consumes()]
}

func (n *naive) derive(k naiveKey) []naiveTree {
	if trees, done := n.memo[k]; done || n.gaveUp {
		return trees
	}
	if k.from == k.to && k.empties == 0 && !vanishes(n.g, k.category, nil) {
		return nil
	}
	if n.open[k] {
		n.gaveUp = true
		return nil
	}
	n.open[k] = true
	var trees []naiveTree
	for i, rule := range n.g.Rules {
		inner, rank, last := k, len(n.g.Rules)+i, segment{}
		if rule.Category != k.category || rule.Consumes() && (k.from == k.to || n.segments[k.to-1].label != rule.Label) {
			continue
		}
		if rule.Consumes() {
			inner.to, rank, last = k.to-1, i, n.segments[k.to-1]
		} else if rule.Epenthetic {
			inner.empties--
		}
		rank *= 2
		if rule.Consumes() && n.isUnparsed(last) {
			rank++
		}
		for _, tree := range n.sequence(rule.Daughters, inner) {
			trees = append(trees, naiveTree{text: n.node(rule, last, tree.text), rules: append([]int{rank}, tree.rules...)})
		}
	}
	n.memo[k] = trees
	return trees
}

func (n *naive) sequence(daughters []grammar.Daughter, k naiveKey) (trees []naiveTree) {
	if k.empties < 0 || len(daughters) == 0 && (k.from < k.to || k.empties > 0) {
		return nil
	}
	if len(daughters) == 0 {
		return []naiveTree{{}}
	}
	join := func(firsts, rests []naiveTree) {
		if n.gaveUp = n.gaveUp || len(firsts)*len(rests) > mostNaiveTrees; n.gaveUp {
			return
		}
		for _, first := range firsts {
			for _, rest := range rests {
				trees = append(trees, naiveTree{text: "," + first.text + rest.text, rules: slices.Concat(first.rules, rest.rules)})
			}
		}
	}
	d := daughters[0]
	if d.Kind != grammar.CategoryDaughter {
		if d.Kind == grammar.EmptyDaughter {
			k.empties--
		}
		join([]naiveTree{{text: d.Name}}, n.sequence(daughters[1:], k))
		return trees
	}
	for split := k.from; split <= k.to; split++ {
		for empties := range k.empties + 1 {
			first, rest := naiveKey{d.Name, k.from, split, empties}, naiveKey{"", split, k.to, k.empties - empties}
			if split == k.from && empties == 0 && !vanishes(n.g, d.Name, nil) {
				continue
			}
			if rests := n.sequence(daughters[1:], rest); len(rests) > 0 {
				join(n.derive(first), rests)
			}
		}
	}
	return trees
}

// vanishes reports whether a category has a tree with neither segments nor empties.
func vanishes(g *grammar.Grammar, category string, above []string) bool {
	return !slices.Contains(above, category) && slices.ContainsFunc(g.Rules, func(r *grammar.Rule) bool {
		return r.Category == category && r.Label == "" && !slices.ContainsFunc(r.Daughters, func(d grammar.Daughter) bool {
			return d.Kind == grammar.EmptyDaughter || d.Kind == grammar.CategoryDaughter && !vanishes(g, d.Name, append(above, category))
		})
	})
}
