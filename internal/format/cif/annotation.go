package cif

import (
	"slices"
	"strings"

	"bfdverify/internal/format/parsed"
	"bfdverify/internal/support/words"
)

// scan returns the next token that is no part of an annotation.
func (s *scanner) scan() token {
	for {
		t := s.token()
		if t.kind != annotation {
			return t
		}
		s.judgeAnnotation(t)
		s.skipArguments(t)
	}
}

// judgeAnnotation refuses an annotation that is a requirement, and notes one that is not
// known. Anyone may define annotations, and so give a file a meaning that is lost here.
func (s *scanner) judgeAnnotation(t token) {
	switch name := strings.TrimLeft(t.text, "@"); {
	case name == "doc" || name == "state" || name == "controller:properties":
		// They describe the model, and ask nothing of it.
	case name == "requirement:reachable":
		s.position(t.at).fail("the annotation %s is not supported, and a result without it could break that requirement: "+
			"remove it, and to keep its predicate reachable, check a copy of the model in which just those states are marked", t.text)
	case strings.HasPrefix(name, "requirement:"):
		s.position(t.at).fail("the annotation %s is not supported, and a result without it could break that requirement: "+
			"remove it, or write it as an invariant or an automaton", words.Quote(t.text))
	case len(s.unknownAnnotations) < parsed.MaxWarnings && !slices.Contains(s.unknownAnnotations, name):
		s.unknownAnnotations = append(s.unknownAnnotations, name)
		// The name, which has no %, is in the format so that each gets a caveat.
		s.Ignoref(t.at, "the annotation "+words.Quote(t.text)+" is not known, and is passed over")
	}
}

func (s *scanner) skipArguments(annotation token) {
	s.skipSpace()
	for open := 0; open > 0 || s.peek(0) == '('; {
		switch inner := s.token(); {
		case inner.kind == endOfFile || inner.is(";") && open == 1:
			s.position(annotation.at).fail("the annotation lacks its closing bracket")
		case inner.is("("):
			open++
		case inner.is(")"):
			open--
		}
	}
}
