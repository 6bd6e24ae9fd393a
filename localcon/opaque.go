package localcon

import "fmt"

// Opaque says why a constraint has no automaton. The constraint is still valid: enumeration scores it.
type Opaque struct {
	File   string
	Line   int
	Reason string
}

func (o *Opaque) Error() string { return fmt.Sprintf("%s:%d: %s", o.File, o.Line, o.Reason) }
