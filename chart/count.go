package chart

import (
	"math/bits"
	"strconv"
)

// Count is a number of candidates.
type Count uint64

// The counts that are not exact numbers.
const (
	// Many is any finite number beyond 2^53, the largest that JSON keeps exact.
	Many     Count = 1<<53 + 1
	Infinite       = Many + 1
)

func (c Count) String() string {
	switch c {
	case Many:
		return "many"
	case Infinite:
		return "infinite"
	}
	return strconv.FormatUint(uint64(c), 10)
}

// MarshalJSON writes a number, "many" or "infinite".
func (c Count) MarshalJSON() ([]byte, error) {
	if c >= Many {
		return strconv.AppendQuote(nil, c.String()), nil
	}
	return []byte(c.String()), nil
}

// Plus adds counts.
func (c Count) Plus(other Count) Count {
	if c == Infinite || other == Infinite {
		return Infinite
	}
	return min(c+other, Many)
}

// times multiplies counts, neither of which is zero.
func (c Count) times(other Count) Count {
	if c == Infinite || other == Infinite {
		return Infinite
	}
	if high, low := bits.Mul64(uint64(c), uint64(other)); high == 0 {
		return min(Count(low), Many)
	}
	return Many
}

// forestCounter counts the derivations of entries. An entry stands at Infinite while it is being counted,
// since meeting it again then means a cycle.
type forestCounter map[*entry]Count

func (counts forestCounter) count(root *entry) Count {
	type visit struct {
		entry *entry
		edge  *edge
		sum   Count
	}
	var stack []visit
	// countOf starts a visit if the entry is new, and then returns zero.
	countOf := func(e *entry) Count {
		if e == nil {
			return 1
		}
		known := counts[e]
		if known == 0 {
			counts[e], stack = Infinite, append(stack, visit{entry: e, edge: &e.first})
		}
		return known
	}
	for countOf(root); len(stack) > 0; {
		top := len(stack) - 1
		v := stack[top]
		if v.edge == nil {
			counts[v.entry], stack = v.sum, stack[:top]
		} else if before := countOf(v.edge.before); before > 0 {
			if callee := countOf(v.edge.callee); callee > 0 {
				stack[top] = visit{v.entry, v.edge.tie, v.sum.Plus(before.times(callee))}
			}
		}
	}
	return counts[root]
}

// countPath counts the derivations of one entry of the last column, going back only through entries that lead to it.
func countPath(path []*step, place int32) Count {
	live, counts := []int32{place}, make([]Count, place+1)
	counts[place] = 1
	var earlierLive []int32
	var earlier []Count
	pass := func(l link, count Count) {
		for len(earlier) <= int(l.from) {
			earlier = append(earlier, 0)
		}
		if earlier[l.from] == 0 {
			earlierLive = append(earlierLive, l.from)
		}
		earlier[l.from] = earlier[l.from].Plus(count.times(l.jump.count))
	}
	for i := len(path) - 1; i >= 0; i-- {
		for _, at := range live {
			pass(path[i].best[at], counts[at])
			for _, tie := range path[i].tiesOf(at) {
				pass(tie, counts[at])
			}
			counts[at] = 0
		}
		live, earlierLive, counts, earlier = earlierLive, live[:0], earlier, counts
	}
	return counts[0]
}
