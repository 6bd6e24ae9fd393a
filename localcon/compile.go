package localcon

import (
	"context"
	"errors"

	"github.com/ottesar/ottesar/grammar"
	"github.com/ottesar/ottesar/internal/conscript"
	"github.com/ottesar/ottesar/localcon/internal/cascade"
	"github.com/ottesar/ottesar/localcon/internal/fsa"
)

// Compile turns a sed constraint into an automaton that gives each candidate of the space the script's marks.
//
// The error is an *Opaque if the script has no automaton, or none within maxStates states (zero means the default).
// Otherwise it is the context's.
func Compile(ctx context.Context, script *conscript.Script, space *grammar.Space, maxStates int) (*Automaton, error) {
	budget := fsa.NewBudget(ctx, maxStates)
	graph, outline, err := cascade.Compile(budget, script.Syntax, space)
	var refusal *cascade.Refusal
	if errors.As(err, &refusal) {
		place := script.At(refusal.Command, refusal.Reason)
		return nil, &Opaque{File: place.File, Line: place.Line, Reason: refusal.Reason}
	}
	if err != nil {
		return nil, err
	}
	return finish(budget, graph, outline, []counterUse{{}})
}
