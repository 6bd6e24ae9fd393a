package chart

import (
	"slices"
	"strings"
)

// derivation is a candidate as stretches of arcs. Both are in reverse order.
type derivation []*stretch

// stretch is consecutive arcs, last arc first. A jump has its first one ready.
type stretch struct {
	spelled string
	empties int
	arcs    []*arc
	symbols int // in the arcs' productions
}

func newStretch(e *entry, choices *odometer) *stretch {
	s := &stretch{arcs: walk(e, choices)}
	var spelled strings.Builder
	for _, a := range slices.Backward(s.arcs) {
		spelled.WriteString(a.spelled)
		s.empties += a.empties
		if a.event.production != nil {
			s.symbols += len(a.event.production.symbols)
		}
	}
	s.spelled = spelled.String()
	return s
}

func (r Row) derivations(yield func(derivation) bool) {
	d := make(derivation, 0, len(r.forest.path))
	for choices, more := new(odometer), true; more; more = choices.advance() {
		d = d[:0]
		if r.root != nil {
			d = append(d, newStretch(r.root, choices))
		}
		at := r.place
		for _, s := range slices.Backward(r.forest.path) {
			l, ties := s.best[at], s.tiesOf(at)
			if pick := choices.pick(1 + len(ties)); pick > 0 {
				l = ties[pick-1]
			}
			d, at = append(d, r.forest.machine.waysOf(l.jump).choose(choices)), l.from
		}
		if !yield(d) {
			return
		}
	}
}

// walk returns the arcs of one derivation of an entry, last arc first.
func walk(e *entry, choices *odometer) []*arc {
	var arcs []*arc
	var earlier []*entry
	for e != nil {
		chosen := &e.first
		if chosen.tie != nil && choices != nil {
			edges := 0
			for each := chosen; each != nil; each = each.tie {
				edges++
			}
			for range choices.pick(edges) {
				chosen = chosen.tie
			}
		}
		if chosen.arc != nothing {
			arcs = append(arcs, chosen.arc)
		}
		switch last := len(earlier) - 1; {
		case chosen.callee != nil:
			e, earlier = chosen.callee, append(earlier, chosen.before)
		case chosen.before == nil && last >= 0:
			e, earlier = earlier[last], earlier[:last]
		default:
			e = chosen.before
		}
	}
	return arcs
}

// odometer names a derivation by its choices. After the last one set, every choice is the first, so a walk always ends.
type odometer struct {
	// turned holds the dials that are not at zero, in order.
	turned []dial
	// next is the last dial of the current walk that can still be turned.
	next     dial
	at, read int // dials passed in the current walk, and how many of them were turned
}

type dial struct{ index, value int }

func (o *odometer) pick(size int) int {
	if size == 1 {
		return 0
	}
	value := 0
	if o.read < len(o.turned) && o.turned[o.read].index == o.at {
		value = o.turned[o.read].value
		o.read++
	}
	if value+1 < size {
		o.next = dial{o.at, value + 1}
	}
	o.at++
	return value
}

// advance moves to the next derivation, and reports whether there is one.
func (o *odometer) advance() bool {
	next := o.next
	for len(o.turned) > 0 && o.turned[len(o.turned)-1].index >= next.index {
		o.turned = o.turned[:len(o.turned)-1]
	}
	*o = odometer{turned: append(o.turned, next)}
	return next.value > 0
}
