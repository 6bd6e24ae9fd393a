package ottesar

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/maphash"
	"slices"
	"time"

	"github.com/ottesar/ottesar/grammar"
)

// Comparison is one input's answer from the chart and from enumeration.
type Comparison struct {
	// Chart comes from the engine Hybrid if a lower constraint is opaque.
	Chart, Enum         *Result
	ChartTime, EnumTime time.Duration
	// Agree says that both have the same vectors, and for each the same candidates, whether listed or not.
	Agree bool
}

// Compare answers for one input with both engines.
func (e *Evaluator) Compare(ctx context.Context, input string) (*Comparison, error) {
	in, err := e.space.Grammar.ParseInput(input)
	if err != nil {
		return nil, err
	}
	if e.charted == nil {
		return nil, e.noChart()
	}
	c := &Comparison{}
	start := time.Now()
	if c.Enum, err = e.evaluate(ctx, in, Enum, true); err != nil {
		if errors.Is(err, ErrInfinite) || errors.As(err, new(*LimitError)) {
			err = fmt.Errorf("comparing needs enumeration: %w", err)
		}
		return nil, err
	}
	c.EnumTime, start = time.Since(start), time.Now()
	if c.Chart, err = e.evaluate(ctx, in, e.engine, false); err != nil {
		return nil, err
	}
	c.ChartTime = time.Since(start)
	if !slices.EqualFunc(c.Chart.Rows, c.Enum.Rows, func(a, b Row) bool { return slices.Equal(a.Violations, b.Violations) && a.Count == b.Count }) {
		return c, nil
	}
	// Unpacking every tie is no part of the chart's job, so it is not timed.
	unpacked, err := e.evaluate(ctx, in, e.engine, true)
	if err != nil {
		return nil, err
	}
	c.Agree = slices.EqualFunc(unpacked.Rows, c.Enum.Rows, func(a, b Row) bool { return a.digest == b.digest })
	return c, nil
}

var digestSeed = maphash.MakeSeed()

func hashTree(tree grammar.Tree) uint64 {
	data := make([]byte, 0, len(tree.Tokens))
	for _, token := range tree.Tokens {
		data = binary.AppendUvarint(data, uint64(token))
	}
	return maphash.Bytes(digestSeed, data)
}
