package cif

import (
	"bytes"
	"strings"
)

// An ImportFinder finds the imports of a text that is given to it line by line, without
// parsing the rest. It also reports imports that stand in comments.
type ImportFinder struct{ inImport, inComment bool }

// Line returns the files that a line imports.
func (f *ImportFinder) Line(line []byte) (targets []string) {
	const word = "import"
	if !f.inImport && !bytes.Contains(line, []byte(word)) {
		return nil
	}
	rest := string(line)
	if f.inImport {
		targets = f.follow(rest, targets)
	}
	for found := true; found; {
		_, rest, found = strings.Cut(rest, word)
		fresh := ImportFinder{inImport: found}
		targets = fresh.follow(rest, targets)
		if fresh.inImport {
			*f = fresh
		}
	}
	return targets
}

// follow reads on in an import statement, to its end or that of the line.
func (f *ImportFinder) follow(rest string, targets []string) []string {
	for f.inImport {
		rest = strings.TrimLeft(rest, " \t\r\n,")
		switch {
		case rest == "" || !f.inComment && strings.HasPrefix(rest, "//"):
			return targets
		case f.inComment:
			var closed bool
			_, rest, closed = strings.Cut(rest, "*/")
			f.inComment = !closed
		case strings.HasPrefix(rest, "/*"):
			rest, f.inComment = rest[2:], true
		case rest[0] == '"':
			var target string
			target, rest, f.inImport = cutString(rest)
			if f.inImport {
				targets = append(targets, fileName(target))
			}
		default:
			f.inImport = false
		}
	}
	return targets
}
