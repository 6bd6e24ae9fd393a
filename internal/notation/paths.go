package notation

import (
	"cmp"
	"encoding/binary"
	"slices"
)

// weight is the cost of a stretch of path: its marks, plus charge times the counter before it, which grows by count.
// Weights form a group, so two paths over one text have a well-defined difference.
type weight struct{ marks, charge, count int }

func (a weight) then(b weight) weight {
	return weight{a.marks + b.marks + b.charge*a.count, a.charge + b.charge, a.count + b.count}
}

func (a weight) undone() weight { return weight{a.charge*a.count - a.marks, -a.charge, -a.count} }

type arc struct {
	symbol symbol
	move
}

// finish is the symbol on the last arc of every accepting path. Such an arc leads nowhere.
const finish symbol = -2

// machine holds the arcs of a weighted automaton by state, each list in the order of symbols. It starts in state 0.
type machine [][]arc

func (m machine) on(state int, s symbol) []arc {
	arcs := m[state]
	from, _ := slices.BinarySearchFunc(arcs, s, func(a arc, s symbol) int { return cmp.Compare(a.symbol, s) })
	to := from
	for to < len(arcs) && arcs[to].symbol == s {
		to++
	}
	return arcs[from:to]
}

func sorted(arcs []arc) []arc {
	slices.SortFunc(arcs, func(a, b arc) int {
		return cmp.Or(cmp.Compare(a.symbol, b.symbol), cmp.Compare(a.to, b.to), cmp.Compare(a.weight.marks, b.weight.marks))
	})
	return slices.Compact(arcs)
}

// weigh runs a counter along the network. Ending in a start nonterminal costs its entry in finalMarks.
func (n *network) weigh(c counter, finalMarks []int) machine {
	type state struct{ place, counter int }
	const unstarted = -1
	var states numbering[state]
	states.number(state{0, unstarted})
	var m machine
	for _, from := range states.all {
		if n.exhausted(len(states.values)) {
			return nil
		}
		var arcs []arc
		counts := []int{from.counter}
		if from.counter == unstarted {
			counts = c.starts()
		}
		for _, count := range counts {
			follow := func(l link, to int) {
				for _, mv := range stepOver(c, count, l) {
					arcs = append(arcs, arc{l.symbol(), move{states.number(state{to, mv.to}), mv.weight}})
				}
			}
			for _, l := range n.free {
				follow(l, from.place)
			}
			for _, at := range n.around(from.place) {
				for _, l := range n.places[at].links {
					follow(l, l.to)
				}
				if start, ends := n.ends[at]; ends {
					if marks, ok := c.final(count); ok {
						arcs = append(arcs, arc{finish, move{weight: weight{marks: marks + finalMarks[start]}}})
					}
				}
			}
		}
		m = append(m, sorted(arcs))
	}
	return m.trimmed()
}

func stepOver(c counter, state int, l link) []move {
	if l.side != atBeginning|atEnd {
		return c.step(state, l.production, l.side)
	}
	var moves []move
	for _, first := range c.step(state, l.production, atBeginning) {
		for _, second := range c.step(first.to, l.production, atEnd) {
			moves = append(moves, move{second.to, first.weight.then(second.weight)})
		}
	}
	return moves
}

// trimmed drops the arcs that lead to no finish.
func (m machine) trimmed() machine {
	var live numbering[int]
	sources := make([][]int, len(m))
	for from, arcs := range m {
		for _, a := range arcs {
			if a.symbol == finish {
				live.number(from)
			} else {
				sources[a.to] = append(sources[a.to], from)
			}
		}
	}
	isLive := make([]bool, len(m))
	for _, state := range live.all {
		isLive[state] = true
		for _, from := range sources[state] {
			live.number(from)
		}
	}
	for from, arcs := range m {
		m[from] = slices.DeleteFunc(arcs, func(a arc) bool { return a.symbol != finish && !isLive[a.to] })
	}
	return m
}

func (m machine) isDeterministic() bool {
	for _, arcs := range m {
		for i := 1; i < len(arcs); i++ {
			if arcs[i].symbol == arcs[i-1].symbol {
				return false
			}
		}
	}
	return true
}

// pathsAgree reports whether all accepting paths over any one text have the same weight. They do just if, for each
// pair of states from which some text leads to a finish twice, all ways into the pair differ by the same weight.
func (m machine) pathsAgree(b *budget) bool {
	var pairs numbering[[2]int]
	pairs.number([2]int{})
	var left, right machine // the same arcs between pairs, with the weights of either path
	for _, pair := range pairs.all {
		if b.exhausted(len(pairs.values)) {
			return false
		}
		var lefts, rights []arc
		for _, one := range m[pair[0]] {
			for _, other := range m.on(pair[1], one.symbol) {
				to := pairs.number([2]int{one.to, other.to})
				lefts, rights = append(lefts, arc{one.symbol, move{to, one.weight}}), append(rights, arc{one.symbol, move{to, other.weight}})
			}
		}
		left, right = append(left, lefts), append(right, rights)
	}
	left, right = left.trimmed(), right.trimmed()
	leads := map[int]weight{0: {}}
	for pending := []int{0}; len(pending) > 0; pending = pending[1:] {
		from := pending[0]
		for i, a := range left[from] {
			lead := a.weight.undone().then(leads[from]).then(right[from][i].weight)
			known, seen := leads[a.to]
			switch {
			case a.symbol == finish && lead != weight{}, a.symbol != finish && seen && lead != known:
				return false
			case !seen:
				leads[a.to], pending = lead, append(pending, a.to)
			}
		}
	}
	return true
}

// withOnePath keeps one accepting path for each text, by Schützenberger's construction: a state also knows the set of
// all states that the text so far leads to, and of the arcs from that set into one state only the first is kept.
func (m machine) withOnePath(b *budget) machine {
	type state struct {
		set    string
		member int
	}
	var states numbering[state]
	states.number(state{pack([]int{0}), 0})
	type sourced struct {
		arc
		set string // where the symbol leads from the whole set
	}
	kept := map[state][]sourced{}
	expanded := map[string]bool{}
	var out machine
	for _, from := range states.all {
		if b.exhausted(len(states.values)) {
			return nil
		}
		if !expanded[from.set] {
			expanded[from.set] = true
			members := unpack(from.set)
			sets := m.successors(members)
			taken := map[[2]int]bool{}
			for _, member := range members {
				for _, a := range m[member] {
					if key := [2]int{int(a.symbol), a.to}; !taken[key] {
						source := state{from.set, member}
						taken[key], kept[source] = true, append(kept[source], sourced{a, sets[a.symbol]})
					}
				}
			}
		}
		var arcs []arc
		for _, k := range kept[from] {
			if k.symbol != finish {
				k.to = states.number(state{k.set, k.to})
			}
			arcs = append(arcs, k.arc)
		}
		out = append(out, arcs)
	}
	return out.trimmed()
}

// successors gives for each symbol the packed set of states that it leads to.
func (m machine) successors(members []int) map[symbol]string {
	targets := map[symbol][]int{}
	for _, member := range members {
		for _, a := range m[member] {
			targets[a.symbol] = append(targets[a.symbol], a.to)
		}
	}
	sets := make(map[symbol]string, len(targets))
	for s, states := range targets {
		slices.Sort(states)
		sets[s] = pack(slices.Compact(states))
	}
	return sets
}

// pack turns numbers into a map key.
func pack(numbers []int) string {
	var packed []byte
	for _, n := range numbers {
		packed = binary.AppendVarint(packed, int64(n))
	}
	return string(packed)
}

func unpack(key string) []int {
	var numbers []int
	for packed := []byte(key); len(packed) > 0; {
		n, size := binary.Varint(packed)
		numbers, packed = append(numbers, int(n)), packed[size:]
	}
	return numbers
}

// numbering numbers values in the order in which they are first met. The zero value is empty.
type numbering[T comparable] struct {
	values  []T
	numbers map[T]int
}

func (n *numbering[T]) number(value T) int {
	number, known := n.numbers[value]
	if !known {
		if n.numbers == nil {
			n.numbers = map[T]int{}
		}
		number = len(n.values)
		n.numbers[value], n.values = number, append(n.values, value)
	}
	return number
}

// all visits the values in order, including those that are added meanwhile.
func (n *numbering[T]) all(yield func(int, T) bool) {
	for i := 0; i < len(n.values); i++ {
		if !yield(i, n.values[i]) {
			return
		}
	}
}
