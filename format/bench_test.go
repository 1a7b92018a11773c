package format_test

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"bfdverify/format"
	"bfdverify/internal/testkit/formattest"
)

// randomModel writes a plant and a spec with about fan edges for each state and
// each of three events.
func randomModel(rng *rand.Rand, states, fan int) []byte {
	var b bytes.Buffer
	degree := func() string {
		core := 2 + rng.IntN(6)
		return fmt.Sprintf("0.5/0.%d+1/0.%d+0.5/0.%d", rng.IntN(core), core, core+1+rng.IntN(2))
	}
	for e := range 3 {
		fmt.Fprintf(&b, "event e%d uncontrollable %s\n", e, degree())
	}
	for _, block := range []string{"plant G", "spec R"} {
		b.WriteString(block + "\n  states")
		for s := range states {
			fmt.Fprintf(&b, " q%d", s)
		}
		b.WriteString("\n  initial q0\n")
		for e := range 3 {
			for s := range states {
				for i, first := 0, rng.IntN(states); i < fan; i++ {
					fmt.Fprintf(&b, "  edge q%d e%d q%d %s\n", s, e, (first+i)%states, degree())
				}
			}
		}
		b.WriteString("end\n")
	}
	return b.Bytes()
}

func benchmarkRead(b *testing.B, files ...[]byte) {
	b.ReportAllocs()
	b.SetBytes(int64(len(bytes.Join(files, nil)) / len(files)))
	for i := 0; b.Loop(); i++ {
		if _, err := format.Read("m.bfd", files[i%len(files)], format.Options{}); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkRead(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 1))
	b.Run("tiny", func(b *testing.B) {
		var files [][]byte
		for range 1000 {
			files = append(files, randomModel(rng, 6, 1))
		}
		benchmarkRead(b, files...)
	})
	b.Run("dense", func(b *testing.B) { benchmarkRead(b, randomModel(rng, 128, 128)) })
	b.Run("matrix", func(b *testing.B) {
		var states strings.Builder
		for s := range 512 {
			fmt.Fprintf(&states, " q%d", s)
		}
		rows := strings.Repeat(strings.Repeat("0.25, [0.5, 0.8], 0, 1/0.6 + 0.6/0.9, ", 128)+"\n", 512)
		benchmarkRead(b, []byte("event e\nplant G\nstates"+states.String()+"\ninitial q0\nmatrix e\n"+rows+"end\n"))
	})
	for _, edges := range []int{100_000, 1_000_000} {
		b.Run(fmt.Sprint("sparse-", edges), func(b *testing.B) { benchmarkRead(b, randomModel(rng, edges/6, 1)) })
	}
	for _, n := range []int{10_000, 100_000} {
		b.Run(fmt.Sprint("blocks-", n), func(b *testing.B) {
			var src []byte
			for i := range n {
				src = fmt.Appendf(src, "event e%d\nspec R%[1]d\nstates q\ninitial q\nedge q e%[1]d q\nend\n", i)
			}
			benchmarkRead(b, append(src, "plant G\nstates q\ninitial q\nend\n"...))
		})
	}
}

// BenchmarkFiles reads the files that the pattern in BFD_FILES matches: from
// memory, from the disk, and for comparison with os.ReadFile alone.
func BenchmarkFiles(b *testing.B) {
	paths, _ := filepath.Glob(os.Getenv("BFD_FILES"))
	if len(paths) == 0 {
		b.Skip("BFD_FILES matches no file")
	}
	files, size := make([][]byte, len(paths)), 0
	for i, path := range paths {
		var err error
		if files[i], err = os.ReadFile(path); err != nil {
			b.Fatal(err)
		}
		size += len(files[i])
	}
	fromDisk := func(read func(path string) error) func(*testing.B) {
		return func(b *testing.B) {
			b.ReportAllocs()
			b.SetBytes(int64(size / len(paths)))
			for i := 0; b.Loop(); i++ {
				if err := read(paths[i%len(paths)]); err != nil {
					b.Fatal(err)
				}
			}
		}
	}
	b.Run("Read", func(b *testing.B) { benchmarkRead(b, files...) })
	b.Run("ReadFile", fromDisk(func(path string) error { _, err := format.ReadFile(path, format.Options{}); return err }))
	b.Run("os.ReadFile", fromDisk(func(path string) error { _, err := os.ReadFile(path); return err }))
}

func BenchmarkWrite(b *testing.B) {
	m := formattest.MustRead(b, string(randomModel(rand.New(rand.NewPCG(1, 1)), 1_000_000/6, 1)))
	b.SetBytes(int64(len(formattest.Written(b, "m.bfd", m))))
	for b.Loop() {
		if err := format.Write(io.Discard, "m.bfd", m, format.WriteOptions{}); err != nil {
			b.Fatal(err)
		}
	}
}
