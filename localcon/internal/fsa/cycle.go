package fsa

import "slices"

// LabelsACycle reports whether some arc with a label other than zero lies on a cycle.
func (g *Graph) LabelsACycle() bool {
	component := g.components()
	for from, arcs := range g.Arcs {
		if slices.ContainsFunc(arcs, func(arc Arc) bool { return arc.Label != 0 && component[arc.To] == component[from] }) {
			return true
		}
	}
	return false
}

// components numbers the strongly connected components, by Kosaraju's algorithm.
func (g *Graph) components() []int {
	var finished []int32
	followed, met := make([]int, len(g.Arcs)), make([]bool, len(g.Arcs))
	for root := range g.Arcs {
		if met[root] {
			continue
		}
		met[root] = true
		for path := []int32{int32(root)}; len(path) > 0; {
			state := path[len(path)-1]
			if followed[state] == len(g.Arcs[state]) {
				finished, path = append(finished, state), path[:len(path)-1]
				continue
			}
			if to := g.Arcs[state][followed[state]].To; !met[to] {
				met[to], path = true, append(path, to)
			}
			followed[state]++
		}
	}
	component, entering := make([]int, len(g.Arcs)), g.reversed()
	for i, root := range slices.Backward(finished) {
		for pending := []int32{root}; len(pending) > 0; pending = pending[1:] {
			if state := pending[0]; component[state] == 0 {
				component[state] = i + 1
				for _, arc := range entering[state] {
					pending = append(pending, arc.To)
				}
			}
		}
	}
	return component
}
