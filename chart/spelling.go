package chart

import (
	"math/bits"
	"slices"
)

// spelling is what one step adds to the surface form of the candidates through some entries of its column.
type spelling struct {
	// live is those entries, and earlier the ones that they come from, as bits.
	live, earlier uint64
	text          string
	alike         bool // all the candidates add the same
}

// mostSpellings bounds what a cached step remembers.
const mostSpellings = 4

// appendCommonSurface appends the surface form of the first row, if step by step all its candidates are spelled alike.
func (f *Forest) appendCommonSurface(text []byte) ([]byte, bool) {
	start, live := len(text), uint64(1)
	for _, s := range slices.Backward(f.path) {
		known := slices.IndexFunc(s.spellings, func(each spelling) bool { return each.live == live })
		var found spelling
		if known >= 0 {
			found = s.spellings[known]
		} else if found = f.machine.spell(s, live); s.to != nil && len(s.spellings) < mostSpellings {
			s.spellings = append(s.spellings, found)
			f.machine.cacheBytes += 48
		}
		if !found.alike {
			return text[:start], false
		}
		text, live = appendReversed(text, found.text), found.earlier
	}
	slices.Reverse(text[start:])
	return f.dropLastSeparator(text, start), true
}

func (m *machine) spell(s *step, live uint64) spelling {
	found := spelling{live: live, alike: true, text: m.waysOf(s.best[bits.TrailingZeros64(live)].jump).spelled}
	note := func(l link) {
		ways := m.waysOf(l.jump)
		found.earlier |= 1 << l.from
		found.alike = found.alike && l.from < 64 && ways.spelledAlike && ways.spelled == found.text
	}
	for rest := live; rest != 0; rest &= rest - 1 {
		place := int32(bits.TrailingZeros64(rest))
		note(s.best[place])
		for _, tie := range s.tiesOf(place) {
			note(tie)
		}
	}
	return found
}

// appendReversed serves a form that is found from its end, and turned round when it is whole.
func appendReversed(text []byte, more string) []byte {
	for i := len(more) - 1; i >= 0; i-- {
		text = append(text, more[i])
	}
	return text
}

func (f *Forest) dropLastSeparator(text []byte, start int) []byte {
	return text[:max(start, len(text)-len(f.machine.grammar.Separator()))]
}
