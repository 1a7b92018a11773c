//go:build linux

package cli

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"bfdverify/internal/limit/memory"
)

// A trial is one run of the program, in a folder of its own.
type trial struct {
	limitColumn
	line    string
	stdin   io.Reader
	stdout  *os.File // or nil, to keep it
	bounded bool     // its peak memory is to be within testMemory
}

// leastAddresses returns the KiB of addresses that the program has as it starts.
func leastAddresses(t *testing.T) string {
	cmd := exec.CommandContext(t.Context(), "bfdverify", "--max-memory", "48M", "-")
	cmd.Env = append(os.Environ(), "MALLOC_ARENA_MAX=1", "GOMAXPROCS=2")
	stdin, err := cmd.StdinPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	defer cmd.Wait() // whose error is that there was no model
	defer stdin.Close()
	// This is more than a pipe holds, so the program has begun to read.
	if _, err := io.CopyN(stdin, endless{}, 2<<20); err != nil {
		t.Fatal(err)
	}
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", cmd.Process.Pid))
	if err != nil {
		t.Fatal(err)
	}
	_, size, _ := strings.Cut(string(status), "VmSize:")
	return strings.Fields(size)[0]
}

var limitFiles = sync.OnceValue(func() map[string]string {
	files := limitModels()
	maps.Copy(files, guardedLimitModels())
	maps.Copy(files, tableLimitModels())
	return files
})

func (r trial) run(t *testing.T, dir, least string) error {
	if err := os.CopyFS(dir, os.DirFS("testdata/models")); err != nil {
		return err
	}
	for name, text := range limitFiles() {
		if !strings.Contains(r.line, name) {
			continue
		}
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			return err
		}
	}
	line := r.line + " " + r.flags
	if r.signal { // the folder appears once signals are handled
		line += " --profile mem --profile-dir ready"
	}
	ctx, cancel := context.WithTimeout(t.Context(), hangGuard)
	defer cancel()
	cmd := exec.CommandContext(ctx, "sh", "-c", r.shell+"\nexec bfdverify "+line)
	var said tail
	cmd.Dir, cmd.Stdin, cmd.Stdout, cmd.Stderr = dir, r.stdin, &said, &said
	cmd.Env = append(os.Environ(), "GORACE=atexit_sleep_ms=0", "GOMAXPROCS=2", "least="+least)
	if r.stdout != nil {
		cmd.Stdout = r.stdout
	}
	if err := cmd.Start(); err != nil {
		return err
	}
	if r.signal {
		for !exists(filepath.Join(dir, "ready")) && ctx.Err() == nil {
			time.Sleep(5 * time.Millisecond)
		}
		time.Sleep(50 * time.Millisecond)       // to let it get on; a signal must end it wherever it is
		_ = cmd.Process.Signal(syscall.SIGTERM) // the status tells if it had ended
	}
	_ = cmd.Wait() // likewise
	t.Logf("%v of CPU: %s %s", (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Round(time.Millisecond), r.shell, line)
	if got := cmd.ProcessState.ExitCode(); got != int(r.status) || !bytes.Contains(said.text, []byte(r.says)) {
		return fmt.Errorf("%s: status %d, want %d and %q:\n%s", line, got, r.status, r.says, said.text)
	}
	// A child starts with the peak of its parent.
	peak := cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss << 10
	if r.bounded && int64(peak) > max(testMemory, memory.Peak()) {
		return fmt.Errorf("%s: took %d MiB", line, peak>>20)
	}
	drafts, err := filepath.Glob(filepath.Join(dir, ".*.tmp"))
	if len(drafts) > 0 {
		return fmt.Errorf("%s: left %v", line, drafts)
	}
	return err
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// A tail keeps the end of what is written to it.
type tail struct{ text []byte }

func (w *tail) Write(b []byte) (int, error) {
	w.text = append(w.text, b...)
	w.text = w.text[max(len(w.text)-2000, 0):]
	return len(b), nil
}

// endless is one comment that never ends.
type endless struct{}

func (endless) Read(b []byte) (int, error) { return copy(b, bytes.Repeat([]byte("#"), len(b))), nil }

// stalledPipe returns the ends of a pipe that nobody serves.
func stalledPipe(t *testing.T, full bool) (r, w *os.File) {
	r, w, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { r.Close(); w.Close() })
	if full {
		conn, _ := w.SyscallConn() // w is open
		_ = conn.Write(func(fd uintptr) bool {
			for err == nil {
				_, err = syscall.Write(int(fd), make([]byte, os.Getpagesize()))
			}
			return true
		})
	}
	return r, w
}

func runTrials(t *testing.T, trials map[string]trial) {
	least := leastAddresses(t)
	var group errgroup.Group
	group.SetLimit(12) // most of them wait
	for name, r := range trials {
		dir := t.TempDir()
		group.Go(func() error {
			if err := r.run(t, dir, least); err != nil {
				t.Errorf("%s: %v", name, err)
			}
			return nil
		})
	}
	_ = group.Wait() // failures have been reported
}
