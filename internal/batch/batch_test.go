package batch

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"bfdverify/internal/budget"
)

func TestWalk(t *testing.T) {
	t.Chdir(t.TempDir())
	must := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	for _, path := range []string{"c/b.bfd", "c/a.bfd", "c/d/e.bfd", "c/notes", "c/.git/x.bfd", "c/._a.bfd", "o/x.bfd", "none/notes", "l/z.bfd"} {
		must(os.MkdirAll(filepath.Dir(path), 0o777))
		must(os.WriteFile(path, nil, 0o666))
	}
	for link, target := range map[string]string{"l/a.bfd": "z.bfd", "l/gone.bfd": "nowhere", "l/loop": ".", "l/out": "../o", "l/x.bfd": "../o/x.bfd", "none/loop": "."} {
		if err := os.Symlink(target, link); err != nil {
			t.Skip("no symbolic links here:", err)
		}
	}
	for paths, want := range map[string]string{
		"c":                     "c/a.bfd c/b.bfd c/d/e.bfd",
		"c/ c c/d c/a.bfd":      "c/a.bfd c/b.bfd c/d/e.bfd",
		"./c/b.bfd c/d c":       "./c/b.bfd c/d/e.bfd c/a.bfd",
		"c c/notes c/._a.bfd":   "c/a.bfd c/b.bfd c/d/e.bfd c/notes c/._a.bfd",
		"l":                     "!l/gone.bfd l/out/x.bfd l/z.bfd",
		"l/x.bfd o":             "l/x.bfd",
		"l/out/../c/d":          "l/out/../c/d/e.bfd",
		"none missing - - o":    "!none !missing - o/x.bfd",
		"o/x.bfd l/out/x.bfd o": "o/x.bfd",
	} {
		w := Walker{IsModel: func(name string) bool { return strings.HasSuffix(name, ".bfd") }}
		var got []string
		for s := range w.Walk(strings.Fields(paths)) {
			if s.Err != nil {
				s.Path = "!" + s.Path
			}
			got = append(got, filepath.ToSlash(s.Path))
		}
		if !slices.Equal(got, strings.Fields(want)) {
			t.Errorf("walking %s gave %v, want %s", paths, got, want)
		}
		if paths == "c" && w.Skipped != 3 {
			t.Errorf("skipped %d, want 3", w.Skipped)
		}
		for range w.Walk(strings.Fields(paths)) {
			break // the runtime panics if the walk goes on
		}
	}
}

func numbered(yield func(Source) bool) {
	for i := range 1000 {
		if !yield(Source{Path: strconv.Itoa(i)}) {
			return
		}
	}
}

func TestEachSourceIsReportedOnce(t *testing.T) {
	for _, workers := range []int{1, 2, 16} {
		var reports [1000]atomic.Int32
		var busy atomic.Int32
		r := Runner[int]{
			Workers: workers,
			Pool:    budget.NewPool(workers),
			Work: func(_ context.Context, s Source) (int, error) {
				defer busy.Add(-1)
				if int(busy.Add(1)) > workers {
					t.Errorf("more than %d models at once", workers)
				}
				if s.Path == "7" {
					panic("broken")
				}
				return strconv.Atoi(s.Path)
			},
			Report: func(s Source, n int, err error) error {
				if s.Path == "7" && err != nil && strings.Contains(err.Error(), "broken") {
					n = 7
				}
				reports[n].Add(1)
				return nil
			},
		}
		if err := r.Run(t.Context(), numbered); err != nil {
			t.Fatal(err)
		}
		for i := range reports {
			if n := reports[i].Load(); n != 1 {
				t.Errorf("%d workers: source %d was reported %d times", workers, i, n)
			}
		}
	}
}

// A model that never ends holds up no other, and a failed report cancels it.
func TestSlowModelAndStop(t *testing.T) {
	stop := errors.New("stop")
	var mu sync.Mutex
	var order []string
	r := Runner[int]{
		Workers: 2,
		Pool:    budget.NewPool(2),
		Work: func(ctx context.Context, s Source) (int, error) {
			if s.Path == "0" {
				<-ctx.Done()
			}
			return 0, nil
		},
		Report: func(s Source, _ int, _ error) error {
			mu.Lock()
			defer mu.Unlock()
			if order = append(order, s.Path); s.Path == "3" {
				return stop
			}
			return nil
		},
	}
	if err := r.Run(t.Context(), numbered); err != stop || !slices.Equal(order, []string{"1", "2", "3", "0"}) {
		t.Errorf("reported %v and returned %v", order, err)
	}
}
