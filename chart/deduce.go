package chart

import (
	"container/heap"
	"context"
	"slices"

	"github.com/ottesar/ottesar/grammar"
	"github.com/ottesar/ottesar/internal/progress"
)

// deduction fills cells in the manner of Earley's parser. Within one place it takes shorter spans first, and within
// a span cheaper entries first, so that overparsing runs to its fixed point and extends each entry only once.
type deduction struct {
	*machine
	// anchored says that entries outside any call start where the candidate does.
	anchored bool
	position int32
	agendas  []agenda // by origin
	// callers holds, for each position and callee, the entries that wait for it.
	callers []map[int32][]*entry
	// emptyReturns holds, for each callee, the ways it ends at the position where it began.
	emptyReturns map[int32][]*entry
	scanners     []*entry
	scratch      weight
	cells        int
	chartBytes   int64
	admitted     func(*entry) // optional
}

type agenda []*entry

func (a agenda) Len() int      { return len(a) }
func (a agenda) Swap(i, j int) { a[i], a[j] = a[j], a[i] }
func (a *agenda) Push(e any)   { *a = append(*a, e.(*entry)) }

func (a agenda) Less(i, j int) bool {
	order := slices.Compare(a[i].weight, a[j].weight)
	return order < 0 || order == 0 && a[i].serial < a[j].serial
}

func (a *agenda) Pop() any {
	last := len(*a) - 1
	e := (*a)[last]
	(*a)[last], *a = nil, (*a)[:last]
	return e
}

// begin starts a deduction from one configuration.
func (m *machine) begin(from *config, anchored bool) *deduction {
	d := &deduction{machine: m, anchored: anchored, position: -1, scratch: m.algebra.zero()}
	d.nextPosition()
	d.seed(from)
	return d
}

func (d *deduction) nextPosition() {
	d.table.clear()
	d.position++
	d.agendas = append(d.agendas, nil)
	if d.embeds {
		d.callers, d.emptyReturns = append(d.callers, map[int32][]*entry{}), map[int32][]*entry{}
	}
}

// nothing is the arc of a derivation that has only just begun.
var nothing = &arc{}

func (d *deduction) seed(c *config) {
	clear(d.scratch)
	e, _ := d.table.offer(c, d.position, d.scratch)
	e.derive(nil, nil, nothing)
	heap.Push(&d.agendas[d.position], e)
}

func (d *deduction) add(before, callee *entry, via *arc) {
	w := d.scratch
	copy(w, before.weight)
	if callee != nil {
		d.algebra.extend(w, callee.weight)
	}
	d.algebra.extend(w, via.cost)
	if d.anchored && !via.to.stack.inCall {
		d.algebra.anchor(w)
		if via.to == d.accepted {
			d.algebra.finish(w)
		}
	}
	e, added := d.table.offer(via.to, before.origin, w)
	if e == nil {
		return
	}
	e.derive(before, callee, via)
	if added {
		heap.Push(&d.agendas[e.origin], e)
	} else {
		d.chartBytes += edgeBytes
	}
}

const (
	edgeBytes  = 32
	entryBytes = 80
	// checkEvery is how many entries or segments pass between looks at the context and the memory.
	checkEvery = 256
)

// fill extends all entries at the current position as far as they go without input.
func (d *deduction) fill(ctx context.Context) error {
	d.scanners = nil
	for origin := d.position; origin >= 0; {
		next := &d.agendas[d.position]
		if len(*next) == 0 {
			next = &d.agendas[origin]
		}
		if len(*next) == 0 {
			origin--
			continue
		}
		e := heap.Pop(next).(*entry)
		if !d.table.admit(e) {
			continue
		}
		d.extend(e)
		if d.table.endless {
			return ErrEndlessCount
		}
		if d.cells++; d.cells%checkEvery == 0 {
			if err := d.check(ctx, d.chartBytes); err != nil {
				return err
			}
		}
	}
	return nil
}

func (d *deduction) extend(e *entry) {
	if d.admitted != nil {
		d.admitted(e)
	}
	c := e.config
	d.chartBytes += entryBytes + d.weightBytes()
	for _, via := range d.freeArcs(c) {
		d.add(e, nil, via)
	}
	switch {
	case d.mayScan(c):
		d.scanners = append(d.scanners, e)
	case c.stack.kind == callItem:
		waiting := d.callers[d.position]
		if waiting[c.callee] = append(waiting[c.callee], e); len(waiting[c.callee]) == 1 {
			d.seed(d.callees[c.callee])
		}
		for _, callee := range d.emptyReturns[c.callee] {
			d.resume(e, callee)
		}
	case c.stack.kind == returnItem:
		if e.origin == d.position {
			d.emptyReturns[c.stack.id] = append(d.emptyReturns[c.stack.id], e)
		}
		for _, caller := range d.callers[e.origin][c.stack.id] {
			d.resume(caller, e)
		}
	}
}

func (d *deduction) resume(caller, callee *entry) {
	for _, via := range d.resumeArcs(caller.config, callee.config.state) {
		d.add(caller, callee, via)
	}
}

// scan moves on to the next position, where it parses or underparses a segment.
func (d *deduction) scan(scanners []*entry, label int) {
	d.nextPosition()
	for _, e := range scanners {
		for _, via := range d.scanArcs(e.config, label) {
			d.add(e, nil, via)
		}
	}
}

// survivors returns the entries that a scan left, best first, without extending them.
func (d *deduction) survivors() []*entry {
	var kept []*entry
	for next := &d.agendas[0]; len(*next) > 0; {
		if e := heap.Pop(next).(*entry); d.table.admit(e) {
			kept = append(kept, e)
		}
	}
	return kept
}

// parseAll deduces a whole input, and returns an entry for each best vector.
func (d *deduction) parseAll(ctx context.Context, stem []grammar.Label) ([]*entry, error) {
	const settledAfter = 32
	for done := 0; ; done++ {
		if err := d.fill(ctx); err != nil {
			return nil, err
		}
		if done == len(stem) {
			d.scan(d.scanners, d.endLabel)
			return d.survivors(), nil
		}
		// Later positions have more spans than earlier ones, so this much will not be enough.
		if done >= settledAfter && d.chartBytes/int64(done)*int64(len(stem)) > 2*d.plan.maxMemory {
			return nil, d.outOfMemory(", since the grammar embeds a category in the middle of itself and so needs a cell for every span")
		}
		progress.Note(ctx, "segments parsed", done, len(stem))
		d.scan(d.scanners, int(stem[done]))
	}
}

func (m *machine) parseEmbedding(ctx context.Context, stem []grammar.Label, forest *Forest) error {
	d := m.begin(m.start, true)
	roots, err := d.parseAll(ctx, stem)
	for _, root := range roots {
		forest.rows = append(forest.rows, Row{forest: forest, root: root})
	}
	forest.deduced = d.cells
	return err
}
