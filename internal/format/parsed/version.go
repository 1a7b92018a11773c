package parsed

import (
	"strings"

	"bfdverify/fd"
	"bfdverify/model"
)

// The versions of the .bfd and JSON formats.
const (
	FirstVersion = 1
	// LogicVersion adds guards, variables, judging by states and partial observation.
	LogicVersion = 2
	// PolyVersion adds poly.
	PolyVersion = 3
	// DegreeVersion adds nonblocking to a degree.
	DegreeVersion = 3
	// TableVersion adds the import of tables.
	TableVersion  = 3
	LatestVersion = PolyVersion
)

// IsVersion reports whether a number is one of the versions.
func IsVersion(v float64) bool {
	return FirstVersion <= v && v <= LatestVersion && v == float64(int(v))
}

// Version returns the version in which a model is written: the first that can hold it.
func Version(m *model.Model) int {
	observed := len(m.Observation.Unobservable)+len(m.Observation.Faults) > 0
	switch {
	case m.NonblockingTo != nil:
		return DegreeVersion
	case anyDegree(m, IsPoly):
		return PolyVersion
	case m.JudgedByStates() || observed || m.HasSecrets() || m.Forbids():
		return LogicVersion
	}
	return FirstVersion
}

// IsPoly reports whether a degree is written as a poly.
func IsPoly(d fd.Degree) bool { return d.IsSloped() && strings.HasPrefix(d.String(), "poly") }
