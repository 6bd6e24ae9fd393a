package pipeline

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"runtime"
	"sync"
)

// Con adds a field to each line for each stage, on all cores, and keeps the order of the lines.
// For scripts, the output is that of sed with an -f for each. On an error, the lines before it have been written.
func Con(ctx context.Context, r io.Reader, w io.Writer, stages []Stage, options Options) error {
	var goroutines sync.WaitGroup
	defer goroutines.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()

	cores := runtime.GOMAXPROCS(0)
	todo, inOrder := make(chan *job, 2*cores), make(chan *job, 2*cores)
	var readErr error
	goroutines.Go(func() {
		defer close(todo)
		defer close(inOrder)
		readErr = options.eachBlock(ctx, r, func(b block) error {
			j := &job{block: b, done: make(chan struct{})}
			select {
			case inOrder <- j:
				todo <- j
				return nil
			case <-ctx.Done():
				return ctx.Err()
			}
		})
	})
	for range cores {
		goroutines.Go(func() {
			markers := newMarkers(stages)
			for j := range todo {
				j.out, j.err = options.mark(ctx, markers, j.block)
				close(j.done)
			}
		})
	}
	for j := range inOrder {
		<-j.done
		if err := cmp.Or(write(w, j.out), j.err); err != nil {
			return err
		}
	}
	return readErr
}

// Trace is Con on one core. It also writes to trace what each stage makes of each line, for a script command by command.
func Trace(ctx context.Context, r io.Reader, w, trace io.Writer, stages []Stage, options Options) error {
	markers := tracedMarkers(stages, trace)
	return options.eachBlock(ctx, r, func(b block) error {
		for l := range b.lines() {
			out, err := options.appendMarked(ctx, nil, markers, l)
			if err := cmp.Or(err, write(w, out)); err != nil {
				return err
			}
		}
		return nil
	})
}

type job struct {
	block
	out  []byte
	err  error
	done chan struct{}
}

func newMarkers(stages []Stage) []Marker {
	markers := make([]Marker, len(stages))
	for i, stage := range stages {
		markers[i] = stage.NewMarker()
	}
	return markers
}

func (o Options) mark(ctx context.Context, markers []Marker, b block) (out []byte, err error) {
	out = make([]byte, 0, len(b.text)+len(b.text)/3)
	for l := range b.lines() {
		if out, err = o.appendMarked(ctx, out, markers, l); err != nil {
			break
		}
	}
	return out, err
}

// appendMarked leaves out as it was, if it fails.
func (o Options) appendMarked(ctx context.Context, out []byte, markers []Marker, l line) ([]byte, error) {
	if err := ctx.Err(); err != nil {
		return out, err
	}
	if at := bytes.IndexByte(l.text, 0); at >= 0 {
		return out, o.fault(l, at, zeroByte)
	}
	// The CR of a CRLF has at most fields after it. Any other would hide the candidates that follow.
	if at := bytes.IndexByte(l.text, '\r'); at >= 0 && !isBlank(l.text[at:]) {
		return out, o.fault(l, at, loneReturn)
	}
	start := len(out)
	out = append(out, l.text...)
	for _, marker := range markers {
		marks, err := marker.Marks(ctx, out[start:])
		if err != nil {
			return out[:start], fmt.Errorf("%w\non line %d of %s", err, l.number, o.name())
		}
		out = append(out, '\'')
		for range marks {
			out = append(out, '*')
		}
	}
	if l.ended {
		out = append(out, '\n')
	}
	return out, nil
}
