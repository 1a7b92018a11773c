package traffic

import "math"

// websterDelay returns the mean delay that Webster's formula (Road Research
// Technical Paper 39, 1958) gives for two equal phases of so many seconds, or
// false if more vehicles arrive than the phases can serve.
func websterDelay(p Params, perHour float64, green int) (float64, bool) {
	cycle, flow := 2*float64(green), perHour/3600
	share := (float64(green) - p.LostTime/2) / cycle // λ, the effective green
	load := flow / (share * p.capacity())            // x, the degree of saturation
	if load >= 1 {
		return 0, false
	}
	uniform := cycle * (1 - share) * (1 - share) / (2 * (1 - share*load))
	random := load * load / (2 * flow * (1 - load))
	correction := 0.65 * math.Cbrt(cycle/(flow*flow)) * math.Pow(load, 2+5*share)
	return uniform + random - correction, true
}

// websterGreen returns half of Webster's optimum cycle, kept within the limits
// that the fuzzy controllers have.
func websterGreen(p Params, perHour float64) int {
	green := p.MaxGreen.Hi
	if ratio := 2 * perHour / 3600 / p.capacity(); ratio < 1 {
		green = min(green, (1.5*p.LostTime+5)/(1-ratio)/2)
	}
	return max(int(math.Round(green)), p.BasicGreen)
}
