package caveat

import "bfdverify/model"

// OfEmptyString returns the caveat of `epsilon one`, if there is one.
func OfEmptyString(m, nonblocking *model.Model) []Caveat {
	var found list
	found.emptyString(m, nonblocking)
	return found
}
