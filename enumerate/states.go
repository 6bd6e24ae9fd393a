package enumerate

import (
	"cmp"
	"math/bits"
	"slices"
)

// A state is a position in the input, with the number of epenthetic elements that are still to come.

const (
	wordBits  = 64
	chunkSize = 16
)

// chunk holds the states with one number of empties at 64 neighbouring positions.
type chunk struct {
	empties, word int32
	bits          uint64
}

func single(position, empties int) chunk {
	return chunk{int32(empties), int32(position / wordBits), 1 << (position % wordBits)}
}

// first is the lowest position in the chunk.
func (c chunk) first() int { return int(c.word)*wordBits + bits.TrailingZeros64(c.bits) }

func compareChunks(a, b chunk) int {
	if a.empties != b.empties {
		return cmp.Compare(a.empties, b.empties)
	}
	return cmp.Compare(a.word, b.word)
}

// states is a sparse set of states.
type states []chunk

// has reports whether a sorted set holds a single state.
func (s states) has(state chunk) bool {
	const scanned = 4
	for len(s) > scanned {
		if half := len(s) / 2; compareChunks(state, s[half]) < 0 {
			s = s[:half]
		} else {
			s = s[half:]
		}
	}
	for _, c := range s {
		if c.bits&state.bits != 0 && c.empties == state.empties && c.word == state.word {
			return true
		}
	}
	return false
}

// quota is the number of epenthetic elements that a tree must have.
type quota struct {
	empties int32
	orMore  bool
}

func exactly(empties int) quota { return quota{int32(empties), false} }
func atLeast(empties int) quota { return quota{int32(empties), true} }

// accumulator gathers a set of states. It is cleared in time proportional to what it holds.
type accumulator struct {
	quota quota
	width int // words for each number of empties
	words []uint64
	used  []chunk // without their bits
}

func newAccumulator(q quota, positions int) accumulator {
	width := (positions + wordBits - 1) / wordBits
	return accumulator{quota: q, width: width, words: make([]uint64, width*int(q.empties+1))}
}

func (a *accumulator) word(c chunk) *uint64 { return &a.words[int(c.empties)*a.width+int(c.word)] }

// add adds a chunk's states, each with more empties, and returns those that are new.
func (a *accumulator) add(c chunk, more int32) chunk {
	if c.empties += more; c.empties > a.quota.empties {
		if !a.quota.orMore {
			return chunk{}
		}
		c.empties = a.quota.empties
	}
	word := a.word(c)
	if *word == 0 {
		a.used = append(a.used, c)
	}
	c.bits &^= *word
	*word |= c.bits
	return c
}

// drain moves the states to the end of a set.
func (a *accumulator) drain(to states) states {
	for _, c := range a.used {
		word := a.word(c)
		c.bits, *word = *word, 0
		to = append(to, c)
	}
	a.used = a.used[:0]
	return to
}

func (a *accumulator) drainSorted(to states) states {
	if len(a.used) > 1 {
		slices.SortFunc(a.used, compareChunks)
	}
	return a.drain(to)
}

func (a *accumulator) clear() {
	for _, c := range a.used {
		*a.word(c) = 0
	}
	a.used = a.used[:0]
}
