package constraint

import (
	"context"
	"errors"
	"sync"

	"github.com/ottesar/ottesar/enumerate"
	"github.com/ottesar/ottesar/grammar"
	"github.com/ottesar/ottesar/internal/conscript"
	"github.com/ottesar/ottesar/internal/limit"
	"github.com/ottesar/ottesar/internal/notation"
	"github.com/ottesar/ottesar/localcon"
)

// Constraint is a sed script or a declaration in the notation. It is safe for concurrent use.
type Constraint struct {
	Name string
	// Exactly one of Script and Notation is set.
	Script   *conscript.Script
	Notation *notation.Constraint

	library   *Library
	mutex     sync.Mutex
	automaton *localcon.Automaton
	failure   error
}

// Automaton compiles the constraint for the library's grammar, once. The error is a *localcon.Opaque if it has none.
func (c *Constraint) Automaton(ctx context.Context) (*localcon.Automaton, error) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.automaton != nil || c.failure != nil {
		return c.automaton, c.failure
	}
	space, maxStates := c.library.Grammar.Space(), c.library.Limits.States
	var err error
	if c.Script != nil {
		c.automaton, err = localcon.Compile(ctx, c.Script, space, maxStates)
	} else {
		c.automaton, err = c.Notation.Compile(ctx, space, maxStates)
		// Too large an automaton is no fault: the constraint can still be scored directly.
		if errors.As(err, new(*limit.Error)) {
			place := c.Notation.Span.At("")
			err = &localcon.Opaque{File: place.File, Line: place.Line, Reason: err.Error()}
		}
	}
	if err != nil && ctx.Err() != nil {
		return nil, ctx.Err()
	}
	c.failure = err
	return c.automaton, err
}

// Scorer scores candidates directly, without automata. It belongs to one goroutine.
type Scorer struct {
	columns [][]enumerate.Scorer
	tree    grammar.Tree
	// The candidate's other forms are made when a constraint first needs them.
	line []byte
	root *grammar.Node
}

// NewScorer returns a Scorer for columns of pooled constraints.
func NewScorer(columns [][]*Constraint) *Scorer {
	s := &Scorer{columns: make([][]enumerate.Scorer, len(columns))}
	for i, column := range columns {
		for _, c := range column {
			s.columns[i] = append(s.columns[i], s.scorerOf(c))
		}
	}
	return s
}

func (s *Scorer) scorerOf(c *Constraint) enumerate.Scorer {
	if c.Script != nil {
		sed := enumerate.SedScorer(c.Script)
		return func(ctx context.Context, tree grammar.Tree, _ []byte) (int, error) {
			if len(s.line) == 0 {
				s.line = enumerate.AppendLine(s.line, tree)
			}
			return sed(ctx, tree, s.line)
		}
	}
	return func(_ context.Context, tree grammar.Tree, _ []byte) (int, error) {
		if s.root == nil {
			s.root = tree.Root()
		}
		return c.Notation.Score(s.root), nil
	}
}

// Take makes tree the candidate that Marks scores.
func (s *Scorer) Take(tree grammar.Tree) { s.tree, s.line, s.root = tree, s.line[:0], nil }

// Marks scores the candidate on one column.
func (s *Scorer) Marks(ctx context.Context, column int) (int, error) {
	sum := 0
	for _, score := range s.columns[column] {
		marks, err := score(ctx, s.tree, nil)
		if err != nil {
			return 0, err
		}
		sum += marks
	}
	return sum, nil
}
