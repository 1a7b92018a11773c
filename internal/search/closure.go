package search

import "bfdverify/internal/intern"

// Closure computes one lane of pr(Lm_R) at every pair: the highest Lm_R that
// can be reached from it. A pair that is not expanded is given the benefit of
// the doubt, so a result below L_R is a true violation in any case.
//
// It is Tarjan's search for strongly connected components, on successors that
// are looked up again rather than stored. A pair whose value has reached L_R,
// which it cannot exceed, follows no more edges; in a nonblocking model that
// happens after one or two.
func (s *Search) Closure(lane int) ([]uint32, error) {
	const done = 1 << 31
	type frame struct {
		pair, event, low, value uint32
	}
	var (
		// For each pair 0, then 1 + its position in open, then done + its value.
		state   = make([]uint32, s.Len())
		open    []uint32
		path    []frame
		c       = s.NewCursor()
		events  = uint32(s.model.Events())
		account = s.meter.Open()
		steps   int
		limit   uint32 // L_R at the cursor
	)
	defer account.Close()
	load := func(pair uint32) Ranks {
		c.Load(int(pair))
		r := c.Ranks(lane)
		if limit = r.Spec; int(pair) >= s.expanded {
			r.SpecMarked = limit
		}
		return r
	}
	enter := func(pair uint32) {
		open = append(intern.Grow(open, 1), pair)
		state[pair] = uint32(len(open))
		path = append(intern.Grow(path, 1), frame{pair, 0, state[pair], load(pair).SpecMarked})
	}
	for root := range state {
		if state[root] != 0 {
			continue
		}
		for enter(uint32(root)); len(path) > 0; steps++ {
			if steps%4096 == 0 {
				if err := account.Use(0, int64(4*len(state)+4*cap(open)+16*cap(path))); err != nil {
					return nil, err
				}
			}
			f := &path[len(path)-1]
			if f.value < limit && f.event < events {
				if c.pair != int(f.pair) {
					load(f.pair)
				}
				next := c.Next(int(f.event))
				switch f.event++; {
				case next < 0:
				case state[next] == 0:
					enter(uint32(next))
				case state[next]&done != 0:
					f.value = max(f.value, state[next]&^done)
				default:
					f.low = min(f.low, state[next])
				}
				continue
			}
			if f.low == state[f.pair] {
				for _, member := range open[f.low-1:] {
					state[member] = done | f.value
				}
				open = open[:f.low-1]
			}
			if path = path[:len(path)-1]; len(path) > 0 {
				parent := &path[len(path)-1]
				parent.value, parent.low = max(parent.value, f.value), min(parent.low, f.low)
				if limit = s.model.Top(); parent.value < limit {
					load(parent.pair)
				}
			}
		}
	}
	for i := range state {
		state[i] &^= done
	}
	return state, nil
}
