package locality

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/ottesar/ottesar/grammar"
	"github.com/ottesar/ottesar/internal/constraint"
	"github.com/ottesar/ottesar/internal/limit"
	"github.com/ottesar/ottesar/localcon"
)

// ClassifyAll classifies constraints side by side.
func ClassifyAll(ctx context.Context, library *constraint.Library, constraints []*constraint.Constraint, options Options) ([]*Report, error) {
	reports, failures := make([]*Report, len(constraints)), make([]error, len(constraints))
	var workers errgroup.Group
	workers.SetLimit(runtime.GOMAXPROCS(0))
	for i, c := range constraints {
		workers.Go(func() error {
			reports[i], failures[i] = Classify(ctx, library, c, options)
			return nil
		})
	}
	_ = workers.Wait() // the failure to report is the first in order, not in time
	for _, err := range failures {
		if err != nil {
			return nil, err
		}
	}
	return reports, nil
}

// Classify finds the narrowest class that it can prove for one of the library's constraints.
func Classify(ctx context.Context, library *constraint.Library, c *constraint.Constraint, options Options) (*Report, error) {
	options.Window = limit.Or(options.Window, DefaultWindow)
	x := &classifier{Options: options, ctx: ctx, library: library, constraint: c, report: &Report{Constraint: c.Name}}
	automaton, err := c.Automaton(ctx)
	if opaque := (*localcon.Opaque)(nil); errors.As(err, &opaque) {
		err = x.describeOpaque(opaque)
	} else if err == nil {
		x.report.AutomatonStates = len(automaton.Arcs)
		err = x.classify(automaton)
	}
	if err == nil {
		err = ctx.Err()
	}
	if err != nil {
		return nil, asLimit(err, c.Name, library.Limits)
	}
	return x.report, nil
}

type classifier struct {
	Options
	ctx        context.Context
	library    *constraint.Library
	constraint *constraint.Constraint
	report     *Report

	automaton *localcon.Automaton
	// graph has local trees for its features.
	graph *graph
}

func (x *classifier) claim(about Class, proved bool, format string, args ...any) {
	x.report.Claims = append(x.report.Claims, Claim{string(about), fmt.Sprintf(format, args...), proved})
}

// aboutGrowth stands for a class in a claim.
const aboutGrowth = "growth"

func (x *classifier) classify(a *localcon.Automaton) (err error) {
	b := essentialBudget(x.ctx, x.library.Limits)
	v := newView(x.library.Grammar).merged(classesIn(a))
	step := v.run(a)
	x.automaton = a
	if x.graph, err = refine(b, v, withFeatures(step, v.localTrees)); err != nil {
		return err
	}
	x.report.States = x.graph.statesBetween()
	if a.Counts() {
		return x.classifyCounter(b)
	}
	if err = x.narrow(b); err != nil || x.graph.root == none {
		x.report.Growth, x.report.Bound = Bounded, new(int64)
		return err
	}
	most, err := x.graph.most(b, func(l leaf) int64 { return l.weights[0].marks })
	if err != nil {
		return err
	}
	if bound := most[x.graph.root]; bound != unbounded {
		x.report.Growth, x.report.Bound = Bounded, &bound
		x.claim(aboutGrowth, true, "the most marks that a candidate has is %d", bound)
	} else {
		x.report.Growth = Linear
		x.claim(aboutGrowth, true, "the marks have no bound, and grow linearly")
	}
	return nil
}

func (x *classifier) classifyCounter(b *budget) error {
	isQuadratic, err := x.graph.isQuadratic(b)
	if err != nil {
		return err
	}
	if !isQuadratic {
		plain, err := withoutCounter(x.budget(x.ctx, tierSteps), x.graph.view, x.automaton, x.library.Limits.States)
		if err == nil {
			return x.classify(plain)
		}
		if unlessSpent(err) != nil {
			return err
		}
		x.report.Class, x.report.Growth, x.report.States = FiniteState, Linear, 0
		x.claim(FiniteState, true, "a bounded count serves for the counter, but its states are too many to build")
		x.claim(Tier, false, "no narrower class was tried")
		return x.boundWithCounter(b)
	}
	x.report.Class, x.report.Growth = Alignment, Faster
	x.claim(Alignment, true, "an automaton with one counter gives the marks")
	x.claim(FiniteState, true, "no finite-state or narrower constraint does, since its marks grow at most linearly")
	x.claim(aboutGrowth, true, "the marks grow quadratically")
	// Any finite set of candidates fits some automaton, so the pair can only show something less.
	x.report.Witness, err = x.witness(x.ctx, x.constraint, x.graph, true, Witness{RulesOut: Rule})
	return err
}

// boundWithCounter tells bounded from linear marks, where they are not quadratic, if the counter makes that plain.
func (x *classifier) boundWithCounter(b *budget) error {
	most, err := x.graph.most(b, func(l leaf) int64 { return l.weights[0].marks + l.weights[0].count + l.weights[0].charge })
	if err != nil {
		return err
	}
	if most[x.graph.root] == unbounded {
		x.claim(aboutGrowth, true, "the marks grow at most linearly")
	} else {
		x.report.Growth = Bounded
		x.claim(aboutGrowth, true, "the marks have a bound, which was not computed")
	}
	return nil
}

// narrow finds the class of an automaton without a counter.
func (x *classifier) narrow(b *budget) error {
	r := x.report
	isRule, err := x.graph.isSum(b)
	if err != nil {
		return err
	}
	if isRule {
		r.Class, r.States = Rule, 1
		x.claim(Rule, true, "the marks are a sum over local trees")
		return nil
	}
	defer func() { x.claim(Rule, true, "the marks are no sum over local trees") }()

	windows, err := x.tryWindows()
	if err != nil {
		return err
	}
	if windows.found != nil {
		x.accept(Window, windows)
		r.Witness, err = x.witness(x.ctx, x.constraint, x.graph, false, Witness{RulesOut: Rule})
		return err
	}
	tiers, err := x.tryTiers()
	if err != nil {
		return err
	}
	if tiers.found != nil {
		x.accept(Tier, tiers)
		x.deny(Window, windows)
		return x.refute(Window, windows, tiers.found.names)
	}
	r.Class = FiniteState
	x.claim(FiniteState, true, "an automaton gives the marks")
	x.deny(Tier, tiers.after(windows))
	x.deny(Window, windows)
	if slices.ContainsFunc(tiers.tried, func(p *projection) bool { return p.height == 1 && p.refuted > 0 }) {
		return x.refute(Tier, tiers, nil)
	}
	return x.refute(Tier, windows, nil)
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

// try takes the least k that fits some projection, and the first such. All of them draw on total, if it is not nil.
func (x *classifier) try(t *trial, projections []*projection, leastK int, total *budget) error {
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
func (x *classifier) levels(t *trial, areSegments, shifts bool) ([]*level, error) {
	var levels []*level
	add := func(v *view, height int, withStrays bool) error {
		l, err := newLevel(x.budget(x.ctx, 2*trialSteps), v, x.automaton, height, withStrays)
		if err == nil {
			levels = append(levels, l)
		}
		return err
	}
	var err error
	if g := x.library.Grammar; areSegments {
		if err = add(x.graph.view, 1, false); err == nil && g.Underparsing == grammar.Stray {
			err = add(x.graph.view, 1, true)
		}
	} else {
		height := heights(g.Space())
		height[grammar.Root] = 0
		sorter, b := newSorter(x.graph, x.graph.view.run(x.automaton), shifts), x.budget(x.ctx, levelSteps)
		for h := 2; h <= slices.Max(height) && err == nil; h++ {
			var v *view
			if v, err = sorter.upTo(b, h); err == nil {
				err = errors.Join(b.spend(len(v.letters)), add(v, h, false))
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
func (x *classifier) tryWindows() (t trial, err error) {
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

// tryTiers begins at k = 2, since a sum over single positions needs no tier.
func (x *classifier) tryTiers() (t trial, err error) {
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
			p.refuted = 1
		}
		if err := x.try(&t, all, 2, total); t.found != nil || err != nil {
			return t, err
		}
	}
	return t, nil
}

func (x *classifier) accept(class Class, t trial) {
	x.report.Class, x.report.Scope = class, t.found.scope(t.k)
	text := "the marks are a sum over " + x.report.Scope.String()
	if t.k > 1 {
		text += ", and over no shorter ones"
	}
	x.claim(class, true, "%s", text)
}

// deny says how far a class is known not to fit.
func (x *classifier) deny(class Class, t trial) {
	all, segments := unbounded, unbounded
	for _, p := range t.tried {
		if p.isHopeless {
			continue
		}
		if all = min(all, p.refuted); p.height == 1 {
			segments = min(segments, p.refuted)
		}
	}
	upTo := func(k int) string {
		if k == unbounded {
			return "for any k"
		}
		return fmt.Sprintf("up to k = %d", k)
	}
	text := fmt.Sprintf("no %s fits, %s", class, upTo(all))
	if segments > all {
		text = fmt.Sprintf("no %s fits, %s over segments and %s over larger positions", class, upTo(segments), upTo(all))
	}
	if t.isPartial {
		text += "; some ways to choose the positions were beyond the budget"
	}
	x.claim(class, all == unbounded && !t.isPartial, "%s", text)
}

// refute finds the witness against one of the projections: the first with these positions, or else that had a chance.
func (x *classifier) refute(class Class, t trial, positions []string) error {
	if len(t.tried) == 0 {
		return nil
	}
	at := slices.IndexFunc(t.tried, func(p *projection) bool { return slices.Equal(p.names, positions) })
	if at < 0 {
		at = max(slices.IndexFunc(t.tried, func(p *projection) bool { return !p.isHopeless }), 0)
	}
	p := t.tried[at]
	k := p.refuted
	if p.isHopeless {
		k = min(x.Window, DefaultWindow)
	}
	for ; k > 0; k-- {
		g, err := p.refine(x.budget(x.ctx, trialSteps), k)
		var w *Witness
		if err == nil {
			w, err = x.witness(x.ctx, x.constraint, g, false, Witness{RulesOut: class, Scope: p.scope(k)})
		}
		if x.report.Witness = w; w != nil || unlessSpent(err) != nil {
			return err
		}
	}
	return nil
}
