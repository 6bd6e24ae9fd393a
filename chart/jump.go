package chart

import "context"

// jump is the best ways from just after one segment to just after the next: all structure and overparsing between
// them, and the segment itself. With jumps at hand, a step of a grammar without embedding needs no fixed point.
type jump struct {
	stretch // the first derivation
	count   Count
	*entry
}

// mostNumbered is up to how many derivations one dial chooses among, so that the first needs no walk.
const mostNumbered = 16

// choose returns one of the jump's derivations.
func (j *jump) choose(choices *odometer) *stretch {
	if j.count > mostNumbered {
		return newStretch(j.entry, choices)
	}
	pick := choices.pick(int(j.count))
	if pick == 0 {
		return &j.stretch
	}
	own := new(odometer)
	for range pick {
		walk(j.entry, own)
		own.advance()
	}
	return newStretch(j.entry, own)
}

type jumpSet struct {
	scanners []*entry
	byLabel  [][]*jump // nil until computed
}

func (m *machine) jumpsOf(ctx context.Context, from *config, label int) ([]*jump, error) {
	if from.jumps != nil && from.jumps.byLabel[label] != nil {
		return from.jumps.byLabel[label], nil
	}
	d := m.begin(from, false)
	if from.jumps == nil {
		if err := d.fill(ctx); err != nil {
			return nil, err
		}
		from.jumps = &jumpSet{scanners: d.scanners, byLabel: make([][]*jump, m.endLabel+1)}
	}
	d.agendas[0] = nil
	d.scan(from.jumps.scanners, label)
	jumps := []*jump{}
	counter := forestCounter{}
	for _, e := range d.survivors() {
		jumps = append(jumps, &jump{entry: e, count: counter.count(e), stretch: *newStretch(e, nil)})
	}
	from.jumps.byLabel[label] = jumps
	m.bytes += d.chartBytes + 24 + int64(len(jumps))*(160+entryBytes+m.weightBytes())
	return jumps, m.check(ctx, 0)
}
