package pipeline

import (
	"cmp"
	"context"
	"io"
	"strconv"
)

// Count writes three lines for each candidate: its number, its tree without the dot, and its fields.
func Count(ctx context.Context, r io.Reader, w io.Writer, options Options) error {
	var out []byte
	var count int64
	return options.eachBlock(ctx, r, func(b block) error {
		out = out[:0]
		for l := range b.lines() {
			if isBlank(l.text) {
				continue
			}
			c, err := options.parse(l)
			if err != nil {
				return cmp.Or(write(w, out), err)
			}
			count++
			out = append(strconv.AppendInt(out, count, 10), '\n')
			out = append(append(out, c.tree...), '\n')
			out = append(append(out, c.marks...), '\n')
		}
		return write(w, out)
	})
}
