package parsed

import "bfdverify/fd"

// nonblockingOf returns the least degree that meets the `nonblocking to` of every part that has
// one, or nil if none has.
func nonblockingOf(parts []Part) (to *fd.Degree) {
	for _, p := range parts {
		theirs := p.File.Model.NonblockingTo
		switch {
		case theirs == nil:
		case to == nil:
			to = theirs
		default:
			to = new(to.Join(*theirs))
		}
	}
	return to
}
