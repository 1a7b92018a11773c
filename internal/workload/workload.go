// Package workload generates seeded corpora and scalable families of models,
// for benchmarks and tests.
package workload

import (
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"
)

// A File is one generated file. Its name is relative, with forward slashes.
type File struct {
	Name string
	Data []byte
}

// A Family is a kind of workload that comes in many sizes.
type Family struct {
	Name, About string
	sizes       []size
	graded      bool // its name may end in a grading
	generate    recipe
}

// A size is one number in the name of a workload.
type size struct {
	letter   string
	min, max int
}

// A workload is what a name and a seed ask for.
type workload struct {
	name, seed string
	sizes      []int
	grading    grading
}

type recipe func(r *random, w workload, yield func(File) bool)

// Gradings says how to ask for other degrees.
const Gradings = "The families full, band, hiddenfull and hiddenband have numbers of two places. End\n" +
	"a name in -point-V, -interval-V or -tri-V for numbers, intervals or triangles\nmade of V values, as in full-3-4-tri-100."

// Families lists the families.
func Families() []Family {
	components := []size{{"K", 1, 64}, {"N", 1, 256}}
	counters := []size{{"K", 2, 1000}, {"N", 1, 1_000_000}}
	return []Family{
		{"corpus", "a folder of N small fuzzy models, most of them controllable", []size{{"N", 1, 100_000_000}}, false, several(corpus)},
		{"sparse", "a sparse plant of N states and a controllable spec of 2N; the state pairs explode with N", []size{{"N", 2, 1_000_000}}, false, single(sparse)},
		{"faulty", "sparse-N with one late transition of the spec removed", []size{{"N", 2, 1_000_000}}, false, single(faulty)},
		{"marked", "sparse-N with an eighth of the plant's states marked", []size{{"N", 2, 1_000_000}}, false, single(marked)},
		{"weak", "a sparse plant, and as its spec a copy with 3% of the degrees lowered", []size{{"N", 2, 1_000_000}}, false, single(weak)},
		{"learned", "full N×N matrices of four-place values; the spec is up to 10% lower everywhere", []size{{"N", 5, 4096}}, false, single(learned)},
		{"dense", "full N×N matrices, where composition is the cost", []size{{"N", 1, 1024}}, false, single(dense)},
		{"line", "a fuzzy transfer line of N machines and N-1 buffers, one automaton each", []size{{"N", 1, 100_000}}, false, single(line)},
		{"crispline", "a folder of .gen files: N machines (p*.gen) and N-1 one-slot buffers (s*.gen)", []size{{"N", 2, 10_000}}, false, several(crispLine)},
		{"phil", "a folder of .gen files: N dining philosophers (p*.gen) and their forks (s*.gen)", []size{{"N", 2, 10_000}}, false, several(philosophers)},
		{"big", "one .gen automaton of N named states with 10 transitions each", []size{{"N", 1, 2_000_000}}, false, several(big)},
		{"full", "K components of N states with full matrices; each spec is up to 20% lower", components, true, ring{}.generate},
		{"band", "the same with five diagonals and a 1 in every row; the spec lowers a tenth of the entries", components, true, ring{banded: true, peaked: true}.generate},
		{"hiddenfull", "full-K-N made controllable, with hidden events, a fault and a secret state", components, true, ring{hidden: true}.generate},
		{"hiddenband", "the same with five diagonals", components, true, ring{banded: true, hidden: true}.generate},
		{"alarm", "a line of N machines whose hidden failures raise an alarm; it is diagnosable", []size{{"N", 1, 10_000}}, false, single(alarm)},
		{"spill", "the same line with buffers that can overflow, for synthesis", []size{{"N", 1, 10_000}}, false, single(spill)},
		{"relay", "a line of N machines with sensors only at its ends; it is opaque", []size{{"N", 3, 10_000}}, false, single(relay)},
		{"tanks", "N units of water, pumped one at a time round a ring of K tanks", counters, false, counting(tanks)},
		{"stock", "K products that share a store of N places", counters, false, counting(stock)},
		{"batch", "a cart of up to N parts, which is emptied into a store at once", counters[1:], false, single(batch)},
		{"odometer", "K counters from 0 to N that carry; the last tuple is forbidden", counters, false, counting(odometer)},
		{"kanban", "Ciardo and Tilgner's Kanban system with N cards a cell", []size{{"N", 1, 10_000}}, false, single(kanban)},
	}
}

// Pattern returns the form of the family's names, such as "full-K-N".
func (f Family) Pattern() string {
	pattern := f.Name
	for _, s := range f.sizes {
		pattern += "-" + s.letter
	}
	return pattern
}

// Files returns the files of a workload named by its family and sizes, such as "sparse-16".
// Their names start with the workload's. Plain "corpus" has 5,000 models.
func Files(name, seed string) (iter.Seq[File], error) {
	words := strings.Split(name, "-")
	var known []string
	for _, f := range Families() {
		known = append(known, f.Name)
		if f.Name != words[0] {
			continue
		}
		w, err := f.parse(name, seed, words[1:])
		if err != nil {
			return nil, err
		}
		return func(yield func(File) bool) { f.generate(seeded(w.seed), w, yield) }, nil
	}
	return nil, fmt.Errorf("%q: the families are %s", name, strings.Join(known, ", "))
}

// parse reads the words of a name that follow the family's.
func (f Family) parse(name, seed string, words []string) (workload, error) {
	w := workload{name: name, grading: hundredths}
	if f.graded && len(words) == len(f.sizes)+2 {
		const mostValues = 1_000_000
		shape := words[len(f.sizes)]
		values, err := strconv.Atoi(words[len(f.sizes)+1])
		if err != nil || values < 1 || mostValues%values != 0 || !slices.Contains([]string{"point", "interval", "tri"}, shape) {
			return w, fmt.Errorf("%q: end the name in -point-V, -interval-V or -tri-V, where V divides %d", name, mostValues)
		}
		w.grading = grading{shape, values}
		words = words[:len(f.sizes)]
	}
	w.seed = seed + "/" + strings.Join(words, "-")
	if name == "corpus" {
		words = []string{"5000"}
	}
	if len(words) != len(f.sizes) {
		return w, f.badName(name)
	}
	for i, s := range f.sizes {
		n, err := strconv.Atoi(words[i])
		if err != nil || n < s.min || n > s.max {
			return w, f.badName(name)
		}
		w.sizes = append(w.sizes, n)
	}
	return w, nil
}

func (f Family) badName(name string) error {
	var ranges []string
	for _, s := range f.sizes {
		ranges = append(ranges, fmt.Sprintf("%s from %d to %d", s.letter, s.min, s.max))
	}
	return fmt.Errorf("%q: write %s, with %s", name, f.Pattern(), strings.Join(ranges, " and "))
}

func single(model func(r *random, size int) []byte) recipe {
	return func(r *random, w workload, yield func(File) bool) {
		yield(File{w.name + ".bfd", model(r, w.sizes[0])})
	}
}

func counting(model func(count, top int) []byte) recipe {
	return func(_ *random, w workload, yield func(File) bool) {
		yield(File{w.name + ".bfd", model(w.sizes[0], w.sizes[1])})
	}
}

func several(files func(r *random, name string, size int, yield func(File) bool)) recipe {
	return func(r *random, w workload, yield func(File) bool) { files(r, w.name, w.sizes[0], yield) }
}

func corpus(r *random, name string, size int, yield func(File) bool) {
	for i := 0; i < size && yield(File{fmt.Sprintf("%s/m%05d.bfd", name, i), small(r)}); i++ {
	}
}
