package chart

import (
	"context"
	"slices"
)

// A constraint's slack assumes that two entries go on in the same way. But an entry in an awkward state can often
// repair its way out, at a cost far down the ranking. The handicap of one configuration against another bounds how much
// more any rest of the input can cost it, when it answers each of the other's jumps with its own best one. Entries that
// trail by more than the handicap are dropped, which leaves narrow columns that repeat.
//
// Finding handicaps takes time quadratic in the network, so it waits until plain steps have taken about as long.

const (
	// firstHandicapAt is the work, in jumps followed, before the network is first sized up.
	firstHandicapAt = 100_000
	// mostHandicapped bounds the configurations, and so the table.
	mostHandicapped = 1200
	// largestJumpMarks keeps every sum of a jump and a handicap within its byte.
	largestJumpMarks = 15
	// A handicap's marks lie within largestHandicap of zero, or else are unbounded.
	largestHandicap = 6
	unbounded       = 40
	// exactRounds is how long a handicap may creep up before it is taken to be unbounded.
	exactRounds = 8
)

// roundUp brings a handicap into range. If it is to be widened, the first column in which it exceeds old is unbounded.
func roundUp(p, old packed, widen bool) packed {
	var marks [packedColumns]int
	for column := range marks {
		marks[column] = p.at(column)
		if marks[column] > largestHandicap || widen && marks[column] > old.at(column) {
			marks[column] = unbounded
			break
		}
		if marks[column] < -largestHandicap {
			marks[column] = -largestHandicap
			break
		}
	}
	return pack(marks[:], bias)
}

type handicaps struct {
	// table[a][b] is the handicap of a against b, by their numbers. It is nil until found.
	table [][]packed
	// work counts the jumps that plain steps have followed, and dueAt is when to try next.
	work, dueAt int64
}

type packedJump struct {
	to    int32
	marks packed
	// understated says that the marks were too many to pack. The jump can then threaten, but not answer.
	understated bool
}

// considerHandicaps finds the handicaps if they are due. It is called between steps.
func (m *machine) considerHandicaps(ctx context.Context) (found bool, err error) {
	h := &m.handicaps
	// An answer of one's own may use more of a resource, and proves one better candidate under one ranking only.
	apply := m.algebra.total && !m.algebra.hasResources() && m.algebra.runnersUp == 0
	if !apply || h.table != nil || h.work < max(h.dueAt, m.plan.handicapAt) {
		return false, nil
	}
	// A round costs a few cheap operations for each pair and label, and a followed jump some hundreds.
	const pairsPerJump = 2
	affordable := mostHandicapped
	for int64(affordable*affordable*m.endLabel) > pairsPerJump*max(h.work, firstHandicapAt) && affordable > 8 {
		affordable -= affordable / 8
	}
	if h.dueAt = 2 * h.work; affordable == mostHandicapped {
		h.dueAt = noBound
	}
	configs, moves, err := m.survey(ctx, affordable)
	if err != nil || configs == nil {
		return false, err
	}
	if h.table, err = solveHandicaps(ctx, moves); err != nil {
		return false, err
	}
	m.bytes += 16 * int64(len(configs)*len(configs))
	for number, c := range configs {
		c.number = int32(number)
	}
	for _, c := range configs[1:] {
		for label, jumps := range c.jumps.byLabel {
			// Links may point into the old list, so it stays as it is.
			c.jumps.byLabel[label] = slices.DeleteFunc(slices.Clone(jumps), func(j jump) bool {
				return slices.ContainsFunc(jumps, func(rival jump) bool { return h.outruns(rival.to, rival.weight, j.to, j.weight) })
			})
		}
	}
	return true, nil
}

// survey numbers all configurations that a column can hold, with accepted first, and packs their jumps by label and
// number. It returns none if there are too many.
func (m *machine) survey(ctx context.Context, most int) (configs []*config, moves [][][]packedJump, err error) {
	configs = []*config{m.accepted, m.start}
	numbers := map[*config]int32{m.accepted: 0, m.start: 1}
	moves = slices.Repeat([][][]packedJump{{nil}}, m.endLabel+1)
	for at := 1; at < len(configs); at++ {
		for label := range moves {
			jumps, err := m.jumpsOf(ctx, configs[at], label)
			if err != nil {
				return nil, nil, err
			}
			var own []packedJump
			for _, j := range jumps {
				if _, known := numbers[j.to]; !known {
					numbers[j.to], configs = int32(len(configs)), append(configs, j.to)
				}
				if len(configs) > most || m.bytes > m.plan.maxMemory/8 {
					return nil, nil, nil
				}
				marks := slices.Clone(j.weight)
				understated := clampMarks(marks, largestJumpMarks)
				own = append(own, packedJump{numbers[j.to], pack(marks, 0), understated})
			}
			moves[label] = append(moves[label], own)
		}
	}
	var distinct [][][]packedJump
	for _, byConfig := range moves {
		if !slices.ContainsFunc(distinct, func(other [][]packedJump) bool { return slices.EqualFunc(other, byConfig, slices.Equal) }) {
			distinct = append(distinct, byConfig)
		}
	}
	return configs, distinct, nil
}

// solveHandicaps raises every handicap until it covers each jump of the rival with its best answer.
// By induction on the rest of the input, it then bounds the difference in cost.
func solveHandicaps(ctx context.Context, moves [][][]packedJump) ([][]packed, error) {
	size := len(moves[0])
	hopeless := pack([]int{unbounded}, bias)
	table := make([][]packed, size)
	for a := range table {
		table[a] = slices.Repeat([]packed{pack([]int{-largestHandicap}, bias)}, size)
		table[a][a] = pack(nil, bias)
	}
	answer, needed := make([]packed, size), make([]packed, size)
	for round, changed := 0, true; changed; round++ {
		changed = false
		for a, row := range table {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			copy(needed, row)
			for _, byConfig := range moves {
				for to := range answer {
					answer[to] = hopeless
				}
				for _, own := range byConfig[a] {
					if own.understated {
						continue
					}
					for to, later := range table[own.to] {
						if sum := later.plus(own.marks); sum.less(answer[to]) {
							answer[to] = sum
						}
					}
				}
				for b, theirs := range byConfig {
					for _, j := range theirs {
						if difference := answer[j.to].minus(j.marks); needed[b].less(difference) {
							needed[b] = difference
						}
					}
				}
			}
			for b := range row {
				if b == a || needed[b] == row[b] {
					continue
				}
				if raised := roundUp(needed[b], row[b], false); raised != row[b] {
					row[b], changed = roundUp(raised, row[b], round >= exactRounds), true
				}
			}
		}
	}
	return table, nil
}

// outruns reports whether a with its marks ends ahead of b with its own, whatever follows.
func (h *handicaps) outruns(a *config, aMarks weight, b *config, bMarks weight) bool {
	handicap := h.table[a.number][b.number]
	for column := range min(len(aMarks), packedColumns) {
		extra := handicap.at(column)
		if lead := bMarks[column] - aMarks[column] - extra; lead != 0 || extra == unbounded {
			return lead > 0 && extra != unbounded
		}
	}
	return false
}

// thin drops the entries that another outruns.
func (h *handicaps) thin(entries []*entry) []*entry {
	for _, e := range entries {
		e.beaten = slices.ContainsFunc(entries, func(rival *entry) bool {
			return rival != e && !rival.beaten && h.outruns(rival.config, rival.weight, e.config, e.weight)
		})
	}
	return slices.DeleteFunc(entries, func(e *entry) bool { return e.beaten })
}
