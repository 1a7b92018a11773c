package batch

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math/bits"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/cespare/xxhash/v2"
)

// MaxShards is the most parts that a corpus can be split into.
const MaxShards = 1_000_000

// A Shard is one of Count parts of a corpus, from 1. The zero Shard is all of
// it. It serves as a flag.
type Shard struct{ Index, Count int }

// Owns reports whether the source of that [Source.Name] is in the shard. The
// rule is part of the command line's promise, and must never change.
func (s Shard) Owns(name string) bool {
	return s.Count == 0 || xxhash.Sum64String(name)%uint64(s.Count) == uint64(s.Index-1)
}

// Type returns the form of the flag's value.
func (s *Shard) Type() string { return "I/N" }

func (s *Shard) String() string {
	if s.Count == 0 {
		return ""
	}
	return fmt.Sprintf("%d/%d", s.Index, s.Count)
}

// Set reads "I/N".
func (s *Shard) Set(text string) error {
	i, n, _ := strings.Cut(text, "/")
	index, badIndex := strconv.Atoi(strings.TrimSpace(i))
	count, badCount := strconv.Atoi(strings.TrimSpace(n))
	switch {
	case badIndex != nil || badCount != nil || count < 1 || count > MaxShards:
		return errors.New("want I/N, such as 3/16, with N from 1 to 1000000")
	case index < 1 || index > count:
		return fmt.Errorf("shards count from 1: want 1/%d to %[1]d/%[1]d", count)
	}
	*s = Shard{index, count}
	return nil
}

// Every shard reads the start of the same few files, to tell corpora apart
// whose files have the same names.
const (
	sampleFiles = 256
	sampleBytes = 64 << 10
)

// A census is a digest of a corpus that does not depend on the order of the
// walk. It covers every name, the contents of archives, and a sample of files.
type census struct {
	sources int
	sum     uint64
	sample  []sampled // the files whose names hash lowest, ascending
}

type sampled struct {
	hash uint64
	path string
}

// mix makes a term of the sum that ties contents to their name.
func mix(name, contents uint64) uint64 {
	high, low := bits.Mul64(name|1, contents^0x9e3779b97f4a7c15)
	return high ^ low
}

func (c *census) add(s *Source) {
	hash := xxhash.Sum64String(s.Name)
	c.sources++
	c.sum += hash
	if s.Kind != File || s.Err != nil || len(c.sample) >= sampleFiles && hash > c.sample[len(c.sample)-1].hash {
		return
	}
	i, _ := slices.BinarySearchFunc(c.sample, hash, func(s sampled, hash uint64) int { return cmp.Compare(s.hash, hash) })
	c.sample = slices.Insert(c.sample, i, sampled{hash, s.Path})
	// Files of one name stay or go together, whichever came first.
	for n := len(c.sample); n > sampleFiles && c.sample[n-1].hash != c.sample[sampleFiles-1].hash; n-- {
		c.sample = c.sample[:n-1]
	}
}

func (c *census) digest() string {
	sum, buffer := c.sum, make([]byte, sampleBytes)
	for _, s := range c.sample {
		n := 0
		if f, err := os.Open(s.path); err == nil { // the file's own shard reports a failure
			n, _ = io.ReadFull(f, buffer)
			f.Close()
		}
		sum += mix(s.hash, xxhash.Sum64(buffer[:n]))
	}
	return fmt.Sprintf("%d:%016x", c.sources, sum)
}
