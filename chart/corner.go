package chart

// Left recursion piles up opening brackets before any input is read, and how many is known only later. So the chart
// first finds every state that the brackets can lead to, starts the innermost constituent in one of them, and climbs
// back out the way it came, paying for each bracket as it builds the node.

// corner is a nonterminal and state that opening brackets reach from where the recursion was entered.
type corner struct {
	entryKey
	isOutermost bool
	parents     []cornerParent
	print       fingerprint
}

type cornerParent struct {
	corner     int32
	production *production
	cost       weight
}

type leftCorners struct {
	corners []corner
	// cornerRanges holds the corners of each entry: a range of indexes.
	cornerRanges map[entryKey][2]int32
}

// descend begins a left-recursive constituent at its innermost node.
func (m *machine) descend(c *config) []*arc {
	var arcs []*arc
	first, end := m.cornersOf(entryKey{c.stack.id, c.state})
	for id := first; id < end; id++ {
		at := m.corners[id].entryKey
		for _, p := range m.nonterminals[at.nonterminal].free {
			if p.recursiveAt < 0 {
				arcs = m.run(arcs, arc{cost: p.cost, event: event{descendEvent, p}}, at.state, p.items, m.push(item{cornerItem, id}, c.stack.rest))
			}
		}
	}
	return arcs
}

// climb makes a finished constituent the first daughter of another, or ends the recursion.
func (m *machine) climb(c *config) []*arc {
	var arcs []*arc
	done := m.corners[c.stack.id]
	if done.isOutermost {
		arcs = m.run(arcs, arc{event: event{kind: leaveEvent}}, c.state, nil, c.stack.rest)
	}
	for _, parent := range done.parents {
		choice := arc{cost: parent.cost, event: event{climbEvent, parent.production}}
		arcs = m.run(arcs, choice, c.state, parent.production.items, m.push(item{cornerItem, parent.corner}, c.stack.rest))
	}
	return arcs
}

func (m *machine) cornersOf(entry entryKey) (first, end int32) {
	if known, ok := m.cornerRanges[entry]; ok {
		return known[0], known[1]
	}
	printOf := func(key entryKey) fingerprint { return key.state.print.with(fingerprint(key.nonterminal)) }
	ids := map[entryKey]int32{}
	reach := func(key entryKey) int32 {
		if _, known := ids[key]; !known {
			ids[key] = int32(len(m.corners))
			m.corners = append(m.corners, corner{entryKey: key, isOutermost: key == entry, print: printOf(entry).with(printOf(key))})
			m.bytes += 200
		}
		return ids[key]
	}
	first = reach(entry)
	for id := first; int(id) < len(m.corners); id++ {
		at := m.corners[id].entryKey
		for _, p := range m.nonterminals[at.nonterminal].free {
			if p.recursiveAt < 0 {
				continue
			}
			for _, inside := range m.readAll(at.state, p.deferred) {
				child := reach(entryKey{int32(p.symbols[p.recursiveAt].Nonterminal()), inside.to})
				m.corners[child].parents = append(m.corners[child].parents, cornerParent{id, p, m.costs.times(p.cost, inside.cost)})
			}
		}
	}
	if m.cornerRanges == nil {
		m.cornerRanges = map[entryKey][2]int32{}
	}
	end = int32(len(m.corners))
	m.cornerRanges[entry] = [2]int32{first, end}
	return first, end
}

func (m *machine) readAll(from *state, classes []int32) []move {
	moves := []move{{to: from}}
	for _, class := range classes {
		var longer []move
		for _, first := range moves {
			if m.overflowed() {
				return nil
			}
			for _, second := range m.read(first.to, class) {
				longer = append(longer, move{second.to, m.costs.times(first.cost, second.cost)})
			}
		}
		moves = longer
	}
	return moves
}
