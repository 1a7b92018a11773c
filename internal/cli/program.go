package cli

import (
	"fmt"
	"os"
	"runtime/debug"
	"strings"

	"bfdverify/internal/corpus/run"
)

// openProgram opens the running executable, on Linux even if it has been replaced.
func openProgram() (*os.File, error) {
	if f, err := os.Open("/proc/self/exe"); err == nil {
		return f, nil
	}
	path, err := os.Executable()
	if err != nil {
		return nil, err
	}
	return os.Open(path)
}

// programSum tells one build from every other, which a version number does not.
func programSum() (string, error) {
	var sum uint64
	program, err := openProgram()
	if err == nil {
		defer program.Close()
		sum, err = run.Sum(program)
	}
	if err != nil {
		return "", fmt.Errorf("cannot read this program, to tell its version: %w", err)
	}
	return fmt.Sprintf("build %016x", sum), nil
}

// programVersion is the same for builds of one commit for different machines,
// and is [programSum] for any other build.
func programVersion() (string, error) {
	if info, ok := debug.ReadBuildInfo(); ok {
		if v := info.Main.Version; strings.HasPrefix(v, "v") && !strings.HasSuffix(v, "+dirty") {
			return v, nil
		}
	}
	return programSum()
}
