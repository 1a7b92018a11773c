package load

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"

	"bfdverify/format"
	"bfdverify/internal/corpus/batch"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/limit/memory"
	"bfdverify/internal/limit/overdue"
)

const (
	// maxStdin bounds what an endless pipe can make the program hold.
	maxStdin = 1 << 30
	// Standard input is read in pieces that grow from the least to the most.
	leastPiece, mostPiece = 32 << 10, 1 << 20
)

// readFile reads a file, a pipe or standard input. The last two may never end,
// and a limit must not wait for them.
func readFile(ctx context.Context, path string, opts format.Options) (*format.File, error) {
	if path == batch.Stdin {
		return overdue.WaitFor(ctx, 0, func() (*format.File, error) { return readStdin(ctx, opts) })
	}
	read := func() (*format.File, error) { return format.ReadFile(path, opts) }
	info, err := os.Stat(path)
	if err == nil && !info.Mode().IsRegular() {
		return overdue.WaitFor(ctx, 0, read)
	}
	return read()
}

func readStdin(ctx context.Context, opts format.Options) (*format.File, error) {
	held := memory.Lease{Run: budget.RunOf(ctx)}
	defer held.Release()
	data, err := holdStdin(ctx, &held)
	if err != nil {
		return nil, err
	}
	return format.Read(batch.Stdin, data, opts)
}

// stdinText returns all of standard input. It is charged only while it is read.
func stdinText(ctx context.Context) ([]byte, error) {
	held := memory.Lease{Run: budget.RunOf(ctx)}
	defer held.Release()
	return holdStdin(ctx, &held)
}

func holdStdin(ctx context.Context, held *memory.Lease) ([]byte, error) {
	var pieces [][]byte
	size := int64(0)
	for ended := false; !ended; {
		if err := held.Run.Err(ctx); err != nil {
			return nil, err
		}
		piece := make([]byte, min(max(size, leastPiece), mostPiece))
		n, err := io.ReadFull(os.Stdin, piece)
		ended = err == io.EOF || err == io.ErrUnexpectedEOF
		if err != nil && !ended {
			return nil, err
		}
		pieces, size = append(pieces, piece[:n]), size+int64(n)
		if size > maxStdin {
			return nil, fmt.Errorf("standard input is longer than %d MiB", maxStdin>>20)
		}
		if err := held.ToHoldText(size); err != nil {
			return nil, err
		}
	}
	data := bytes.Join(pieces, nil)
	_ = held.Resize(size) // the reader asks for the rest, and shrinking cannot fail
	return data, nil
}
