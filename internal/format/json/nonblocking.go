package json

import (
	"strconv"

	"bfdverify/internal/format/parsed"
	"bfdverify/internal/format/text"
)

// nonblockingTo reads the degree to which the model must be nonblocking, if one is given.
func (p *parser) nonblockingTo(stated, to value) *text.Error {
	if to.isAbsent() {
		return nil
	}
	version, _ := strconv.ParseFloat(stated.text(), 64)
	if !stated.isAbsent() && version < parsed.DegreeVersion {
		return p.Errorf(stated.at, `"nonblocking_to" needs format version %[1]d: write "bfd": %[1]d`, parsed.DegreeVersion)
	}
	d, err := p.degree(to)
	p.model.NonblockingTo = &d
	return err
}
