package chart

import (
	"iter"
	"slices"

	"github.com/ottesar/ottesar/grammar"
	"github.com/ottesar/ottesar/harmony"
)

// Forest is the best candidates of one input, packed. It is not safe for concurrent use.
type Forest struct {
	machine *machine
	rows    []Row
	path    []*step // if the parse was linear
	counter pathCounter
	deduced int // entries that the path does not show
}

// Rows returns a row for each best vector, in the order of the vectors. There is none if the input has no candidate.
func (f *Forest) Rows() []Row { return f.rows }

// Cells returns how many entries the chart's cells held.
func (f *Forest) Cells() int {
	cells := f.deduced
	for _, s := range f.path {
		cells += len(s.best)
	}
	return cells
}

// Row is the candidates that share one best vector.
type Row struct {
	forest *Forest
	root   *entry // or nil, and the row is at this place in the last column:
	place  int32
}

// firstJumps goes through the jumps of the row's first candidate, from the end.
func (r Row) firstJumps(yield func(*jump) bool) {
	at := r.place
	for _, s := range slices.Backward(r.forest.path) {
		l := &s.best[at]
		if at = l.from; !yield(l.jump) {
			return
		}
	}
}

// Marks returns the row's vector.
func (r Row) Marks() harmony.Vector {
	a := r.forest.machine.algebra
	if r.root != nil {
		return slices.Clone(a.marks(r.root.weight))
	}
	sum := a.zero()
	for j := range r.firstJumps {
		// The sum grows leftward, so it is the jump that counts and the sum that charges.
		for _, c := range a.counters {
			sum[c.column] += j.weight[c.count] * sum[c.charge]
		}
		for i, n := range j.weight {
			sum[i] += n
		}
	}
	if r.forest.machine.plan.late == nil {
		return a.marks(sum)
	}
	jumps := slices.AppendSeq(make([]*jump, 0, len(r.forest.path)), r.firstJumps)
	slices.Reverse(jumps)
	return append(a.marks(sum), r.forest.machine.lateMarks(jumps)...)
}

// Count returns the number of candidates in the row.
func (r Row) Count() Count {
	if r.root != nil {
		return forestCounter{}.count(r.root)
	}
	return r.forest.counter.count(r.forest.machine, r.forest.path, r.place)
}

// AppendSurface appends the surface form of the first of Trees, without building the tree.
func (r Row) AppendSurface(text []byte) []byte {
	start := len(text)
	if r.root != nil {
		text = append(text, newStretch(r.root, nil).spelled...)
	} else {
		for j := range r.firstJumps {
			text = appendReversed(text, r.forest.machine.waysOf(j).spelled)
		}
		slices.Reverse(text[start:])
	}
	return r.forest.dropLastSeparator(text, start)
}

// Surfaces lists the surface form of each of Trees. Each is valid until the next.
func (r Row) Surfaces() iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		var text []byte
		for d := range r.derivations {
			text = text[:0]
			for _, s := range slices.Backward(d) {
				text = append(text, s.spelled...)
			}
			if !yield(r.forest.dropLastSeparator(text, 0)) {
				return
			}
		}
	}
}

// Trees lists the row's candidates, each once, for ever if they are infinitely many.
// The order depends on the analysis and the input alone.
func (r Row) Trees() iter.Seq[grammar.Tree] {
	return func(yield func(grammar.Tree) bool) {
		for d := range r.derivations {
			if !yield(r.forest.machine.build(d)) {
				return
			}
		}
	}
}
