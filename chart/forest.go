package chart

import (
	"iter"
	"slices"

	"github.com/ottesar/ottesar/grammar"
	"github.com/ottesar/ottesar/harmony"
)

// Forest is the best candidates of one input, packed.
type Forest struct {
	machine *machine
	rows    []Row
	path    []*step // if the parse was linear
	deduced int     // entries that the path does not show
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
	return a.marks(sum)
}

// Count returns the number of candidates in the row.
func (r Row) Count() Count {
	if r.root != nil {
		return forestCounter{}.count(r.root)
	}
	return countPath(r.forest.path, r.place)
}

// AppendSurface appends the surface form of the first of Trees, without building the tree.
func (r Row) AppendSurface(text []byte) []byte {
	start := len(text)
	if r.root != nil {
		text = spell(text, walk(nil, r.root, nil))
	} else {
		for j := range r.firstJumps {
			for i := len(j.spelled) - 1; i >= 0; i-- {
				text = append(text, j.spelled[i])
			}
		}
		slices.Reverse(text[start:])
	}
	return r.dropLastSeparator(text, start)
}

func (r Row) dropLastSeparator(text []byte, start int) []byte {
	return text[:max(start, len(text)-len(r.forest.machine.grammar.Separator()))]
}

// Surfaces lists the surface form of each of Trees. Each is valid until the next.
func (r Row) Surfaces() iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		var text []byte
		for arcs := range r.derivations {
			if text = spell(text[:0], arcs); !yield(r.dropLastSeparator(text, 0)) {
				return
			}
		}
	}
}

// Trees lists the row's candidates, each once, for ever if they are infinitely many.
// The order depends on the analysis and the input alone.
func (r Row) Trees() iter.Seq[grammar.Tree] {
	return func(yield func(grammar.Tree) bool) {
		for arcs := range r.derivations {
			if !yield(r.forest.machine.build(arcs)) {
				return
			}
		}
	}
}

// derivations lists the arcs of each candidate, last arc first.
func (r Row) derivations(yield func([]*arc) bool) {
	var arcs []*arc
	for choices, more := new(odometer), true; more; more = choices.advance() {
		arcs = arcs[:0]
		if r.root != nil {
			arcs = walk(arcs, r.root, choices)
		}
		at := r.place
		for _, s := range slices.Backward(r.forest.path) {
			l, ties := s.best[at], s.tiesOf(at)
			if pick := choices.pick(1 + len(ties)); pick > 0 {
				l = ties[pick-1]
			}
			arcs, at = walk(arcs, l.jump.entry, choices), l.from
		}
		if !yield(arcs) {
			return
		}
	}
}

// walk appends the arcs of one derivation of an entry, last arc first.
func walk(arcs []*arc, e *entry, choices *odometer) []*arc {
	var earlier []*entry
	for e != nil {
		chosen := &e.first
		if chosen.tie != nil && choices != nil {
			edges := 0
			for each := chosen; each != nil; each = each.tie {
				edges++
			}
			for range choices.pick(edges) {
				chosen = chosen.tie
			}
		}
		if chosen.arc.event.kind != noEvent || chosen.arc.spelled != "" {
			arcs = append(arcs, chosen.arc)
		}
		switch last := len(earlier) - 1; {
		case chosen.callee != nil:
			e, earlier = chosen.callee, append(earlier, chosen.before)
		case chosen.before == nil && last >= 0:
			e, earlier = earlier[last], earlier[:last]
		default:
			e = chosen.before
		}
	}
	return arcs
}

func spell(text []byte, arcs []*arc) []byte {
	for _, a := range slices.Backward(arcs) {
		text = append(text, a.spelled...)
	}
	return text
}

// odometer names a derivation by its choices. After the last one set, every choice is the first, so a walk always ends.
type odometer struct {
	dials []dial
	at    int
}

type dial struct{ value, size int32 }

func (o *odometer) pick(size int) int {
	if size == 1 {
		return 0
	}
	if o.at == len(o.dials) {
		o.dials = append(o.dials, dial{size: int32(size)})
	}
	o.at++
	return int(o.dials[o.at-1].value)
}

// advance moves to the next derivation, and reports whether there is one.
func (o *odometer) advance() bool {
	o.at = 0
	for last := len(o.dials) - 1; last >= 0; last-- {
		if o.dials[last].value++; o.dials[last].value < o.dials[last].size {
			o.dials = o.dials[:last+1]
			return true
		}
	}
	return false
}
