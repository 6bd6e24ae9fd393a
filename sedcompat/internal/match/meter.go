package match

import (
	"context"
	"errors"
)

// ErrExhausted is a Meter's error when the work, or the room, has run out.
var ErrExhausted = errors.New("out of work")

// Costs beyond the bytes themselves. They make a unit of work take roughly the same time whatever it is spent on.
const (
	// CallCost is for starting a command, a search, or the handling of a match.
	CallCost = 8
	// CharCost is for decoding and classifying one character.
	CharCost = 6
	// stepCost is for following one instruction of a program.
	stepCost = 3
)

// stride is the work between two looks at the context: well under a millisecond.
const stride = 1 << 16

// Meter counts work, and watches a context. Once it has failed it stays so, until the next Start.
type Meter struct {
	// Room is the most bytes that any one buffer may hold.
	Room int64

	ctx     context.Context
	ready   int64 // may be spent without looking at the context
	reserve int64
	err     error
}

// Start clears the meter for a new job.
func (m *Meter) Start(ctx context.Context) {
	*m = Meter{ctx: ctx}
	m.Check()
}

// Left returns the work that remains.
func (m *Meter) Left() int64 { return m.ready + m.reserve }

// SetLeft replaces the work that remains.
func (m *Meter) SetLeft(work int64) {
	m.ready = min(m.ready, work)
	m.reserve = work - m.ready
}

// Spend counts work, and reports whether to go on.
func (m *Meter) Spend(work int) bool {
	m.ready -= int64(work)
	return m.ready >= 0 || m.Check()
}

// Check looks at the context now, and reports whether to go on.
func (m *Meter) Check() bool {
	left := m.Left()
	if m.err == nil {
		m.err = m.ctx.Err()
	}
	if m.err != nil || left < 0 {
		m.Fail(ErrExhausted)
		return false
	}
	m.ready = min(left, stride)
	m.reserve = left - m.ready
	return true
}

// Fits reports whether a buffer may have the size, and fails the meter if not.
func (m *Meter) Fits(size int) bool {
	if int64(size) > m.Room {
		m.Fail(ErrExhausted)
		return false
	}
	return true
}

// Fail stops the job. The first cause is kept.
func (m *Meter) Fail(cause error) {
	if m.err == nil {
		m.err = cause
	}
	m.ready, m.reserve = -1, 0
}

// Err says why the job must stop, if it must.
func (m *Meter) Err() error { return m.err }
