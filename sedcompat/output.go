package sedcompat

import (
	"cmp"
	"io"
	"strings"

	"github.com/ottesar/ottesar/sedcompat/internal/match"
)

type output struct {
	writer io.Writer // nil under Line, where all output stays in the buffer
	buffer []byte
	base   int // the bytes of the buffer that were the caller's
	// owed says that the last line went out without its newline, which is due if anything follows.
	owed bool
}

func (m *Machine) flush() {
	out := &m.output
	if out.writer == nil || len(out.buffer) == 0 {
		return
	}
	if _, err := out.writer.Write(out.buffer); err != nil {
		m.meter.Fail(err)
	}
	out.buffer = out.buffer[:0]
}

func (m *Machine) finishLine() {
	if out := &m.output; out.owed {
		out.buffer, out.owed = append(out.buffer, m.separator), false
	}
}

// makeRoom counts the work of printing size bytes, and reports whether to print them.
func (m *Machine) makeRoom(size int) bool {
	if len(m.output.buffer) >= bufferSize {
		m.flush()
	}
	if !m.meter.Spend(size+match.CallCost) || m.output.writer == nil && !m.meter.Fits(len(m.output.buffer)-m.output.base) {
		return false
	}
	m.finishLine()
	return true
}

func (m *Machine) print(line space) {
	if out := &m.output; m.makeRoom(len(line.text)) {
		out.buffer, out.owed = append(out.buffer, line.text...), line.unterminated
		if !line.unterminated {
			out.buffer = append(out.buffer, m.separator)
		}
	}
}

func (m *Machine) autoprint() {
	if !m.script.options.Quiet {
		m.print(m.pattern)
	}
}

// printText prints the text of i or c, which ends in the separator, unlike that of a.
func (m *Machine) printText(text string) {
	if text != "" {
		m.spare = append(m.spare[:0], text[:len(text)-1]...)
		m.print(space{text: m.spare})
	}
}

func (m *Machine) printAppended() {
	for _, text := range m.appended {
		if m.makeRoom(0) { // the a command has paid for the text
			m.output.buffer = append(m.output.buffer, text...)
		}
	}
	m.appended = m.appended[:0]
}

// list is the l command. A negative width stands for that of the options.
func (m *Machine) list(width int) {
	const defaultWidth = 70
	if width < 0 {
		width = cmp.Or(m.script.options.LineWrap, defaultWidth)
	}
	listed, column := m.spare[:0], 0
	for _, b := range m.pattern.text {
		var room [4]byte
		spelled := appendEscaped(room[:0], b)
		if width > 0 && column+len(spelled) >= width {
			listed, column = append(listed, '\\', m.separator), 0
		}
		listed, column = append(listed, spelled...), column+len(spelled)
		if !m.meter.Spend(match.CharCost) {
			return
		}
	}
	m.spare = append(listed, '$')
	m.print(space{text: m.spare})
}

func appendEscaped(text []byte, b byte) []byte {
	if i := strings.IndexByte("\\\a\b\f\n\r\t\v", b); i >= 0 {
		return append(text, '\\', `\abfnrtv`[i])
	}
	if b < ' ' || b > '~' {
		return append(text, '\\', '0'+b>>6, '0'+b>>3&7, '0'+b&7)
	}
	return append(text, b)
}
