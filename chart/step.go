package chart

import (
	"cmp"
	"context"
	"slices"
)

// column is the cells at one place in the input, best entry first. Its marks are relative to that entry's,
// so that the same column can turn up again and again.
type column struct {
	configs []*config
	weights []int // one after another
	inexact []bool
	// next holds the cached steps, by label. It is nil in a column that is not itself cached.
	next []*step
}

// step says where each entry of a column came from.
type step struct {
	to *column
	// best has a link for each entry, and ties all further ones, ordered by entry.
	best      []link
	ties      []link
	spellings []spelling
}

type link struct {
	from, to int32
	jump     *jump
}

func (s *step) bytes() int64 { return 80 + 16*int64(len(s.best)+len(s.ties)) }

// tiesOf returns the further links of an entry.
func (s *step) tiesOf(entry int32) []link {
	start, _ := slices.BinarySearchFunc(s.ties, entry, func(l link, to int32) int { return cmp.Compare(l.to, to) })
	end := start
	for end < len(s.ties) && s.ties[end].to == entry {
		end++
	}
	return s.ties[start:end]
}

// stepScratch is reused from step to step.
type stepScratch struct {
	jumps   [][]jump
	offered []*entry
	kept    []*entry
	links   []link
	places  []int32
	sum     weight
}

// step is the plain step: it extends each entry by each of its jumps, and keeps the best.
func (m *machine) step(ctx context.Context, from *column, label, clamp int) (*step, error) {
	s := &m.scratch
	s.jumps = s.jumps[:0]
	for _, c := range from.configs {
		jumps, err := m.jumpsOf(ctx, c, label)
		if err != nil {
			return nil, err
		}
		s.jumps = append(s.jumps, jumps)
	}
	m.table.clear()
	s.offered, s.links = s.offered[:0], s.links[:0]
	width := m.algebra.width
	for i, jumps := range s.jumps {
		if i%checkEvery == checkEvery-1 {
			if err := m.check(ctx, int64(len(s.offered))*(entryBytes+m.weightBytes())); err != nil {
				return nil, err
			}
		}
		m.handicaps.work += int64(len(jumps))
		for k := range jumps {
			j := &jumps[k]
			s.sum = append(s.sum[:0], from.weights[i*width:(i+1)*width]...)
			m.algebra.extend(s.sum, j.weight)
			m.algebra.anchor(s.sum)
			if label == m.endLabel {
				if !m.algebra.allowed(s.sum) {
					continue
				}
				m.algebra.finish(s.sum)
			}
			e, added := m.table.offer(j.to, 0, s.sum)
			if added {
				s.offered = append(s.offered, e)
			}
			if e != nil {
				e.inexact = e.inexact || from.inexact[i]
				s.links = append(s.links, link{from: int32(i), to: e.serial, jump: j})
			}
		}
	}
	kept := m.admitOffered()
	if m.handicaps.table != nil {
		kept = m.handicaps.thin(kept)
	}
	s.places = append(s.places[:0], make([]int32, len(s.offered)+1)...)
	for place, e := range kept {
		s.places[e.serial] = int32(place) + 1
	}
	result, _ := linkUp(s.links, len(kept), nil, func(serial int32) int32 { return s.places[serial] - 1 })
	result.to = m.newColumn(kept, clamp)
	m.table.spare = append(m.table.spare, s.offered...)
	return &result, nil
}

// admitOffered returns the offered entries that may be part of a winner, best first.
func (m *machine) admitOffered() []*entry {
	s := &m.scratch
	s.kept = slices.DeleteFunc(append(s.kept[:0], s.offered...), func(e *entry) bool { return e.beaten })
	slices.SortFunc(s.kept, func(a, b *entry) int {
		return cmp.Or(slices.Compare(a.weight, b.weight), cmp.Compare(a.config.print, b.config.print))
	})
	return slices.DeleteFunc(s.kept, func(e *entry) bool { return !m.table.admit(e) })
}

// linkUp makes a step of the links into the entries that have a place in the new column; the others have -1.
// It appends the step's links to store.
func linkUp(links []link, size int, store []link, placeOf func(to int32) int32) (step, []link) {
	start := len(store)
	store = append(store, make([]link, size)...)
	for _, l := range links {
		switch l.to = placeOf(l.to); {
		case l.to < 0:
		case store[start+int(l.to)].jump == nil:
			store[start+int(l.to)] = l
		default:
			store = append(store, l)
		}
	}
	s := step{best: store[start : start+size], ties: store[start+size:]}
	slices.SortStableFunc(s.ties, func(a, b link) int { return cmp.Compare(a.to, b.to) })
	return s, store
}

func (m *machine) newColumn(entries []*entry, clamp int) *column {
	c := &column{
		configs: make([]*config, len(entries)),
		weights: make([]int, 0, len(entries)*m.algebra.width),
		inexact: make([]bool, len(entries)),
	}
	for i, e := range entries {
		c.weights = append(c.weights, e.weight...)
		marks := c.weights[i*m.algebra.width:][:m.algebra.columns]
		for k := range marks {
			marks[k] -= entries[0].weight[k]
		}
		c.configs[i], c.inexact[i] = e.config, clampMarks(marks, clamp) || e.inexact
	}
	return c
}

// farBehind stands for any large lead in a column that is already outranked.
const farBehind = -(1 << 40)

// clampMarks lowers marks that are far from the best entry's, and reports whether it did.
//
// Without it, an entry that falls further behind at every segment, as the null parse does, would make every column
// new. A lowered entry can only look better than it is. So if no winner comes from one, the winners are exact;
// if one does, the input is parsed again with a wider clamp, and at last with none.
func clampMarks(marks []int, clamp int) bool {
	for k, n := range marks {
		if n > clamp || n < -clamp {
			clear(marks[k:])
			if marks[k] = clamp; n < 0 {
				marks[k] = farBehind
			}
			return true
		}
	}
	return false
}
