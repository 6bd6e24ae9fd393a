package chart

import (
	"github.com/ottesar/ottesar/harmony"
)

// entry is a weight that a cell holds, with all the derivations that have it: a node of the packed forest.
type entry struct {
	config *config
	weight weight
	// first was the first derivation found, so following first edges never goes round a cycle.
	first  edge
	origin int32 // where the enclosing call began
	serial int32
	beaten bool
	// inexact says that the weight is only a lower bound; see clamp.
	inexact bool
}

// edge is a derivation: those of before, then of callee, then the arc. Any of them may be nil.
type edge struct {
	before, callee *entry
	arc            *arc
	tie            *edge
}

func (e *entry) isNew() bool { return e.first.arc == nil }

func (e *entry) derive(before, callee *entry, via *arc) {
	if e.isNew() {
		e.first = edge{before, callee, via, nil}
	} else {
		e.first.tie = &edge{before, callee, via, e.first.tie}
	}
}

// cell is scratch space on a configuration or group. It is empty unless it bears the table's stamp.
type cell struct {
	stamp   uint64
	entries []*entry
}

// mostEqualMarks is where a cell whose entries differ only in their counts is taken to grow for ever.
const mostEqualMarks = 1000

// table holds the cells of one place in the input, and decides what they keep.
type table struct {
	*product
	stamp   uint64
	serial  int32
	endless bool
	spare   []*entry
	rivals  []harmony.Vector
	bound   weight
}

// clear empties every cell.
func (t *table) clear() {
	t.stamp++
	t.serial, t.endless = 0, false
}

func (t *table) cell(cells *[]cell, origin int32) *cell {
	for len(*cells) <= int(origin) {
		*cells = append(*cells, cell{})
	}
	c := &(*cells)[origin]
	if c.stamp != t.stamp {
		clear(c.entries)
		c.stamp, c.entries = t.stamp, c.entries[:0]
	}
	return c
}

// offer returns the entry that has this weight in the cell, adding one if need be, or nil if the weight is beaten.
// It copies the weight.
func (t *table) offer(c *config, origin int32, w weight) (e *entry, added bool) {
	if !t.algebra.allowed(w) {
		return nil, false
	}
	cell := t.cell(&c.cells, origin)
	equalMarks, defeats := 0, 0
	for i := len(cell.entries) - 1; i >= 0; i-- {
		switch old := cell.entries[i]; t.algebra.judge(old.weight, w) {
		case same:
			return old, false
		case firstWins:
			if defeats++; defeats > t.algebra.runnersUp {
				return nil, false
			}
		case secondWins:
			if t.algebra.runnersUp > 0 {
				continue // admit will count its defeats
			}
			old.beaten = true
			last := len(cell.entries) - 1
			cell.entries[i], cell.entries = cell.entries[last], cell.entries[:last]
		case sameMarks:
			equalMarks++
		case incomparable:
		}
	}
	t.endless = t.endless || equalMarks > mostEqualMarks
	e = t.newEntry()
	t.serial++
	*e = entry{config: c, weight: append(e.weight[:0], w...), origin: origin, serial: t.serial}
	cell.entries = append(cell.entries, e)
	return e, true
}

func (t *table) newEntry() *entry {
	if len(t.spare) == 0 {
		return &entry{}
	}
	e := t.spare[len(t.spare)-1]
	t.spare = t.spare[:len(t.spare)-1]
	return e
}

// admit makes the costlier checks, once for each entry, best entries first. It reports whether the entry may
// be part of a winner.
func (t *table) admit(e *entry) bool {
	if e.beaten {
		return false
	}
	group := t.cell(&e.config.group.cells, e.origin)
	defeats := 0
	for _, rival := range group.entries {
		if (rival.config != e.config || t.algebra.runnersUp > 0) && t.outruns(rival, e) {
			if defeats++; defeats > t.algebra.runnersUp {
				return false
			}
		}
	}
	if !t.algebra.total && !t.algebra.pareto && !t.contends(e) {
		return false
	}
	group.entries = append(group.entries, e)
	return true
}

// outruns reports whether a is so far ahead of b that the difference in their states cannot make up for it.
// This is what keeps the product of many automata small.
func (t *table) outruns(a, b *entry) bool {
	t.bound = append(t.bound[:0], a.weight...)
	from, to := a.config.state.parts, b.config.state.parts
	for i, f := range t.factors {
		if from[i] != to[i] {
			t.bound[f.column] += f.slackBetween(from[i], to[i])
		}
	}
	return t.algebra.judge(t.bound, b.weight) == firstWins
}

// contends reports whether some ranking makes the entry the best in its cell. Riggle (2004) prunes the same way.
func (t *table) contends(e *entry) bool {
	t.rivals = t.rivals[:0]
	for _, rival := range e.config.cells[e.origin].entries {
		if t.algebra.frugal(rival.weight, e.weight) {
			t.rivals = append(t.rivals, t.algebra.marks(rival.weight))
		}
	}
	return t.algebra.order.CanWin(t.algebra.marks(e.weight), t.rivals)
}
