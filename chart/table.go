package chart

import (
	"slices"

	"github.com/ottesar/ottesar/harmony"
)

// entry is a weight that a cell holds, with all the derivations that have it: a node of the packed forest.
type entry struct {
	config *config
	weight weight
	// first was the first derivation found, so following first edges never goes round a cycle.
	first  edge
	origin int32 // where the enclosing call began
	end    int32 // in a deduction, the position of the cell
	serial int32
	beaten bool
	// replaceable says that nothing depends on its weight yet, so that a better one may take its place.
	replaceable bool
	// untied says that some ways to end a call here were left out, for restoreTies to find again.
	untied bool
	// inexact says that the weight is only a lower bound; see clamp.
	inexact bool
}

// edge is a derivation: those of before, then of callee, then the arc. Any of them may be nil.
type edge struct {
	before, callee *entry
	arc            *arc
	tie            *edge
}

func (e *entry) addTie(tie edge) {
	tie.tie = e.first.tie
	e.first.tie = &tie
}

// cell is scratch space on a configuration or group. It is empty unless it bears the table's stamp.
type cell struct {
	stamp   uint64
	entries []*entry
	// bounds is kept for a group, and the last admitted entry with how many had its marks for a configuration.
	bounds     bounds
	last       *entry
	equalMarks int
}

const (
	// mostEqualMarks is where a cell whose entries differ only in their counts is taken to grow for ever.
	mostEqualMarks = 1000
	// wideCell is the size from which comparing each newcomer with every entry costs more than it saves.
	wideCell = 16
)

// table holds the cells of one place in the input, and decides what they keep.
type table struct {
	algebra *algebra
	factors []*factor
	stamp   uint64
	serial  int32
	endless bool
	// inWideCells finds an entry by its configuration, origin and weight.
	inWideCells map[string]*entry

	spare  []*entry
	rivals []harmony.Vector
	bound  weight
	key    []byte
}

// clear empties every cell.
func (t *table) clear() {
	t.stamp++
	t.serial, t.endless, t.inWideCells = 0, false, nil
}

func (t *table) cell(cells *[]cell, origin int32) *cell {
	for len(*cells) <= int(origin) {
		*cells = append(*cells, cell{})
	}
	c := &(*cells)[origin]
	if c.stamp != t.stamp {
		c.stamp, c.entries, c.last, c.bounds = t.stamp, c.entries[:0], nil, nil
	}
	return c
}

// offer returns the entry that has this weight in the cell, adding one if need be, or nil if the weight is
// seen to be beaten. It copies the weight.
func (t *table) offer(c *config, origin int32, w weight) (e *entry, added bool) {
	if !t.algebra.allowed(w) {
		return nil, false
	}
	cell := t.cell(&c.cells, origin)
	// Contenders are few, and finding them takes all rivals anyway.
	if len(cell.entries) >= wideCell && (t.algebra.total || t.algebra.pareto) {
		return t.offerToWide(cell, c, origin, w)
	}
	defeats := 0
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
			if old.replaceable && e == nil {
				e = old
			} else {
				old.beaten = true
			}
			last := len(cell.entries) - 1
			cell.entries[i], cell.entries = cell.entries[last], cell.entries[:last]
		case incomparable:
		}
	}
	if e == nil {
		e = t.newEntry(c, origin, w)
	} else {
		copy(e.weight, w)
	}
	cell.entries = append(cell.entries, e)
	return e, true
}

// offerToWide only merges equal weights, and leaves the comparisons to admit.
func (t *table) offerToWide(cell *cell, c *config, origin int32, w weight) (e *entry, added bool) {
	for _, old := range cell.entries {
		if slices.Equal(old.weight, w) {
			return old, false
		}
	}
	t.key = appendKey(appendKey(t.key[:0], []int{c.id, int(origin)}), w)
	if old := t.inWideCells[string(t.key)]; old != nil {
		return old, false
	}
	if t.inWideCells == nil {
		t.inWideCells = map[string]*entry{}
	}
	e = t.newEntry(c, origin, w)
	t.inWideCells[string(t.key)] = e
	return e, true
}

func (t *table) newEntry(c *config, origin int32, w weight) *entry {
	var e *entry
	if last := len(t.spare) - 1; last >= 0 {
		e, t.spare = t.spare[last], t.spare[:last]
	} else {
		e = &entry{}
	}
	t.serial++
	*e = entry{config: c, weight: append(e.weight[:0], w...), origin: origin, serial: t.serial}
	return e
}

// admit makes the costlier checks, once for each entry, best entries first. It reports whether the entry may
// be part of a winner.
func (t *table) admit(e *entry) bool {
	if e.beaten {
		return false
	}
	group := t.cell(&e.config.group.cells, e.origin)
	if t.defeats(group, e, len(group.bounds), 0) > t.algebra.runnersUp {
		return false
	}
	if !t.algebra.total && !t.algebra.pareto && !t.contends(e) {
		return false
	}
	group.admit(e)
	if t.algebra.hasResources() {
		own := &e.config.cells[e.origin]
		if own.last == nil || !slices.Equal(t.algebra.marks(own.last.weight), t.algebra.marks(e.weight)) {
			own.equalMarks = 0
		}
		own.last = e
		own.equalMarks++
		t.endless = t.endless || own.equalMarks > mostEqualMarks
	}
	return true
}

// outruns reports whether a is so far ahead of b that the difference in their states cannot make up for it.
// This is what keeps the product of many automata small.
func (t *table) outruns(a, b *entry) bool {
	t.bound = append(t.bound[:0], a.weight...)
	from, to := a.config.state.parts, b.config.state.parts
	for i, f := range t.factors {
		if from[i] != to[i] && f.column < t.algebra.columns {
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
