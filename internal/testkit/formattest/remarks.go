package formattest

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"bfdverify/format"
)

// remarks returns what becomes a caveat of reading: what was passed over, what was
// assumed, and what is in dispute.
func remarks(f *format.File) []string {
	u := f.Unmodelled
	all := slices.Concat(u.Ignored, u.Assumptions)
	for _, d := range u.Disputes {
		all = append(all, d.Describe(d.Trait.Of(f.Model, f.Model.EventIndex(d.Event))))
	}
	return all
}

// CheckRemarks checks that each text is read, with one remark that starts as wanted, or
// with none if nothing is wanted.
func CheckRemarks(t *testing.T, name string, readings []Reading) {
	t.Helper()
	for _, r := range readings {
		f, err := format.Read(name, []byte(r.Src), format.Options{})
		if err != nil {
			t.Errorf("%s\n%v", r.Src, err)
			continue
		}
		got := remarks(f)
		if len(got) != min(len(r.Want), 1) || len(got) > 0 && !strings.HasPrefix(got[0], r.Want) {
			t.Errorf("%s\n got %q\nwant %s", r.Src, got, r.Want)
		}
	}
}

// CheckNothingSlipsIn adds an unknown element to each element of an XML text in turn, and
// then an unknown attribute. Each must be refused or remarked on, except in the elements
// whose names match idle.
func CheckNothingSlipsIn(t *testing.T, name, src, idle string) {
	t.Helper()
	isIdle := regexp.MustCompile("^(" + idle + ")$")
	tags := regexp.MustCompile(`<([\w:]+)[^<>]*?(/?)>`).FindAllStringSubmatchIndex(src, -1)
	if len(tags) == 0 {
		t.Fatalf("no tags in %s", src)
	}
	for _, at := range tags {
		element, before, after := src[at[2]:at[3]], src[:at[4]], src[at[1]:]
		if isIdle.MatchString(element) {
			continue
		}
		if at[5] > at[4] { // it is empty
			after = "</" + element + ">" + after
		}
		for _, changed := range []string{before + "><Novelty/>" + after, before + ` novelty="1">` + after} {
			f, err := format.Read(name, []byte(changed), format.Options{})
			if err == nil && !strings.Contains(strings.Join(remarks(f), ""), "ovelty") {
				t.Errorf("nothing is said of the novelty in <%s>: %s", element, changed[at[0]:min(len(changed), at[1]+20)])
			}
		}
	}
}
