package chart

import (
	"maps"
	"math"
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
	// ends says that the candidate ends with the brackets, so that only their marks count and not where they lead.
	ends bool
	key  string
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
	production *production
	stack      *frame
}

// postpone puts a production's deferred brackets on top of a stack, without making it deeper than one pile.
func (m *machine) postpone(p *production, stack *frame) []postponement {
	brackets := p.deferred
	if len(brackets) == 0 {
		return []postponement{{stack: stack}}
	}
	key := postponeKey{p, stack}
	if options, known := m.postponements[key]; known {
		return options
	}
	older, kind := make([]*relation, len(m.factors)), pendingItem
	if tokens, bottom := m.closingTokens(stack); bottom != nil {
		brackets, older, kind, stack = slices.Concat(brackets, tokens), m.pendings[bottom.id].relations, acceptItem, nil
	} else if stack.kind == pendingItem {
		older, stack = m.pendings[stack.id].relations, stack.rest
	}
	var options []postponement
	var choose func(chosen []*relation, paid weight)
	choose = func(chosen []*relation, paid weight) {
		if m.overflowed() {
			return
		}
		i := len(chosen)
		if i == len(m.factors) {
			options = append(options, postponement{m.pushPending(kind, chosen, stack), nilIfZero(paid)})
			return
		}
		effect := relation{
			arcs:    m.prepend(i, p.symbols[p.recursiveAt].Nonterminal(), brackets, older[i]),
			guessed: older[i] != nil && older[i].guessed, ends: kind == acceptItem,
		}
		for _, level := range effect.levels(m.factors[i]) {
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

// closingTokens returns the tokens and the bottom of a stack that holds nothing else, and otherwise nil.
func (m *machine) closingTokens(stack *frame) (classes []int32, bottom *frame) {
	for ; stack.kind == tokenItem && m.classes[stack.id].silent && !m.classes[stack.id].readLate; stack = stack.rest {
		classes = append(classes, stack.id)
	}
	if stack.kind != acceptItem {
		return nil, nil
	}
	return classes, stack
}

// bottom returns the empty stack. Its relations give the final marks, and take in the brackets that close the candidate.
func (m *machine) bottom() *frame {
	relations := make([]*relation, len(m.factors))
	for i, f := range m.factors {
		arcs := make([][]localcon.Arc, f.states())
		for state, marks := range f.Final {
			if marks != localcon.NotFinal {
				arcs[state] = []localcon.Arc{{Marks: marks}}
			}
		}
		relations[i] = relation{arcs: arcs, ends: true}.within(f, 0, math.MaxInt32)
	}
	return m.pushPending(acceptItem, relations, nil)
}

// prepend returns, for each state that a factor can be in after a nonterminal, where the brackets and then the older relation lead.
func (m *machine) prepend(i, after int, brackets []int32, older *relation) [][]localcon.Arc {
	f := m.factors[i]
	all := make([][]localcon.Arc, f.states())
	read := slices.ContainsFunc(brackets, func(id int32) bool { return slices.Contains(m.classes[id].readers, i) })
	for from := range all {
		if read && !m.canExit(f, after, from) {
			continue
		}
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
func (r relation) levels(f *factor) []level {
	var marks []int32
	for _, arc := range slices.Concat(r.arcs...) {
		marks = append(marks, arc.Marks)
	}
	slices.Sort(marks)
	if marks = slices.Compact(marks); len(marks) == 0 {
		return nil
	}
	least, most := marks[0], marks[len(marks)-1]
	if most-least <= largestUncertainty {
		return []level{{r.within(f, least, most), least}}
	}
	var all []level
	r.guessed = true
	for _, exactly := range marks {
		all = append(all, level{r.within(f, exactly, exactly), exactly})
	}
	return all
}

// within keeps the arcs whose marks lie in a range, less the least. It returns nil if they have no effect.
func (r relation) within(f *factor, least, most int32) *relation {
	all := r.arcs
	r.arcs = make([][]localcon.Arc, len(all))
	var content []int32
	hasEffect := r.guessed
	for from := range localcon.State(len(all)) {
		for _, arc := range all[from] {
			if arc.Marks < least || arc.Marks > most {
				continue
			}
			if arc.Marks -= least; r.ends {
				arc.To = from
			}
			r.arcs[from] = append(r.arcs[from], arc)
			content = append(content, int32(from), int32(arc.To), arc.Marks)
			hasEffect = hasEffect || arc != localcon.Arc{To: from}
		}
		hasEffect = hasEffect || len(r.arcs[from]) == 0 && !f.total
	}
	if !hasEffect {
		return nil
	}
	if r.guessed {
		content = append(content, -1)
	}
	r.key = keyOf([]int{len(content)}) + keyOf(content)
	return &r
}

func (m *machine) pushPending(kind itemKind, relations []*relation, stack *frame) *frame {
	pile := pending{relations: relations}
	key := ""
	for i, r := range relations {
		if r != nil {
			pile.affected, pile.guessed = append(pile.affected, i), pile.guessed || r.guessed
			key += keyOf([]int{i}) + r.key
		}
	}
	if pile.affected == nil && kind == pendingItem {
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
	return m.push(item{kind, id}, stack)
}

// closePending reads a whole pile of brackets.
func (m *machine) closePending(from *state, id int32) []move {
	pile := &m.pendings[id]
	return m.combine(from, nil, pile.affected, func(i int) []localcon.Arc { return pile.relations[i].arcs[from.parts[i]] })
}
