package load

import "bfdverify/internal/modelop"

// applyNonblocking replaces the degree to which the model must be nonblocking, if the options
// have one. It reports whether the grid has rounded that.
func (o *Options) applyNonblocking(m *Input) (rounded bool) {
	if o.NonblockingTo == nil {
		return false
	}
	degree := m.Unmodelled.Round(*o.NonblockingTo, o.Grid)
	m.Model = m.Unmodelled.LimitShapes(modelop.WithNonblockingTo(m.Model, degree))
	return degree != *o.NonblockingTo
}
