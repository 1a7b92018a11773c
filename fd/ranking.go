package fd

// Centroid returns Yager's ranking index: the centre of gravity of the area
// under the secondary membership, or the value itself for a type-1 degree. It is
// computed exactly and rounded once, so degrees that tie get equal results.
func (d Degree) Centroid() float64 {
	centroid, _ := d.Shape().Centroid().Float64()
	return centroid
}

// MeanMidpoint returns the mean, over all levels, of the midpoints of the cuts.
// It is as exact as [Degree.Centroid].
func (d Degree) MeanMidpoint() float64 {
	mean, _ := d.Shape().MeanMidpoint().Float64()
	return mean
}
