package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"

	// Keep to v1.6.0: later versions bring in net/http and a profile parser, whose
	// initialisation every run would pay for.
	"github.com/pkg/profile"
	"github.com/spf13/cobra"

	"bfdverify/internal/output"
)

// profileFlags ask for a profile of the run.
type profileFlags struct {
	kind choice[string]
	dir  string
}

func (f *profileFlags) register(root *cobra.Command) {
	f.kind.allowed = []string{"cpu", "mem", "trace"}
	root.PersistentFlags().Var(&f.kind, "profile", "write a profile of the run, and say how to open it")
	root.PersistentFlags().StringVar(&f.dir, "profile-dir", ".", "write the profile in `FOLDER`")
	complete(root, "profile", f.kind.allowed...)
	completeWith(root, "profile-dir", cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs))
}

// start starts the profiler, if one was asked for.
func (f *profileFlags) start(stream *output.Stream) (stop func(), err error) {
	mode, name, viewer := profile.CPUProfile, "cpu.pprof", "go tool pprof -http=localhost:0"
	switch f.kind.value {
	case "":
		return func() {}, nil
	case "mem": // by the end, little is still in use
		mode, name = profile.MemProfileAllocs, "mem.pprof"
	case "trace":
		mode, name, viewer = profile.TraceProfile, "trace.out", "go tool trace"
	}
	dir := filepath.Clean(f.dir)
	path := filepath.Join(dir, name)
	// The profiler would exit with status 1, which means a failed property.
	if err := ensureWritable(path); err != nil {
		return nil, fmt.Errorf("cannot write the profile: %w", err)
	}
	running := profile.Start(mode, profile.ProfilePath(dir), profile.Quiet, profile.NoShutdownHook)
	return func() {
		if f.kind.value == "mem" {
			runtime.GC() // the profile ends at the last collection
		}
		running.Stop()
		stream.Diagnose("Profile written. Open it with: " + viewer + " " + output.ShellPath(path))
	}, nil
}

func ensureWritable(path string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return err
	}
	return file.Close()
}
