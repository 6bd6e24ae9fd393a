package pipeline

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/ottesar/ottesar/internal/conscript"
	"github.com/ottesar/ottesar/internal/source"
	"github.com/ottesar/ottesar/sedcompat"
)

// Stage is a constraint, as Con applies it.
type Stage struct {
	Name string
	// NewMarker is called once for each goroutine.
	NewMarker func() Marker
}

// Marker counts one constraint's marks. The line has no newline, may have fields already, and must not be kept.
type Marker interface {
	Marks(ctx context.Context, line []byte) (int, error)
}

// Tracer is a Marker that can show its work.
type Tracer interface {
	Trace(ctx context.Context, line []byte, visit func(sedcompat.Step)) (int, error)
}

// ScriptStage applies a sed script. It sees each line as the only one, with an empty hold space.
func ScriptStage(name string, script *conscript.Script) Stage {
	return Stage{name, func() Marker { return script.NewRunner() }}
}

// traced writes what a Marker does.
type traced struct {
	name   string
	marker Marker
	w      io.Writer
}

func (t traced) Marks(ctx context.Context, line []byte) (marks int, err error) {
	var writeErr error
	say := func(format string, args ...any) {
		if writeErr == nil {
			_, writeErr = fmt.Fprintf(t.w, format, args...)
		}
	}
	say("%s on %s\n", shown(t.name), shown(string(line)))
	if tracer, ok := t.marker.(Tracer); ok {
		marks, err = tracer.Trace(ctx, line, func(step sedcompat.Step) {
			number := ""
			if step.Line > 0 {
				number = fmt.Sprint(step.Line)
			}
			say("%4s  %s\n        %s\n", number, shown(step.Command), shown(string(step.Pattern)))
		})
	} else {
		marks, err = t.marker.Marks(ctx, line)
	}
	if err != nil {
		return 0, err
	}
	say("      marks: %d\n", marks)
	return marks, writeErr
}

func shown(text string) string {
	if text == "" {
		return "(empty)"
	}
	return source.Printable(strings.ReplaceAll(text, "\n", `\n`))
}
