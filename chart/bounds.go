package chart

import "slices"

// bounds lets a search skip most of a large group. Level 0 has the least of each number over every fanOut entries,
// level 1 over every fanOut of those, and so on. Entries come in order, so neighbours are alike and bounds are tight.
type bounds [][]weight

const (
	fanOutBits = 3
	fanOut     = 1 << fanOutBits
)

func (group *cell) admit(e *entry) {
	group.entries = append(group.entries, e)
	index := len(group.entries) - 1
	for level := range group.bounds {
		group.bounds.include(level, index, e.weight)
	}
	if level := len(group.bounds); index == fanOut<<(level*fanOutBits) {
		group.bounds = append(group.bounds, nil)
		for i, each := range group.entries {
			group.bounds.include(level, i, each.weight)
		}
	}
}

func (b bounds) include(level, index int, w weight) {
	block := index >> ((level + 1) * fanOutBits)
	if block == len(b[level]) {
		b[level] = append(b[level], slices.Clone(w))
	}
	for i, n := range w {
		b[level][block][i] = min(b[level][block][i], n)
	}
}

// defeats counts the entries that outrun e, until they are enough to rule it out. It looks under the fanOut blocks
// from first on at the level below the given one, where the level below 0 is the entries themselves.
func (t *table) defeats(group *cell, e *entry, level, first int) int {
	defeats := 0
	if level == 0 {
		for _, rival := range group.entries[first:min(first+fanOut, len(group.entries))] {
			if t.outruns(rival, e) {
				if defeats++; defeats > t.algebra.runnersUp {
					break
				}
			}
		}
		return defeats
	}
	blocks := group.bounds[level-1]
	for block := min(first+fanOut, len(blocks)) - 1; block >= first && defeats <= t.algebra.runnersUp; block-- {
		if t.algebra.judge(blocks[block], e.weight) == firstWins {
			defeats += t.defeats(group, e, level-1, block*fanOut)
		}
	}
	return defeats
}
