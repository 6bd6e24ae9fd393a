package chart

import (
	"math/bits"
	"slices"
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

// pathCounter counts derivations in a linear parse. Its counts are all zero between uses.
type pathCounter struct {
	counts, earlier   []Count
	live, earlierLive []int32
}

// count goes back from one entry of the last column, only through the entries that lead to it.
func (c *pathCounter) count(m *machine, path []*step, place int32) Count {
	c.pass(place, 1)
	for _, s := range slices.Backward(path) {
		c.live, c.earlierLive, c.counts, c.earlier = c.earlierLive, c.live[:0], c.earlier, c.counts
		for _, at := range c.live {
			c.pass(s.best[at].from, c.counts[at].times(m.waysOf(s.best[at].jump).count))
			for _, tie := range s.tiesOf(at) {
				c.pass(tie.from, c.counts[at].times(m.waysOf(tie.jump).count))
			}
			c.counts[at] = 0
		}
	}
	total := c.earlier[0]
	c.earlier[0], c.earlierLive = 0, c.earlierLive[:0]
	return total
}

func (c *pathCounter) pass(place int32, count Count) {
	for len(c.earlier) <= int(place) {
		c.earlier = append(c.earlier, 0)
	}
	if c.earlier[place] == 0 {
		c.earlierLive = append(c.earlierLive, place)
	}
	c.earlier[place] = c.earlier[place].Plus(count)
}
