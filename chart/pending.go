package chart

import (
	"maps"
	"slices"

	"github.com/ottesar/ottesar/localcon"
)

// Right recursion piles up closing brackets, which the automata read only at the end. In place of the pile, a stack
// holds its effect on each automaton: a relation between states, less the marks that are certain and so paid at once.
// Where the rest of the marks would grow without bound, the chart guesses which will apply, and the relation checks
// the guess. So there are finitely many relations, and each candidate has one path.

// largestUncertainty is how far the marks in one relation may differ before the chart guesses.
const largestUncertainty = 2

// relation is the effect of some brackets on one automaton. Nil is no effect.
type relation struct {
	arcs    [][]localcon.Arc // by state
	guessed bool
	key     string
}

// pending is the effect of a pile of brackets on the product.
type pending struct {
	relations []*relation // by factor
	affected  []int       // the factors whose relation is not nil
	guessed   bool
	print     fingerprint
}

// postponement is a way to put more brackets on the pile.
type postponement struct {
	stack *frame
	paid  weight
}

type pendingBrackets struct {
	pendings      []pending
	pendingIDs    map[string]int32
	postponements map[postponeKey][]postponement
}

type postponeKey struct {
	brackets *int32
	stack    *frame
}

// postpone puts tokens of the given classes on top of a stack, without making it deeper than one pile.
func (m *machine) postpone(brackets []int32, stack *frame) []postponement {
	if len(brackets) == 0 {
		return []postponement{{stack: stack}}
	}
	key := postponeKey{&brackets[0], stack}
	if options, known := m.postponements[key]; known {
		return options
	}
	older := make([]*relation, len(m.factors))
	if stack.kind == pendingItem {
		older, stack = m.pendings[stack.id].relations, stack.rest
	}
	var options []postponement
	var choose func(chosen []*relation, paid weight)
	choose = func(chosen []*relation, paid weight) {
		i := len(chosen)
		if i == len(m.factors) {
			options = append(options, postponement{m.pushPending(chosen, stack), nilIfZero(paid)})
			return
		}
		for _, level := range levels(m.factors[i], m.prepend(i, brackets, older[i]), older[i] != nil && older[i].guessed) {
			sum := slices.Clone(paid)
			m.factors[i].addArc(sum, localcon.Arc{Marks: level.paid})
			choose(append(slices.Clip(chosen), level.relation), sum)
		}
	}
	choose(nil, m.costs.zero())
	if m.postponements == nil {
		m.postponements = map[postponeKey][]postponement{}
	}
	m.postponements[key] = options
	return options
}

// prepend returns, for each state of a factor, where the brackets and then the older relation lead.
func (m *machine) prepend(i int, brackets []int32, older *relation) [][]localcon.Arc {
	f := m.factors[i]
	all := make([][]localcon.Arc, f.states())
	for from := range all {
		arcs := []localcon.Arc{{To: localcon.State(from)}}
		for _, id := range brackets {
			if class := &m.classes[id]; slices.Contains(class.readers, i) {
				arcs = follow(arcs, func(s localcon.State) []localcon.Arc { return f.Next(s, class.example) })
			}
		}
		if older != nil {
			arcs = follow(arcs, func(s localcon.State) []localcon.Arc { return older.arcs[s] })
		}
		all[from] = arcs
	}
	return all
}

// follow keeps one arc for each target. Two would make the automaton ambiguous, so no candidate uses either.
func follow(arcs []localcon.Arc, next func(localcon.State) []localcon.Arc) []localcon.Arc {
	marks := map[localcon.State]int32{}
	for _, first := range arcs {
		for _, second := range next(first.To) {
			marks[second.To] = first.Marks + second.Marks
		}
	}
	var joined []localcon.Arc
	for _, to := range slices.Sorted(maps.Keys(marks)) {
		joined = append(joined, localcon.Arc{To: to, Marks: marks[to]})
	}
	return joined
}

type level struct {
	relation *relation
	paid     int32
}

// levels divides the arcs among relations, each with its certain marks taken out.
func levels(f *factor, arcs [][]localcon.Arc, guessed bool) []level {
	var marks []int32
	for _, arc := range slices.Concat(arcs...) {
		marks = append(marks, arc.Marks)
	}
	slices.Sort(marks)
	if marks = slices.Compact(marks); len(marks) == 0 {
		return nil
	}
	least, most := marks[0], marks[len(marks)-1]
	if most-least <= largestUncertainty {
		return []level{{newRelation(f, arcs, least, most, guessed), least}}
	}
	var all []level
	for _, exactly := range marks {
		all = append(all, level{newRelation(f, arcs, exactly, exactly, true), exactly})
	}
	return all
}

func newRelation(f *factor, arcs [][]localcon.Arc, least, most int32, guessed bool) *relation {
	r := &relation{arcs: make([][]localcon.Arc, len(arcs)), guessed: guessed}
	var content []int32
	hasEffect := guessed
	for from := range localcon.State(len(arcs)) {
		for _, arc := range arcs[from] {
			if least <= arc.Marks && arc.Marks <= most {
				arc.Marks -= least
				r.arcs[from] = append(r.arcs[from], arc)
				content = append(content, int32(from), int32(arc.To), arc.Marks)
				hasEffect = hasEffect || arc != localcon.Arc{To: from}
			}
		}
		hasEffect = hasEffect || len(r.arcs[from]) == 0 && !f.total
	}
	if !hasEffect {
		return nil
	}
	if guessed {
		content = append(content, -1)
	}
	r.key = keyOf([]int{len(content)}) + keyOf(content)
	return r
}

func (m *machine) pushPending(relations []*relation, stack *frame) *frame {
	pile := pending{relations: relations}
	key := ""
	for i, r := range relations {
		if r != nil {
			pile.affected, pile.guessed = append(pile.affected, i), pile.guessed || r.guessed
			key += keyOf([]int{i}) + r.key
		}
	}
	if pile.affected == nil {
		return stack
	}
	id, known := m.pendingIDs[key]
	if !known {
		if m.pendingIDs == nil {
			m.pendingIDs = map[string]int32{}
		}
		id, pile.print = int32(len(m.pendings)), fingerprintOf(key)
		m.pendingIDs[key], m.pendings = id, append(m.pendings, pile)
		m.bytes += 200 + 20*int64(len(key))
	}
	return m.push(item{pendingItem, id}, stack)
}

// closePending reads a whole pile of brackets.
func (m *machine) closePending(from *state, id int32) []move {
	pile := &m.pendings[id]
	return m.combine(from, nil, pile.affected, func(i int) []localcon.Arc { return pile.relations[i].arcs[from.parts[i]] })
}
