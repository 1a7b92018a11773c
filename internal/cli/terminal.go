package cli

import (
	"context"
	"io/fs"
	"os"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/term"

	"bfdverify/internal/result/render"
)

// takesCodes reports whether f is a terminal that acts on control codes.
func takesCodes(f *os.File) bool {
	return term.IsTerminal(int(f.Fd())) && os.Getenv("TERM") != "dumb" && enableCodes(f)
}

// leastWidth is the narrowest that text is made.
const leastWidth = 40

// widthOf returns the columns that text may take on f: COLUMNS, or else the width of
// the terminal. It is 0, for any, on a pipe or file, so that grep finds whole sentences.
func widthOf(f *os.File) int {
	width, err := strconv.Atoi(os.Getenv("COLUMNS"))
	if err != nil || width < 0 {
		width, _, err = term.GetSize(int(f.Fd()))
	}
	if err != nil || width <= 0 {
		return 0
	}
	return max(width, leastWidth)
}

// showsProgress reports whether a status line would be seen, and not be run into
// by what another program prints of the results.
func showsProgress() bool {
	if !takesCodes(os.Stderr) {
		return false
	}
	info, err := os.Stdout.Stat()
	return err == nil && info.Mode()&(fs.ModeNamedPipe|fs.ModeSocket) == 0
}

const (
	progressDelay = 200 * time.Millisecond // a quick run shows none
	progressTick  = 100 * time.Millisecond
	rateTicks     = 300 // over which the rate is taken
)

// showProgress keeps a status line up to date until it is stopped. It calls
// total once, beside the run.
func showProgress(s *session, total func(context.Context) int, now func() render.Progress) (stop func()) {
	ctx, cancel := context.WithCancel(s.ctx)
	wait := func(d time.Duration) bool {
		select {
		case <-ctx.Done():
			return false
		case <-time.After(d):
			return true
		}
	}
	type moment struct {
		time time.Time
		done int
	}
	var (
		painter sync.WaitGroup
		models  atomic.Int64
		history = []moment{{time.Now(), 0}}
	)
	painter.Go(func() {
		if !wait(progressDelay) {
			return
		}
		go func() { models.Store(int64(total(ctx))) }()
		for ok := true; ok; ok = wait(progressTick) {
			p := now()
			history = append(history[max(len(history)-rateTicks, 0):], moment{time.Now(), p.Done})
			p.Total, p.Rate = int(models.Load()), float64(p.Done-history[0].done)/time.Since(history[0].time).Seconds()
			width, _, err := term.GetSize(int(os.Stderr.Fd()))
			if err != nil || width <= 0 {
				width = 80
			}
			s.stream.SetStatus(p.Line(width))
		}
	})
	return func() {
		cancel()
		painter.Wait()
		s.stream.SetStatus("")
	}
}
