package symbolic

// The sum of spans lets many wide guards pull an actuator away from its own sensor, which costs
// far more than those guards do. Clustering never parts what it has joined. It joins the two
// clusters whose places are tied most strongly on average, until one tree is left. Then it
// decides for each pair which stands above: the one that is tied more to what is above both, and
// that reads the other more than it is read.

import (
	"slices"

	"bfdverify/internal/limit/budget"
)

// A tie is all that couples a place with another one. Weights are integers, so that no order
// depends on how a processor rounds.
type tie struct {
	other  int32
	weight int64
	reads  int64 // the weight with which the place reads the other, less that with which it is read
}

const (
	// The ties of a coupling of n places weigh pairWeight/(n-1)², and firmly times as much
	// unless it is only a requirement's guard.
	pairWeight = 1 << 16
	firmly     = 4
	// In a coupling of more places, each is tied only to its neighbours and to one that moves.
	maxClique = 32
)

// partners returns the places that a coupling ties one of its own to.
func (o *orders) partners(c *coupling, place int32) []int32 {
	if len(c.places) <= maxClique || len(c.moved) > 0 && c.moved[0] == place {
		return c.places
	}
	at, _ := slices.BinarySearchFunc(c.places, place, o.compare)
	neighbours := c.places[max(0, at-1):min(at+2, len(c.places))]
	if len(c.moved) == 0 || slices.Contains(neighbours, c.moved[0]) {
		return neighbours
	}
	return append(slices.Clip(neighbours), c.moved[0])
}

// tiesByPlace returns the ties of each place.
func (o *orders) tiesByPlace() [][]tie {
	couplingsOf := make([][]*coupling, o.places())
	for i := range o.couplings {
		for _, place := range o.couplings[i].places {
			couplingsOf[place] = append(couplingsOf[place], &o.couplings[i])
		}
	}
	all := make([][]tie, o.places())
	slots := make([]int, o.places()) // in the ties of the place at hand, from 1
	for place := range int32(len(all)) {
		var ties []tie
		for _, c := range couplingsOf[place] {
			weight, moves := c.weight(), o.moves(c, place)
			for _, other := range o.partners(c, place) {
				if other == place {
					continue
				}
				if slots[other] == 0 {
					ties = append(ties, tie{other: other})
					slots[other] = len(ties)
				}
				t := &ties[slots[other]-1]
				t.weight += weight
				t.reads += weight * (moves - o.moves(c, other))
			}
		}
		for _, t := range ties {
			slots[t.other] = 0
		}
		all[place] = ties
	}
	return all
}

func (c *coupling) weight() int64 {
	others := int64(len(c.places) - 1)
	weight := max(1, pairWeight/(others*others))
	if c.kind == requirementGuard {
		return weight
	}
	return firmly * weight
}

// moves returns 1 if a place moves in a coupling, and 0 if it is only read.
func (o *orders) moves(c *coupling, place int32) int64 {
	_, found := slices.BinarySearchFunc(c.moved, place, o.compare)
	if found {
		return 1
	}
	return 0
}

// A cluster is one place, or two clusters.
type cluster struct {
	place        int // its first, which stands for it
	size         int
	upper, lower *cluster
	near         map[int]int64 // the weight of its ties to each other cluster
	start        int           // in clustering.leaves
}

// A clustering makes one order.
type clustering struct {
	*orders
	meter    *budget.Meter
	open     []*cluster // by the place that stands for it, until it is joined or has no tie left
	leaves   []int      // the places, so that those of each cluster stand together
	position []int32    // by place: in leaves
	upwards  []int64    // by place: its ties above the cluster at hand, less those below it
	order    []int
}

// clustered returns the places of the groups, one group after another and each clustered by itself.
func (o *orders) clustered(groups [][]int, meter *budget.Meter) ([]int, error) {
	if o.ties == nil {
		o.ties = o.tiesByPlace()
	}
	c := clustering{orders: o, meter: meter, open: make([]*cluster, o.places()), upwards: make([]int64, o.places())}
	var trees []*cluster
	for _, group := range groups {
		trees = append(trees, c.trees(group)...)
	}
	if err := meter.Err(); err != nil {
		return nil, err
	}
	for _, tree := range trees {
		c.list(tree)
	}
	c.position = o.positions(c.leaves)
	for _, tree := range trees {
		c.pullFromOutside(tree)
		c.arrange(tree)
	}
	return c.order, nil
}

// trees joins the places of a group as far as they are tied.
func (c *clustering) trees(group []int) (trees []*cluster) {
	for _, place := range group {
		c.open[place] = &cluster{place: place, size: 1, near: map[int]int64{}}
	}
	for _, place := range group {
		for _, t := range c.ties[place] {
			if c.open[t.other] != nil {
				c.open[place].near[int(t.other)] = t.weight
			}
		}
	}
	for _, place := range group {
		for c.open[place] != nil && len(c.open[place].near) > 0 && !c.meter.Interrupted() {
			c.join(c.nearestPair(c.open[place]))
		}
		if c.open[place] != nil {
			trees = append(trees, c.open[place])
		}
	}
	for _, tree := range trees {
		c.open[tree.place] = nil
	}
	return trees
}

// nearestPair goes from a cluster to its nearest, until it finds two that are nearest to each
// other. The ties only grow on the way, so it ends.
func (c *clustering) nearestPair(from *cluster) (a, b *cluster) {
	a = from
	b, strength := c.nearest(a)
	for {
		next, stronger := c.nearest(b)
		if stronger <= strength {
			return a, b
		}
		a, b, strength = b, next, stronger
	}
}

// nearest returns the first of the clusters to which one has the strongest ties on average.
func (c *clustering) nearest(to *cluster) (nearest *cluster, strength float64) {
	for place, weight := range to.near {
		other := c.open[place]
		average := float64(weight) / float64(to.size*other.size)
		if average > strength || average == strength && c.rank[place] < c.rank[nearest.place] {
			nearest, strength = other, average
		}
	}
	return nearest, strength
}

// join makes one cluster of two. An author declares a component before those that read it, so
// the later one stands above until the ties say otherwise.
func (c *clustering) join(a, b *cluster) {
	if c.rank[a.place] > c.rank[b.place] {
		a, b = b, a
	}
	for place, weight := range b.near {
		delete(c.open[place].near, b.place)
		if place != a.place {
			a.near[place] += weight
			c.open[place].near[a.place] += weight
		}
	}
	c.open[a.place] = &cluster{place: a.place, size: a.size + b.size, upper: b, lower: a, near: a.near}
	c.open[b.place], a.near, b.near = nil, nil, nil
}

// list adds the places of a cluster to the leaves.
func (c *clustering) list(tree *cluster) {
	tree.start = len(c.leaves)
	if tree.size == 1 {
		c.leaves = append(c.leaves, tree.place)
		return
	}
	c.list(tree.upper)
	c.list(tree.lower)
}

func (c *clustering) members(tree *cluster) []int { return c.leaves[tree.start:][:tree.size] }

// pullFromOutside notes the ties of a tree's places to the trees above and below.
func (c *clustering) pullFromOutside(tree *cluster) {
	for _, place := range c.members(tree) {
		for _, t := range c.ties[place] {
			switch at := int(c.position[t.other]); {
			case at < tree.start:
				c.upwards[place] += t.weight
			case at >= tree.start+tree.size:
				c.upwards[place] -= t.weight
			}
		}
	}
}

// between visits the ties from the places of one cluster to those of another.
func (c *clustering) between(from, to *cluster, visit func(place int, t tie)) {
	for _, place := range c.members(from) {
		for _, t := range c.ties[place] {
			at := int(c.position[t.other])
			if at >= to.start && at < to.start+to.size {
				visit(place, t)
			}
		}
	}
}

// arrange adds the places of a cluster to the order.
func (c *clustering) arrange(tree *cluster) {
	if tree.size == 1 {
		c.order = append(c.order, tree.place)
		return
	}
	// The ties between the two are found from the smaller.
	small, large := tree.upper, tree.lower
	if small.size > large.size {
		small, large = large, small
	}
	gain := c.pull(small)*int64(large.size) - c.pull(large)*int64(small.size) // if the smaller stands above
	c.between(small, large, func(_ int, t tie) { gain += t.reads * int64(tree.size) })
	above, below, direction := large, small, int64(1)
	if gain > 0 || gain == 0 && small == tree.upper {
		above, below, direction = small, large, -1
	}
	c.between(small, large, func(place int, t tie) {
		c.upwards[place] += direction * t.weight
		c.upwards[t.other] -= direction * t.weight
	})
	c.arrange(above)
	c.arrange(below)
}

func (c *clustering) pull(tree *cluster) (upwards int64) {
	for _, place := range c.members(tree) {
		upwards += c.upwards[place]
	}
	return upwards
}
