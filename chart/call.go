package chart

import (
	"cmp"
	"context"
	"slices"
)

// calls is the calls that begin and end at one position.
type calls struct {
	waiting map[int32]*callers // by callee
	returns []returning
	// emptyReturns are those that also began here.
	emptyReturns []*entry
}

// returning is a finished callee, with what retie needs of it near at hand.
type returning struct {
	callee  *entry
	origin  int32
	exit    *state
	callers *callers
}

// callers wait for one callee. Joining them with its returns is the cubic part, so they lie flat in memory.
type callers struct {
	list    []caller
	weights []int
	starts  []int32 // of each origin, once the list is sorted
}

type caller struct {
	config *config
	origin int32
	entry  *entry
}

// from returns the callers with one origin. It is for after the parse, since it drops the weights.
func (c *callers) from(origin int32) []caller {
	if c.starts == nil {
		c.weights = nil
		slices.SortStableFunc(c.list, func(a, b caller) int { return cmp.Compare(a.origin, b.origin) })
		for i, each := range c.list {
			for len(c.starts) <= int(each.origin) {
				c.starts = append(c.starts, int32(i))
			}
		}
		c.starts = append(c.starts, int32(len(c.list)))
	}
	if int(origin)+1 >= len(c.starts) {
		return nil
	}
	return c.list[c.starts[origin]:c.starts[origin+1]]
}

func (d *deduction) call(e *entry) {
	here, id := &d.calls[d.position], e.config.callee
	waiting := here.waiting[id]
	if waiting == nil {
		waiting = &callers{}
		here.waiting[id] = waiting
		d.seed(d.callees[id])
	}
	waiting.list, waiting.weights = append(waiting.list, caller{e.config, e.origin, e}), append(waiting.weights, e.weight...)
	d.chartBytes += 24 + d.weightBytes()
	for _, callee := range here.emptyReturns {
		if callee.config.stack.id == id {
			d.resume(waiting, len(waiting.list)-1, callee)
		}
	}
}

func (d *deduction) returnFrom(callee *entry) {
	here := &d.calls[d.position]
	waiting := d.calls[callee.origin].waiting[callee.config.stack.id]
	here.returns = append(here.returns, returning{callee, callee.origin, callee.config.state, waiting})
	d.chartBytes += 32
	if callee.origin == d.position {
		here.emptyReturns = append(here.emptyReturns, callee)
	}
	d.resume(waiting, 0, callee)
}

// resume continues the callers from the first on. Ties would take cubic memory, so it only notes that there are some.
func (d *deduction) resume(waiting *callers, first int, callee *entry) {
	width, exit := d.algebra.width, callee.config.state
	for i := first; i < len(waiting.list); i++ {
		c := &waiting.list[i]
		for _, via := range d.resumeArcs(c.config, exit) {
			e, added := d.table.offer(via.to, c.origin, d.weigh(waiting.weights[i*width:(i+1)*width], callee, via))
			if added {
				d.schedule(e, edge{before: c.entry, callee: callee, arc: via})
			} else if e != nil {
				e.untied = true
			}
		}
	}
}

// restoreTies finds the ties that resume left out, for the entries that are part of a winner.
func (d *deduction) restoreTies(ctx context.Context, roots []*entry) error {
	seen := map[*entry]bool{nil: true}
	for toVisit := slices.Clone(roots); len(toVisit) > 0; {
		e := toVisit[len(toVisit)-1]
		if toVisit = toVisit[:len(toVisit)-1]; seen[e] {
			continue
		}
		if seen[e] = true; e.untied {
			d.retie(e)
			if err := d.check(ctx, d.chartBytes); err != nil {
				return err
			}
		}
		for each := &e.first; each != nil; each = each.tie {
			toVisit = append(toVisit, each.before, each.callee)
		}
	}
	return nil
}

func (d *deduction) retie(e *entry) {
	for _, r := range d.calls[e.end].returns {
		if r.origin < e.origin {
			continue
		}
		for _, c := range r.callers.from(e.origin) {
			before, callee := c.entry, r.callee
			for _, via := range d.resumeArcs(c.config, r.exit) {
				isFirst := before == e.first.before && callee == e.first.callee && via == e.first.arc
				if via.to == e.config && !isFirst && slices.Equal(d.weigh(before.weight, callee, via), e.weight) {
					e.addTie(edge{before: before, callee: callee, arc: via})
					d.chartBytes += edgeBytes
				}
			}
		}
	}
}
