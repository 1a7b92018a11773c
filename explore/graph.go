package explore

import "bfdverify/internal/support/array"

// Looking a successor up takes time for every lane, and [search.Blocking] is
// asked once for each. From graphLanes on, the edges are stored instead.
var graphLanes = 8

// A graph lists the successors of the expanded pairs.
type graph struct {
	start []int // to[start[pair]:start[pair+1]] follow the pair
	to    []uint32
}

func (g *graph) from(pair uint32) []uint32 { return g.to[g.start[pair]:g.start[pair+1]] }

func (g *graph) size() int64 { return int64(8*cap(g.start) + 4*cap(g.to)) }

// storeGraph returns nil at a limit, since the search can do without.
func (s *search) storeGraph(c *cursor) *graph {
	g := &graph{start: []int{0}}
	for pair := range s.expanded {
		c.load(pair)
		for event := c.Kept(0); event < s.model.Events(); event = c.Kept(event + 1) {
			next := c.Next(event)
			if next >= 0 {
				g.to = append(array.Grow(g.to, 1), uint32(next))
			}
		}
		g.start = append(array.Grow(g.start, 1), len(g.to))
		if pair%256 == 0 && s.account.Use(0, s.size()+g.size()) != nil {
			_ = s.account.Use(0, s.size()) // it shrinks, whatever it reports
			return nil
		}
	}
	return g
}
