package chart

import (
	"context"
	"slices"

	"github.com/ottesar/ottesar/grammar"
)

// A bound on epenthesis gives each cell an entry for every amount used. A generous bound seldom binds, so the chart
// first tries without it: if all the winners then stay within the bound, they are the winners under it too.

// generousBound is the least bound for which that is worth a try.
const generousBound = 8

// parseLoosely returns the forest without the bound, or nil if the bound may make a difference.
func (p *Parser) parseLoosely(ctx context.Context, in grammar.Input) *Forest {
	if p.loose == nil {
		p.loose = p.plan.loose.NewParser()
	}
	forest, err := p.loose.Parse(ctx, in)
	if err != nil || forest.mostEmpties() > min(p.plan.costs.maxUsed, noBound-1) {
		return nil
	}
	return forest
}

// mostEmpties returns the most epenthetic elements in any candidate of a linear parse, or noBound.
func (f *Forest) mostEmpties() int {
	later := map[int32]int{}
	for _, row := range f.rows {
		later[row.place] = 0
	}
	earlier := map[int32]int{}
	pass := func(l link, empties int) {
		earlier[l.from] = max(earlier[l.from], min(empties+f.machine.waysOf(l.jump).mostEmpties, noBound))
	}
	for _, s := range slices.Backward(f.path) {
		for place, empties := range later {
			pass(s.best[place], empties)
			for _, tie := range s.tiesOf(place) {
				pass(tie, empties)
			}
		}
		clear(later)
		later, earlier = earlier, later
	}
	return later[0]
}
