package chart

import (
	"slices"
	"sync"

	"github.com/ottesar/ottesar/grammar"
	"github.com/ottesar/ottesar/localcon"
)

// factor is one automaton of the product, with what the chart can prove about it.
type factor struct {
	*localcon.Automaton
	column  int // -1 for an automaton that only accepts or rejects
	counter *counter
	// total means that no path dies on a real candidate, so that a missing arc is one that no candidate needs.
	total bool
	// slack[p*states+q] bounds how many more marks any continuation gets from state p than from q.
	slack []int

	traced sync.Once
	exits  [][]bool
}

const (
	// noBound exceeds every real number of marks, and is still safe to add.
	noBound = 1 << 50
	// Bounds cost time quadratic in the states, and large ones prune nothing.
	mostSlackStates = 96
	largestSlack    = 8
)

func newFactor(automaton *localcon.Automaton, column int) *factor {
	f := &factor{Automaton: automaton, column: column, total: true}
	for _, byClass := range f.Arcs {
		f.total = f.total && !slices.ContainsFunc(byClass, func(arcs []localcon.Arc) bool { return len(arcs) > 1 })
	}
	if f.total && !f.Counts() && f.states() <= mostSlackStates {
		f.findSlack()
	}
	return f
}

func (f *factor) states() int { return len(f.Final) }

// stateless reports whether each token has a fixed cost.
func (f *factor) stateless() bool { return f.total && f.states() == 1 }

// ignores reports whether reading the token can be skipped.
func (f *factor) ignores(token grammar.Token) bool {
	for state := range localcon.State(f.states()) {
		arcs := f.Next(state, token)
		if len(arcs) == 0 && f.total {
			continue
		}
		if len(arcs) != 1 || arcs[0] != (localcon.Arc{To: state}) {
			return false
		}
	}
	return true
}

// alwaysCharges reports whether the token costs a mark wherever it stands.
func (f *factor) alwaysCharges(token grammar.Token) bool {
	charges := false
	for state := range localcon.State(f.states()) {
		for _, arc := range f.Next(state, token) {
			if charges = arc.Marks > 0; !charges {
				return false
			}
		}
	}
	return charges
}

// countsOn reports whether the token may touch the counter.
func (f *factor) countsOn(token grammar.Token) bool {
	for state := range localcon.State(f.states()) {
		if f.counter != nil && slices.ContainsFunc(f.Next(state, token), func(a localcon.Arc) bool { return a.Count+a.Charge > 0 }) {
			return true
		}
	}
	return false
}

// findSlack runs the automaton against itself, and finds the longest path from each pair of states.
func (f *factor) findSlack() {
	n := f.states()
	f.slack = make([]int, n*n)
	for changed := true; changed; {
		changed = false
		for p := range n {
			for q := range n {
				if p == q || f.slack[p*n+q] == noBound {
					continue
				}
				if worst := f.worstStep(p, q); worst > f.slack[p*n+q] {
					f.slack[p*n+q], changed = worst, true
				}
			}
		}
	}
}

func (f *factor) worstStep(p, q int) int {
	worst := 0
	if f.Final[p] != localcon.NotFinal && f.Final[q] != localcon.NotFinal {
		worst = int(f.Final[p] - f.Final[q])
	}
	for class, fromP := range f.Arcs[p] {
		if fromQ := f.Arcs[q][class]; len(fromP) > 0 && len(fromQ) > 0 {
			worst = max(worst, int(fromP[0].Marks-fromQ[0].Marks)+f.slack[int(fromP[0].To)*f.states()+int(fromQ[0].To)])
		}
	}
	if worst > largestSlack {
		return noBound
	}
	return worst
}

func (f *factor) slackBetween(p, q localcon.State) int {
	switch {
	case p == q:
		return 0
	case f.slack == nil:
		return noBound
	}
	return f.slack[int(p)*f.states()+int(q)]
}

// addArc adds the cost of an arc to the cost of a token.
func (f *factor) addArc(w weight, arc localcon.Arc) {
	if f.column >= 0 {
		w[f.column] += int(arc.Marks)
	}
	if f.counter != nil {
		w[f.counter.count] += int(arc.Count)
		w[f.counter.charge] += int(arc.Charge)
	}
}
