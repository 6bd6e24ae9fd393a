package chart

import (
	"context"
	"slices"
)

// jump is the best ways from just after one segment to just after the next: all structure and overparsing between
// them, and the segment itself. With jumps at hand, a step of a grammar without embedding needs no fixed point.
type jump struct {
	to     *config
	weight weight
	// ways is nil until the jump is part of a winner, as few ever are.
	ways  *ways
	from  *config
	label int
}

// ways is the derivations of a jump.
type ways struct {
	stretch // the first
	count   Count
	entry   *entry
	// spelledAlike says that all are known to have one surface form.
	spelledAlike bool
	mostEmpties  int // or noBound if that is not known
	// variants has a jump for each derivation, once late constraints have had to choose among them.
	variants []jump
	late     *lateEffect
}

type jumpSet struct {
	// scanners is where overparsing leads from the configuration, and at what cost.
	scanners []jump
	byLabel  [][]jump // nil until computed
	// rehearsals are kept, by label, where a count makes many jumps that would each repeat the same long deduction.
	rehearsals map[int]rehearsal
}

// rehearsal is the forest of all jumps from one configuration on one label.
type rehearsal struct {
	found  []*entry // best first
	counts forestCounter
}

func (m *machine) jumpsOf(ctx context.Context, from *config, label int) ([]jump, error) {
	if from.jumps != nil && from.jumps.byLabel[label] != nil {
		return from.jumps.byLabel[label], nil
	}
	if from.jumps == nil {
		d := m.begin(from, false)
		if err := d.fill(ctx); err != nil {
			return nil, err
		}
		from.jumps = &jumpSet{scanners: m.asJumps(d.scanners, from, 0), byLabel: make([][]jump, m.endLabel+1)}
		m.bytes += 24 * int64(m.endLabel)
	}
	m.table.clear()
	s := &m.scratch
	s.offered = s.offered[:0]
	for _, scanner := range from.jumps.scanners {
		for _, via := range m.scanArcs(scanner.to, label) {
			s.sum = append(s.sum[:0], scanner.weight...)
			m.algebra.extend(s.sum, via.cost)
			if e, added := m.table.offer(via.to, 0, s.sum); added {
				s.offered = append(s.offered, e)
			}
		}
	}
	from.jumps.byLabel[label] = m.asJumps(m.admitOffered(), from, label)
	m.table.spare = append(m.table.spare, s.offered...)
	return from.jumps.byLabel[label], m.check(ctx, 0)
}

func (m *machine) asJumps(entries []*entry, from *config, label int) []jump {
	jumps := make([]jump, len(entries))
	for i, e := range entries {
		jumps[i] = jump{to: e.config, weight: m.share(e.weight), from: from, label: label}
	}
	m.bytes += 56 * int64(len(jumps))
	return jumps
}

// share returns a lasting copy of a weight. There are few different ones.
func (m *machine) share(w weight) weight {
	m.key = appendKey(m.key[:0], w)
	shared, known := m.weights[string(m.key)]
	if !known {
		shared = append(weight{}, w...)
		m.weights[string(m.key)] = shared
		m.bytes += 64 + 9*int64(len(w))
	}
	return shared
}

func (m *machine) waysOf(j *jump) *ways {
	if j.ways == nil {
		m.findWays(j)
	}
	return j.ways
}

// rehearse repeats the deduction that found some jumps, and this time keeps the derivations.
func (m *machine) rehearse(from *config, label int) rehearsal {
	if r, known := from.jumps.rehearsals[label]; known {
		return r
	}
	d := m.begin(from, false)
	d.rehearsed = true
	_ = d.fill(context.Background()) // it succeeded before, and is not checked again
	d.scan(d.scanners, label)
	r := rehearsal{d.survivors(), forestCounter{}}
	if m.algebra.hasResources() && len(r.found) >= wideCell {
		if from.jumps.rehearsals == nil {
			from.jumps.rehearsals = map[int]rehearsal{}
		}
		from.jumps.rehearsals[label] = r
		m.bytes += d.chartBytes
	}
	return r
}

func (m *machine) findWays(j *jump) {
	r := m.rehearse(j.from, j.label)
	e := r.found[slices.IndexFunc(r.found, func(e *entry) bool { return e.config == j.to && slices.Equal(e.weight, j.weight) })]
	counted := len(r.counts)
	j.ways = &ways{stretch: *newStretch(e, nil), count: r.counts.count(e), entry: e, mostEmpties: noBound}
	if w := j.ways; w.count <= mostNumbered {
		w.spelledAlike, w.mostEmpties = true, 0
		for number := range int(w.count) {
			each := w.numbered(number)
			w.spelledAlike, w.mostEmpties = w.spelledAlike && each.spelled == w.spelled, max(w.mostEmpties, each.empties)
		}
	}
	m.bytes += 200 + int64(len(r.counts)-counted)*(entryBytes+m.weightBytes())
}

// mostNumbered is up to how many derivations one dial chooses among, so that the first needs no walk.
const mostNumbered = 64

// choose returns one of the derivations.
func (w *ways) choose(choices *odometer) *stretch {
	if w.count > mostNumbered {
		return newStretch(w.entry, choices)
	}
	return w.numbered(choices.pick(int(w.count)))
}

func (w *ways) numbered(number int) *stretch {
	if number == 0 {
		return &w.stretch
	}
	own := new(odometer)
	for range number {
		walk(w.entry, own)
		own.advance()
	}
	return newStretch(w.entry, own)
}
