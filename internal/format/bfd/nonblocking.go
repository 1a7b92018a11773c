package bfd

import (
	"bfdverify/internal/format/parsed"
	"bfdverify/internal/format/text"
)

// nonblockingTo reads the rest of `nonblocking to DEGREE`.
func (p *parser) nonblockingTo(at int) *text.Error {
	_, err := p.choose("word after `nonblocking`", "to")
	if err != nil {
		return err
	}
	if !p.more() {
		return p.errorf(p.pos, "the degree is missing: write `nonblocking to DEGREE`")
	}
	id, err := p.degree(p.rest())
	if err != nil {
		return err
	}
	d := p.degrees.value(id)
	if p.nonblocking != nil && *p.nonblocking != d {
		return p.errorf(at, "`nonblocking to` is given twice with different degrees, first on line %d", p.line(p.nonblockingAt))
	}
	p.nonblocking, p.nonblockingAt = &d, at
	return nil
}

// checkNonblockingVersion refuses the statement in a file that claims a version without it.
func (p *parser) checkNonblockingVersion() *text.Error {
	if p.nonblocking == nil || !p.hasVersion || p.stated >= parsed.DegreeVersion {
		return nil
	}
	return p.errorf(p.nonblockingAt, "`nonblocking to` needs format version %[1]d: write `bfd %[1]d` in place of `bfd %d`", parsed.DegreeVersion, p.stated)
}
