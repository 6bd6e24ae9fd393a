package enumerate

import "github.com/ottesar/ottesar/grammar"

// landing is a parsed segment of a tree that still lacks its stray segments.
type landing struct {
	stream int
	tokens int // how many lie before the place for strays, just after the segment
}

// frame is a node under construction. Frames never change, so that a choice can return to one.
type frame struct {
	way      *way
	daughter int // the next to build
	mother   int // an index of walker.frames, or none
}

// cursor is how far a tree has been built.
type cursor struct {
	position, empties int
	mother            int
}

// choice is a node that can also be built in a later way.
type choice struct {
	cursor
	ways                     []way // the first of them is feasible
	tokens, frames, landings int
}

// walker lists the trees for one underparsing and one number of empties, depth first.
type walker struct {
	*planner
	emit func([]grammar.Token, []landing) error

	tokens   []grammar.Token
	landings []landing
	frames   []frame
	choices  []choice
}

func newWalker(t *table, emit func([]grammar.Token, []landing) error) *walker {
	return &walker{planner: newPlanner(t), emit: emit}
}

func (w *walker) walk() error {
	w.forget()
	root, err := w.plan(grammar.Root, w.final())
	if err != nil {
		return err
	}
	w.choices = append(w.choices[:0], choice{cursor: cursor{w.table.input.start(), int(w.table.quota.empties), none}, ways: root.ways})
	for len(w.choices) > 0 {
		c := &w.choices[len(w.choices)-1]
		w.choices = w.choices[:len(w.choices)-1]
		w.tokens, w.frames, w.landings = w.tokens[:c.tokens], w.frames[:c.frames], w.landings[:c.landings]
		if err := w.complete(c.cursor, c.ways); err != nil {
			return err
		}
		if err := w.emit(w.tokens, w.landings); err != nil {
			return err
		}
	}
	return nil
}

// choose takes the first feasible way, of which there is always one, and notes the second.
func (w *walker) choose(at *cursor, ways []way) *way {
	chosen := &ways[0]
	if len(ways) > 1 {
		chosen = nil
		here := single(at.position, 0)
		for i := range ways {
			if here.empties = int32(at.empties - ways[i].empties); !ways[i].starts.has(here) {
				continue
			}
			if chosen != nil {
				w.choices = append(w.choices, choice{*at, ways[i:], len(w.tokens), len(w.frames), len(w.landings)})
				break
			}
			chosen = &ways[i]
		}
	}
	at.empties -= chosen.empties
	return chosen
}

// frameCost covers a frame with its tokens and its choice.
const frameCost = 200

// complete finishes the tree, starting with a node that has these ways.
func (w *walker) complete(at cursor, ways []way) (err error) {
	input, budget := w.table.input, w.table.budget
	node, daughter := w.choose(&at, ways), 0
	for {
		if run := node.runs[daughter]; len(run) == 1 {
			w.tokens = append(w.tokens, run[0]) // the usual case, without the cost of a copy
		} else {
			w.tokens = append(w.tokens, run...)
		}
		if daughter < len(node.steps) {
			next := &node.steps[daughter]
			found := next.plan
			if found == nil {
				if found, err = w.plan(node.daughters[daughter], next.goal); err != nil {
					return err
				}
				next.plan = found
			}
			budget.spend(frameCost)
			if err := budget.check(); err != nil {
				return err
			}
			w.frames = append(w.frames, frame{node, daughter + 1, at.mother})
			at.mother = len(w.frames) - 1
			node, daughter = w.choose(&at, found.ways), 0
			continue
		}
		if node.consumes {
			at.position = input.after(at.position, node.shape.Stream)
			w.landings = append(w.landings, landing{node.shape.Stream, len(w.tokens)})
		}
		if at.mother == none {
			return nil
		}
		above := &w.frames[at.mother]
		node, daughter, at.mother = above.way, above.daughter, above.mother
	}
}
