package symbolic

// In a large model with guards, most components share no event and only read each other. Those
// that depend on each other in a cycle form a layer, and a layer stands above all that it reads.
// Saturation works upwards, so it then solves each layer by itself, on the finished solution of
// those that it depends on. That is only an order of the places, so no verdict rests on it.

import (
	"math"
	"slices"
)

// dependencies returns, for each place, some others from which all that it depends on are reached.
func (o *orders) dependencies() [][]int32 {
	on := make([][]int32, o.places())
	for _, c := range o.couplings {
		if c.kind == together {
			for i, place := range c.places {
				on[place] = append(on[place], c.places[(i+1)%len(c.places)])
			}
			continue
		}
		on[c.moved[0]] = append(on[c.moved[0]], c.places...)
	}
	for place := range on {
		slices.SortFunc(on[place], o.compare)
		on[place] = slices.Compact(on[place])
	}
	return on
}

// layers returns the strongly connected components of the dependencies, by Tarjan's search.
// Each comes before those that it reads.
func (o *orders) layers() (layers [][]int) {
	const finished = math.MaxInt
	dependencies := o.dependencies()
	depths := make([]int, o.places()) // on the stack, from 1; 0 before the visit
	var stack []int
	var visit func(place int) (lowest int)
	visit = func(place int) (lowest int) {
		if depths[place] != 0 {
			return depths[place]
		}
		stack = append(stack, place)
		depth := len(stack)
		depths[place], lowest = depth, depth
		for _, other := range dependencies[place] {
			lowest = min(lowest, visit(int(other)))
		}
		if lowest == depth {
			layer := slices.Clone(stack[depth-1:])
			stack = stack[:depth-1]
			for _, member := range layer {
				depths[member] = finished
			}
			slices.SortFunc(layer, func(a, b int) int { return o.compare(int32(a), int32(b)) })
			layers = append(layers, layer)
		}
		return lowest
	}
	for _, place := range o.connected {
		visit(place)
	}
	slices.Reverse(layers)
	return layers
}
