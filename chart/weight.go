package chart

import (
	"slices"

	"github.com/ottesar/ottesar/harmony"
)

// weight is the cost of part of a candidate: the marks of each column, and then its resources. A resource is a number
// of which more can only hurt later: the epenthesis used, and each counter's count and charge. Nil is zero.
type weight []int

// counter places one counting constraint in a weight.
type counter struct{ column, count, charge int }

// algebra multiplies and compares weights.
type algebra struct {
	columns, width int
	order          harmony.Order
	total          bool
	pareto         bool
	runnersUp      int
	used           int // where the epenthesis used is, or -1 if it is unbounded
	maxUsed        int
	counters       []counter
}

func newAlgebra(columns int, factors []*factor, options Options) *algebra {
	a := &algebra{
		columns: columns, width: columns, order: options.Order, total: len(options.Order) == columns,
		pareto: options.Pareto, runnersUp: options.RunnersUp, used: -1, maxUsed: options.MaxEpenthesis,
	}
	if options.MaxEpenthesis >= 0 {
		a.used = a.width
		a.width++
	}
	for _, f := range factors {
		if f.Counts() {
			f.counter = &counter{f.column, a.width, a.width + 1}
			a.counters = append(a.counters, *f.counter)
			a.width += 2
		}
	}
	return a
}

func (a *algebra) hasResources() bool { return a.width > a.columns }

func (a *algebra) zero() weight { return make(weight, a.width) }

// extend makes w the weight of what it stood for, followed by next. What was counted first is charged for later.
func (a *algebra) extend(w, next weight) {
	if next == nil {
		return
	}
	for _, c := range a.counters {
		w[c.column] += w[c.count] * next[c.charge]
	}
	for i, n := range next {
		w[i] += n
	}
}

// times is extend for weights that are shared.
func (a *algebra) times(first, second weight) weight {
	switch {
	case first == nil:
		return second
	case second == nil:
		return first
	}
	product := slices.Clone(first)
	a.extend(product, second)
	return product
}

func (a *algebra) allowed(w weight) bool { return a.used < 0 || w[a.used] <= a.maxUsed }

// anchor marks w as starting where the candidate does. Nothing comes before it, so its charges are moot.
func (a *algebra) anchor(w weight) {
	for _, c := range a.counters {
		w[c.charge] = 0
	}
}

// finish marks w as a whole candidate's.
func (a *algebra) finish(w weight) { clear(w[a.columns:]) }

func (a *algebra) marks(w weight) harmony.Vector { return harmony.Vector(w[:a.columns:a.columns]) }

// frugal reports whether x uses no more of any resource than y.
func (a *algebra) frugal(x, y weight) bool {
	for i := a.columns; i < a.width; i++ {
		if x[i] > y[i] {
			return false
		}
	}
	return true
}

type verdict uint8

const (
	incomparable verdict = iota
	same
	firstWins
	secondWins
)

// judge compares two weights in one configuration. A winner stays ahead whatever comes before and after.
func (a *algebra) judge(x, y weight) verdict {
	y = y[:len(x)]
	for i := range x {
		switch {
		case x[i] == y[i]:
			continue
		case i >= a.columns:
			return incomparable
		case x[i] < y[i] && a.beats(x, y):
			return firstWins
		case x[i] > y[i] && a.beats(y, x):
			return secondWins
		}
		return incomparable
	}
	return same
}

// beats finishes a comparison in which x is known to be better in the first column that differs.
func (a *algebra) beats(x, y weight) bool {
	return a.frugal(x, y) && (a.total || a.order.Beats(a.marks(x), a.marks(y)))
}
