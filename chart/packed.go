package chart

const (
	// packedColumns is how many columns a packed vector covers. A lead in these is enough to decide.
	packedColumns = 16
	bias          = 64
)

// packed holds a vector with a byte for each column, so that numbers add and compare as the vectors do.
// Handicaps carry a bias in each byte, which keeps sums and differences from borrowing.
type packed struct{ high, low uint64 }

func (p packed) plus(q packed) packed  { return packed{p.high + q.high, p.low + q.low} }
func (p packed) minus(q packed) packed { return packed{p.high - q.high, p.low - q.low} }
func (p packed) less(q packed) bool    { return p.high < q.high || p.high == q.high && p.low < q.low }

func (p packed) at(column int) int {
	if column >= 8 {
		p.high, column = p.low, column-8
	}
	return int(uint8(p.high>>(56-8*column))) - bias
}

func pack(marks []int, bias int) packed {
	var p packed
	for column := range packedColumns {
		n := bias
		if column < len(marks) {
			n += marks[column]
		}
		p = packed{p.high<<8 | p.low>>56, p.low<<8 | uint64(uint8(n))}
	}
	return p
}
