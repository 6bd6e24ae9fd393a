package chart

import (
	"context"
	"errors"
	"slices"

	"github.com/ottesar/ottesar/localcon"
)

// errTooManyTies says that the upper columns leave too much open, so that the whole ranking must go in one chart.
var errTooManyTies = errors.New("too many ties for the late constraints")

// lateEffect is what one derivation of a jump does to the lower columns.
type lateEffect struct {
	cost  weight // whatever the states
	moves []lateMove
}

type lateMove struct {
	*lateFactor
	arcs []localcon.Arc // by state
}

// lateEntry is an entry of the chart together with the states of the late automata.
type lateEntry struct {
	place  int32
	states uint64
	// number is its place in the new column, or -1 if it is beaten.
	number int32
}

// lateScratch is reused from input to input.
type lateScratch struct {
	surviving []link
	starts    []int // of each step's links in surviving, which runs from the last step
	isLive    []bool
	entries   [2][]lateEntry
	weights   [2][]int
	links     []link
	// steps and their links make the new path.
	steps     []step
	stepLinks []link
}

func (m *machine) lateWidth() int { return m.costs.columns - m.algebra.columns }

// variantsOf splits a jump into one for each derivation, with its effect on the lower columns.
func (m *machine) variantsOf(j *jump) []jump {
	all := m.waysOf(j)
	if all.variants == nil && all.count <= mostNumbered {
		for number := range int(all.count) {
			one, variant := all.numbered(number), *j
			variant.ways = &ways{stretch: *one, count: 1, mostEmpties: one.empties, late: m.lateEffectOf(one, j.label == m.endLabel)}
			all.variants = append(all.variants, variant)
		}
		m.bytes += int64(all.count) * (400 + m.weightBytes())
	}
	return all.variants
}

func (m *machine) lateEffectOf(s *stretch, isEnd bool) *lateEffect {
	effect := &lateEffect{cost: make(weight, m.lateWidth())}
	var read []int32
	for _, a := range slices.Backward(s.arcs) {
		read = append(read, a.lateTokens...)
		for i, marks := range a.lateCost {
			effect.cost[i] += marks
		}
	}
	for i := range m.plan.late {
		move, matters := lateMove{lateFactor: &m.plan.late[i]}, false
		for from := range localcon.State(move.states()) {
			sum := localcon.Arc{To: from}
			for _, class := range read {
				// An arc is missing only where no candidate needs it.
				for _, arc := range move.Next(sum.To, m.classes[class].example) {
					sum = localcon.Arc{To: arc.To, Marks: sum.Marks + arc.Marks}
				}
			}
			if isEnd {
				sum = localcon.Arc{Marks: sum.Marks + max(move.Final[sum.To], 0)}
			}
			move.arcs, matters = append(move.arcs, sum), matters || sum != localcon.Arc{To: from}
		}
		if matters {
			effect.moves = append(effect.moves, move)
		}
	}
	return effect
}

// apply adds the effect to the lower columns w, and returns the new states.
func (m *machine) apply(effect *lateEffect, states uint64, w weight) uint64 {
	for i, marks := range effect.cost {
		w[i] += marks
	}
	for _, move := range effect.moves {
		arc := move.arcs[states>>move.shift&move.mask]
		states = states&^(move.mask<<move.shift) | uint64(arc.To)<<move.shift
		w[move.column-m.algebra.columns] += int(arc.Marks)
	}
	return states
}

// lateMarks scores the jumps of one candidate, given in order, on the lower columns.
func (m *machine) lateMarks(jumps []*jump) weight {
	marks, states := make(weight, m.lateWidth()), uint64(0)
	for _, j := range jumps {
		if m.waysOf(j).late == nil {
			j = &m.variantsOf(j)[0]
		}
		states = m.apply(j.ways.late, states, marks)
	}
	return marks
}

// breakTies replaces the forest's path by one that holds only the candidates that are best on the lower columns too.
func (m *machine) breakTies(ctx context.Context, forest *Forest) error {
	s := &m.lateScratch
	if tied, err := m.findSurviving(forest.path); err != nil || !tied {
		return err
	}
	forest.deduced += forest.Cells()
	s.steps, s.stepLinks = slices.Grow(s.steps[:0], len(forest.path))[:len(forest.path)], s.stepLinks[:0]
	s.entries[0], s.weights[0] = append(s.entries[0][:0], lateEntry{}), append(s.weights[0][:0], make([]int, m.lateWidth())...)
	for i := range forest.path {
		fromEnd := len(forest.path) - 1 - i
		m.lateStep(s.surviving[s.starts[fromEnd]:s.starts[fromEnd+1]])
		if len(s.entries[1]) > mostLateEntries {
			return errTooManyTies
		}
		m.pruneLate()
		s.steps[i], s.stepLinks = linkUp(s.links, len(s.entries[0]), s.stepLinks, func(serial int32) int32 { return s.entries[1][serial].number })
		forest.path[i] = &s.steps[i]
		if i%checkEvery == checkEvery-1 {
			if err := m.check(ctx, 16*int64(len(s.stepLinks)+len(s.surviving)+4*len(s.steps))); err != nil {
				return err
			}
		}
	}
	return nil
}

// mostLateEntries is the width from which the product, with its tables, does better than the searches here.
const mostLateEntries = 500

// findSurviving collects the links that lead to the one row, and reports whether they hold more than one candidate.
func (m *machine) findSurviving(path []*step) (tied bool, err error) {
	s := &m.lateScratch
	s.surviving, s.starts = s.surviving[:0], append(s.starts[:0], 0)
	later := []link{{from: 0}}
	for _, st := range slices.Backward(path) {
		start := len(s.surviving)
		s.isLive = append(s.isLive[:0], make([]bool, len(st.best))...)
		for _, l := range later {
			if !s.isLive[l.from] {
				s.isLive[l.from] = true
				s.surviving = append(append(s.surviving, st.best[l.from]), st.tiesOf(l.from)...)
			}
		}
		later, s.starts = s.surviving[start:], append(s.starts, len(s.surviving))
		for _, l := range later {
			variants := len(m.variantsOf(l.jump))
			if variants == 0 {
				return false, errTooManyTies
			}
			tied = tied || variants > 1 || len(later) > 1
		}
	}
	return tied, nil
}

// lateStep extends entries[0] along the surviving links into entries[1], and leaves the best ways in links.
func (m *machine) lateStep(surviving []link) {
	s, width := &m.lateScratch, m.lateWidth()
	entries, weights, links := s.entries[1][:0], s.weights[1][:0], s.links[:0]
	for _, l := range surviving {
		for from, e := range s.entries[0] {
			if e.place != l.from {
				continue
			}
			for v := range l.jump.ways.variants {
				variant := &l.jump.ways.variants[v]
				weights = append(weights[:len(entries)*width], s.weights[0][from*width:(from+1)*width]...)
				w := weights[len(entries)*width:]
				next := lateEntry{place: l.to, states: m.apply(variant.ways.late, e.states, w)}
				to := slices.Index(entries, next)
				if to < 0 {
					to, entries = len(entries), append(entries, next)
				} else if order := slices.Compare(w, weights[to*width:(to+1)*width]); order > 0 {
					continue
				} else if order < 0 {
					copy(weights[to*width:], w)
					links = slices.DeleteFunc(links, func(old link) bool { return int(old.to) == to })
				}
				links = append(links, link{int32(from), int32(to), variant})
			}
		}
	}
	s.entries[1], s.weights[1], s.links = entries, weights, links
}

// pruneLate moves to entries[0] those of entries[1] that no other at their place outruns.
func (m *machine) pruneLate() {
	s, width := &m.lateScratch, m.lateWidth()
	s.entries[0], s.weights[0] = s.entries[0][:0], s.weights[0][:0]
	for i := range s.entries[1] {
		e, w := &s.entries[1][i], s.weights[1][i*width:(i+1)*width]
		e.number = int32(len(s.entries[0]))
		for k, rival := range s.entries[1] {
			if k != i && rival.place == e.place && m.outrunsLate(rival.states, s.weights[1][k*width:(k+1)*width], e.states, w) {
				e.number = -1
				break
			}
		}
		if e.number >= 0 {
			s.entries[0], s.weights[0] = append(s.entries[0], *e), append(s.weights[0], w...)
		}
	}
}

// outrunsLate is table.outruns for the late automata, which are in the order of their columns.
func (m *machine) outrunsLate(aStates uint64, a weight, bStates uint64, b weight) bool {
	late := m.plan.late
	for column, lead := range b {
		for lead -= a[column]; len(late) > 0 && late[0].column-m.algebra.columns == column; late = late[1:] {
			f := &late[0]
			lead -= f.slackBetween(localcon.State(aStates>>f.shift&f.mask), localcon.State(bStates>>f.shift&f.mask))
		}
		if lead != 0 {
			return lead > 0
		}
	}
	return false
}
