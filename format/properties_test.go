package format_test

import (
	"slices"
	"testing"

	"bfdverify/format"
	"bfdverify/model"
)

func TestAFileWithoutMarksDoesNotCallForNonblocking(t *testing.T) {
	for marked, want := range map[string]bool{"": false, "a": true} {
		text := `<Generator> "g" <Alphabet> go </Alphabet> <States> a b </States> <TransRel> a go b </TransRel>
<InitStates> a </InitStates> <MarkedStates> ` + marked + ` </MarkedStates> </Generator>`
		file, err := format.Read("g.gen", []byte(text), format.Options{})
		if err != nil {
			t.Fatal(err)
		}
		got := file.DefaultProperties()
		if slices.Contains(got, model.Nonblocking) != want {
			t.Errorf("with %q marked, the defaults are %v", marked, got)
		}
	}
}
