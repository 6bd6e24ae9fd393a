package locality

import (
	"context"
	"errors"
	"slices"

	"github.com/ottesar/ottesar/grammar"
	"github.com/ottesar/ottesar/internal/flatcfg"
	"github.com/ottesar/ottesar/localcon"
)

// prober tries windows and tiers on an automaton that is known to be no sum over local trees.
type prober struct {
	Options
	ctx       context.Context
	automaton *localcon.Automaton
	graph     *graph
}

func (x prober) probe(withTiers bool) (windows, tiers trial, err error) {
	if windows, err = x.tryWindows(); err != nil || windows.found != nil || !withTiers {
		return windows, tiers, err
	}
	// A sum over single positions needs no tier.
	leastK := 2
	if _, all := windows.reach(); all == 0 || windows.isPartial {
		leastK = 1
	}
	tiers, err = x.tryTiers(leastK)
	return windows, tiers, err
}

// thinned keeps only the labels of some short candidates on which the marks are no sum over local trees.
// It returns nil if it finds none.
func (x prober) thinned() (*prober, error) {
	found, err := x.graph.combination(x.budget(x.ctx, pairSteps))
	if found == nil {
		return nil, err
	}
	v := x.graph.view.clone()
	shapeOf := func(token grammar.Token) *grammar.Shape { return v.grammar.Tokens()[token].Shape }
	rules := map[*grammar.Rule]bool{}
	for _, m := range found {
		for _, l := range m.leaves {
			if v.letters[l.letter].position {
				rules[shapeOf(grammar.Token(l.letter)).Rule] = true
			}
		}
	}
	isLeftOut := func(s flatcfg.Symbol) bool {
		return s.IsToken() && v.letters[s].position &&
			!slices.ContainsFunc(v.letters[s].members, func(token grammar.Token) bool { return rules[shapeOf(token).Rule] })
	}
	for n, bodies := range v.bodies {
		v.bodies[n] = slices.DeleteFunc(slices.Clone(bodies), func(body []flatcfg.Symbol) bool { return slices.ContainsFunc(body, isLeftOut) })
	}
	v.isThinned = true
	x.graph, err = refine(x.budget(x.ctx, trialSteps), v, v.run(x.automaton))
	if err != nil {
		return nil, err
	}
	return &x, nil
}

// trial is the outcome of trying projections.
type trial struct {
	tried []*projection
	found *projection
	k     int
	// isPartial says that some level or tier was left out.
	isPartial bool
}

func (t trial) after(earlier trial) trial {
	return trial{tried: slices.Concat(earlier.tried, t.tried), isPartial: t.isPartial || earlier.isPartial}
}

// reach is the k up to which all that was tried is refuted: over segments, and over any positions.
func (t trial) reach() (segments, all int) {
	if !slices.ContainsFunc(t.tried, func(p *projection) bool { return p.height == 1 }) {
		return 0, 0
	}
	segments, all = unbounded, unbounded
	for _, p := range t.tried {
		if p.isHopeless {
			continue
		}
		if all = min(all, p.refuted); p.height == 1 {
			segments = min(segments, p.refuted)
		}
	}
	return segments, all
}

// try takes the least k that fits some projection, and the first such. All of them draw on total, if it is not nil.
func (x prober) try(t *trial, projections []*projection, leastK int, total *budget) error {
	t.tried = append(t.tried, projections...)
	for k := leastK; k <= x.Window && slices.ContainsFunc(projections, (*projection).isOpen); k++ {
		for _, p := range projections {
			if !p.isOpen() {
				continue
			}
			b := x.budget(x.ctx, trialSteps)
			if total != nil {
				b.left = min(b.left, total.left)
			}
			fits, err := p.fits(b, k)
			if total != nil {
				total.left -= b.used
			}
			if fits {
				t.found, t.k = p, k
			}
			if fits || err != nil {
				return err
			}
		}
	}
	return nil
}

// levels builds the levels of segments, or those above them. It notes in t any that are beyond the budget.
func (x prober) levels(t *trial, areSegments, shifts bool) ([]*level, error) {
	var levels []*level
	add := func(g *graph, height int, withStrays bool) error {
		l, err := newLevel(x.budget(x.ctx, sampleSteps), g, x.automaton, height, withStrays)
		if err == nil {
			levels = append(levels, l)
		}
		return err
	}
	var err error
	if g := x.graph.view.grammar; areSegments {
		if err = add(x.graph, 1, false); err == nil && g.Underparsing == grammar.Stray {
			err = add(x.graph, 1, true)
		}
	} else {
		height := heights(g.Space())
		height[grammar.Root] = 0
		sorter, b := newSorter(x.graph, x.graph.view.run(x.automaton), shifts), x.budget(x.ctx, levelSteps)
		for h := 2; h <= slices.Max(height) && err == nil; h++ {
			var refined *graph
			if refined, err = sorter.upTo(b, h, x.automaton); err == nil {
				err = errors.Join(b.spend(sampleSteps/2), add(refined, h, false))
			}
		}
	}
	t.isPartial = t.isPartial || err != nil
	if x.ctx.Err() != nil {
		return nil, x.ctx.Err()
	}
	return levels, unlessSpent(err)
}

// tryWindows prefers segments, and among larger positions the least k.
func (x prober) tryWindows() (t trial, err error) {
	for _, areSegments := range []bool{true, false} {
		levels, err := x.levels(&t, areSegments, true)
		if err != nil {
			return t, err
		}
		var whole []*projection
		for _, l := range levels {
			whole = append(whole, l.project(l.positions))
		}
		if err := x.try(&t, whole, 1, nil); t.found != nil || err != nil {
			return t, err
		}
	}
	return t, nil
}

func (x prober) tryTiers(leastK int) (t trial, err error) {
	for _, areSegments := range []bool{true, false} {
		total := x.budget(x.ctx, tierSteps/2)
		levels, err := x.levels(&t, areSegments, false)
		if err != nil {
			return t, err
		}
		var all []*projection
		for _, l := range levels {
			tiers, complete, err := l.tiers(total)
			if unlessSpent(err) != nil {
				return t, err
			}
			all, t.isPartial = append(all, tiers...), t.isPartial || !complete
		}
		for _, p := range all {
			p.refuted = leastK - 1
		}
		if err := x.try(&t, all, leastK, total); t.found != nil || err != nil {
			return t, err
		}
	}
	return t, nil
}
