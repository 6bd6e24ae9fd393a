package locality

import (
	"math"
	"slices"
)

const unbounded = math.MaxInt64

// components groups the nodes that derive one another, lowest first (Tarjan's method, without recursion).
func (g *graph) components(into index) (groups [][]int32, groupOf []int32) {
	groupOf = slices.Repeat([]int32{none}, g.nodes)
	if g.root == none {
		return nil, groupOf
	}
	type visit struct{ node, next, highest int32 }
	depth := make([]int32, g.nodes) // on the stack, from 1
	var stack []int32
	var path []visit
	enter := func(node int32) {
		stack = append(stack, node)
		depth[node] = int32(len(stack))
		path = append(path, visit{node: node, highest: depth[node]})
	}
	for enter(g.root); len(path) > 0; {
		v := &path[len(path)-1]
		if edges := into.at(v.node); int(v.next) < 2*len(edges) {
			tail := g.edges[edges[v.next/2]].tails()[v.next%2]
			switch v.next++; {
			case tail == none || groupOf[tail] != none:
			case depth[tail] > 0:
				v.highest = min(v.highest, depth[tail])
			default:
				enter(tail)
			}
			continue
		}
		if path = path[:len(path)-1]; v.highest < depth[v.node] {
			path[len(path)-1].highest = min(path[len(path)-1].highest, v.highest)
			continue
		}
		group := slices.Clone(stack[depth[v.node]-1:])
		for _, member := range group {
			groupOf[member] = int32(len(groups))
		}
		groups, stack = append(groups, group), stack[:depth[v.node]-1]
	}
	return groups, groupOf
}

// most gives the greatest sum that each node can have of an amount that is never negative, or unbounded.
func (g *graph) most(b *budget, amount func(leaf) int64) ([]int64, error) {
	into := g.byHead()
	groups, groupOf := g.components(into)
	most := make([]int64, g.nodes)
	for id, group := range groups {
		var best int64
		gains, doubles := false, false
		for _, node := range group {
			for _, i := range into.at(node) {
				e := g.edges[i]
				var sum int64
				if e.leaf != none {
					sum = amount(g.leaves[e.leaf])
				}
				recursions := 0
				for _, tail := range e.tails() {
					switch {
					case tail == none:
					case groupOf[tail] == int32(id):
						recursions++
					case sum == unbounded || most[tail] == unbounded:
						sum = unbounded
					case most[tail] > unbounded/4:
						return nil, errSpent
					default:
						sum += most[tail]
					}
				}
				best, gains, doubles = max(best, sum), gains || recursions == 1 && sum > 0, doubles || recursions == 2
			}
		}
		if gains || doubles && best > 0 {
			best = unbounded
		}
		for _, node := range group {
			most[node] = best
		}
	}
	return most, b.ctx.Err()
}

// isQuadratic reports whether any number of counts can come before any number of charges.
func (g *graph) isQuadratic(b *budget) (bool, error) {
	counts, err := g.most(b, func(l leaf) int64 { return l.weights[0].count })
	if err != nil {
		return false, err
	}
	charges, err := g.most(b, func(l leaf) int64 { return l.weights[0].charge })
	if err != nil {
		return false, err
	}
	_, groupOf := g.components(g.byHead())
	return slices.ContainsFunc(g.edges, func(e edge) bool {
		if e.left == none {
			return false
		}
		// Whatever stands beside a recursion can be repeated.
		manyCounts := counts[e.left] == unbounded || counts[e.left] > 0 && groupOf[e.right] == groupOf[e.head]
		manyCharges := charges[e.right] == unbounded || charges[e.right] > 0 && groupOf[e.left] == groupOf[e.head]
		return manyCounts && manyCharges
	}), nil
}
