package format_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"bfdverify/format"
	"bfdverify/internal/testkit/formattest"
	"bfdverify/internal/workload"
	"bfdverify/model"
)

// big returns the workload big-N, with so many transitions, in a format.
func big(t testing.TB, extension string, transitions int) []byte {
	files, err := workload.Files(fmt.Sprint("big-", transitions/10), "1")
	if err != nil {
		t.Fatal(err)
	}
	var data []byte
	for file := range files {
		data = file.Data
	}
	f, err := format.Read("m.gen", data, format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	switch extension {
	case ".gen":
		return data
	case ".mata":
		return asMata(f.Model)
	case ".wmod":
		return asWmod(f.Model)
	}
	return formattest.Written(t, "m"+extension, f.Model)
}

// asMata writes a model whose first state alone is initial and marked.
func asMata(m *model.Model) []byte {
	a := m.Automata[0]
	b := fmt.Appendf(nil, "@NFA-explicit\n%%Initial %s\n%%Final %[1]s\n", a.States[0])
	for _, e := range a.Edges {
		b = fmt.Appendf(b, "%s %s %s\n", a.States[e.From], m.Events[e.Event].Name, a.States[e.To])
	}
	return b
}

// asWmod writes a model whose first state alone is initial.
func asWmod(m *model.Model) []byte {
	a, b := m.Automata[0], bytes.NewBufferString("<Module>\n<EventDeclList>\n")
	for _, e := range m.Events {
		fmt.Fprintf(b, "<EventDecl Kind=\"CONTROLLABLE\" Name=%q/>\n", e.Name)
	}
	b.WriteString("</EventDeclList>\n<ComponentList><SimpleComponent Kind=\"PLANT\" Name=\"G\"><Graph><NodeList>\n")
	for i, name := range a.States {
		fmt.Fprintf(b, "<SimpleNode Initial=\"%t\" Name=%q/>\n", i == 0, name)
	}
	b.WriteString("</NodeList><EdgeList>\n")
	for _, e := range a.Edges {
		fmt.Fprintf(b, "<Edge Source=%q Target=%q><LabelBlock><SimpleIdentifier Name=%q/></LabelBlock></Edge>\n",
			a.States[e.From], a.States[e.To], m.Events[e.Event].Name)
	}
	b.WriteString("</EdgeList></Graph></SimpleComponent></ComponentList></Module>\n")
	return b.Bytes()
}

// BenchmarkReadFormats shows that time and memory grow linearly in each format.
func BenchmarkReadFormats(b *testing.B) {
	for _, extension := range []string{".gen", ".mata", ".fsm", ".wmod", ".json", ".bfd"} {
		for _, transitions := range []int{100_000, 1_000_000} {
			b.Run(fmt.Sprint(extension[1:], "-", transitions), func(b *testing.B) {
				data := big(b, extension, transitions)
				b.SetBytes(int64(len(data)))
				b.ReportAllocs()
				for b.Loop() {
					if f, err := format.Read("m"+extension, data, format.Options{}); err != nil || len(f.Model.Automata[0].Edges) != transitions {
						b.Fatal("not all edges were read: ", err)
					}
				}
			})
		}
	}
}

// BenchmarkReadMataCases reads all reference .mata files, already expanded.
func BenchmarkReadMataCases(b *testing.B) {
	paths, _ := filepath.Glob("../../shared/cases/mata/*.mata.gz")
	if len(paths) == 0 {
		b.Skip("the reference cases are absent")
	}
	files, size := make([][]byte, len(paths)), 0
	for i, path := range paths {
		data, err := os.ReadFile(path)
		if err == nil {
			files[i], err = format.Gunzip(data)
		}
		if size += len(files[i]); err != nil {
			b.Fatal(err)
		}
	}
	b.SetBytes(int64(size))
	b.ReportAllocs()
	for b.Loop() {
		for _, data := range files {
			if _, err := format.Read("m.mata", data, format.Options{}); err != nil {
				b.Fatal(err)
			}
		}
	}
}
