// Package words puts a user's names into messages.
package words

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"
)

// maxShown is the length in bytes past which messages shorten a name.
const maxShown = 64

// Quote quotes s for a message, shortened and with control characters escaped.
func Quote(s string) string {
	if len(s) > maxShown {
		s = strings.ToValidUTF8(s[:maxShown], "") + "…"
	}
	return strconv.Quote(s)
}

// List quotes the first few names.
func List(names []string) string {
	const most = 20
	var quoted []string
	for _, name := range names[:min(len(names), most)] {
		quoted = append(quoted, Quote(name))
	}
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(quoted, ", "), len(names)-most)
	}
	return strings.Join(quoted, ", ")
}

// Suggest returns `; did you mean "x"?` for the name nearest to an unknown
// word, or "" if none is near.
func Suggest(word string, names []string) string {
	if name, ok := Nearest(word, names); ok {
		return "; did you mean " + Quote(name) + "?"
	}
	return ""
}

// Nearest returns the first of the names that are fewest typing slips from
// word, if that is few enough for a typo. Letter case counts for nothing.
func Nearest(word string, names []string) (nearest string, ok bool) {
	if len(word) > 2*maxShown {
		return "", false
	}
	w := []rune(strings.ToLower(word))
	limit := min(1+len(w)/4, 3)
	rows := make([]int, 3*(len(w)+1))
	for _, name := range names {
		if gap := utf8.RuneCountInString(name) - len(w); gap > limit || -gap > limit {
			continue
		}
		n := []rune(strings.ToLower(name))
		if d := distance(n, w, rows); d <= limit && d < max(len(n), len(w)) {
			nearest, ok, limit = name, true, d-1
		}
	}
	return nearest, ok
}

// distance counts the insertions, deletions, changes and swaps of neighbours
// that turn a into b. It works in three rows of len(b)+1.
func distance(a, b []rune, rows []int) int {
	n := len(b) + 1
	older, old, row := rows[:n], rows[n:2*n], rows[2*n:]
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range b {
			d := old[j]
			if a[i] != b[j] {
				d = min(d, old[j+1], row[j]) + 1
			}
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				d = min(d, older[j-1]+1)
			}
			row[j+1] = d
		}
	}
	return row[len(b)]
}
