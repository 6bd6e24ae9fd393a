package chart

import (
	"slices"

	"github.com/ottesar/ottesar/internal/flatcfg"
)

// recursion is how a set of mutually recursive nonterminals contains itself.
type recursion uint8

const (
	// rightRecursion leaves only closing brackets to come. A nonterminal that is not recursive counts as this too.
	rightRecursion recursion = iota
	// leftRecursion has only opening brackets before it.
	leftRecursion
	// embedding needs a real stack, and so a cell for every span.
	embedding
)

type itemKind uint8

const (
	tokenItem   itemKind = iota // id is a token class
	scanItem                    // id is a token that consumes a segment of the stem
	expandItem                  // id is a nonterminal
	callItem                    // id is an embedding nonterminal
	pendingItem                 // id indexes machine.pendings
	cornerItem                  // id indexes machine.corners
	returnItem                  // id indexes machine.callees
	acceptItem
)

// item is something that remains to be done.
type item struct {
	kind itemKind
	id   int32
}

// production is a right side, prepared for the machine.
type production struct {
	symbols []flatcfg.Symbol
	// recursiveAt is where the left or right recursion is, or -1.
	recursiveAt int
	// items leaves out the brackets that the recursion defers: those after it, or before it together with itself.
	items []item
	// deferred holds the classes of those brackets.
	deferred []int32
}

type nonterminal struct {
	recursion recursion
	free      []*production
	// byLabel holds the productions that begin by consuming a segment, so that only the input's own are tried.
	byLabel map[int][]*production
}

func (m *machine) prepareProductions() {
	bodies := m.plan.cfg.Bodies
	component := components(bodies)
	// A component is right-recursive, or left-recursive, if all its productions are.
	notRight, notLeft := make([]bool, len(bodies)), make([]bool, len(bodies))
	recursiveAt := func(owner int, body []flatcfg.Symbol) int {
		return slices.IndexFunc(body, func(s flatcfg.Symbol) bool { return !s.IsToken() && component[s.Nonterminal()] == component[owner] })
	}
	for owner, c := range component {
		for _, body := range bodies[owner] {
			if at := recursiveAt(owner, body); at >= 0 {
				notRight[c] = notRight[c] || !m.allSilent(body[at+1:])
				notLeft[c] = notLeft[c] || !m.allSilent(body[:at]) || recursiveAt(owner, body[at+1:]) >= 0
			}
		}
	}
	m.nonterminals = make([]nonterminal, len(bodies))
	for owner, c := range component {
		if notRight[c] && notLeft[c] {
			m.nonterminals[owner].recursion, m.embeds = embedding, true
		} else if notRight[c] {
			m.nonterminals[owner].recursion = leftRecursion
		}
	}
	for owner := range bodies {
		for _, body := range bodies[owner] {
			m.addProduction(&m.nonterminals[owner], body, recursiveAt(owner, body))
		}
	}
}

func (m *machine) allSilent(symbols []flatcfg.Symbol) bool {
	return !slices.ContainsFunc(symbols, func(s flatcfg.Symbol) bool { return !s.IsToken() || !m.classes[m.classOf[s]].silent })
}

func (m *machine) addProduction(owner *nonterminal, body []flatcfg.Symbol, recursiveAt int) {
	p := &production{symbols: body, recursiveAt: recursiveAt}
	var deferred []flatcfg.Symbol
	switch {
	case recursiveAt < 0 || owner.recursion == embedding:
		p.recursiveAt = -1
	case owner.recursion == rightRecursion:
		body, deferred = body[:recursiveAt+1], body[recursiveAt+1:]
	default:
		deferred, body = body[:recursiveAt], body[recursiveAt+1:]
	}
	p.items = m.items(body)
	for _, bracket := range m.items(deferred) {
		p.deferred = append(p.deferred, bracket.id)
	}
	if len(p.items) == 0 || p.items[0].kind != scanItem || owner.recursion == leftRecursion {
		owner.free = append(owner.free, p)
		return
	}
	if owner.byLabel == nil {
		owner.byLabel = map[int][]*production{}
	}
	label := m.labelOf(p.items[0])
	owner.byLabel[label] = append(owner.byLabel[label], p)
}

func (m *machine) labelOf(scan item) int { return int(m.grammar.Tokens()[scan.id].Shape.Label) }

func (m *machine) items(symbols []flatcfg.Symbol) []item {
	var items []item
	for _, s := range symbols {
		if !s.IsToken() {
			kind := expandItem
			if m.nonterminals[s.Nonterminal()].recursion == embedding {
				kind = callItem
			}
			items = append(items, item{kind, int32(s.Nonterminal())})
		} else if _, stream, consumes := flatcfg.Consumed(&m.grammar.Tokens()[s]); consumes && stream == 0 {
			items = append(items, item{scanItem, int32(s)})
		} else if !m.classes[m.classOf[s]].doesNothing() {
			items = append(items, item{tokenItem, m.classOf[s]})
		}
	}
	return items
}

// components gives each nonterminal a representative of those that it is mutually recursive with (Tarjan's method).
func components(bodies [][][]flatcfg.Symbol) []int {
	const unassigned = -1
	component := slices.Repeat([]int{unassigned}, len(bodies))
	depth := make([]int, len(bodies)) // on the stack, from 1
	var stack []int
	var visit func(n int) (highest int)
	visit = func(n int) int {
		if component[n] != unassigned {
			return len(bodies) + 1
		}
		if depth[n] > 0 {
			return depth[n]
		}
		stack = append(stack, n)
		depth[n] = len(stack)
		highest := depth[n]
		for _, s := range slices.Concat(bodies[n]...) {
			if !s.IsToken() {
				highest = min(highest, visit(s.Nonterminal()))
			}
		}
		if highest == depth[n] {
			for _, member := range stack[depth[n]-1:] {
				component[member] = n
			}
			stack = stack[:depth[n]-1]
		}
		return highest
	}
	for n := range bodies {
		visit(n)
	}
	return component
}
