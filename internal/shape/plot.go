package shape

// Plot returns the value and the level of each corner of the [Shape.Outline], for drawing.
func (s Shape) Plot() (corners [][2]float64) {
	for _, v := range s.Outline() {
		value, _ := v.Value.Float64()
		level, _ := v.Level.Float64()
		corners = append(corners, [2]float64{value, level})
	}
	return corners
}
