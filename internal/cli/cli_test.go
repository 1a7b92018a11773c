package cli

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"bfdverify/internal/limit/overdue"
)

// hangGuard ends a wait that would never end. No test that passes comes near it.
const hangGuard = 5 * time.Minute

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"bfdverify": patientMain})
}

// patientMain is the program without its haste after a limit, so that a slow machine loses
// no message. With PATIENT set, it also waits for work to stop by itself; a test of a
// blocked read or write leaves that unset.
func patientMain() {
	messageGrace = hangGuard
	if os.Getenv("PATIENT") != "" {
		overdue.Grace, commandGrace = hangGuard, hangGuard
	}
	os.Exit(Main())
}

// TestScripts runs each script in a folder that also holds testdata/models.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			env.Setenv("GORACE", "atexit_sleep_ms=0") // or each command waits a second under -race
			env.Setenv("PATIENT", "1")
			return os.CopyFS(env.WorkDir, os.DirFS("testdata/models"))
		},
		Condition: func(name string) (bool, error) {
			if name != "root" {
				return false, fmt.Errorf("unknown condition %q", name)
			}
			return os.Geteuid() == 0, nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"status": runForStatus,
			"await":  await,
			"model":  writeModel,
			"same":   sameResults,
		},
	})
}

// runForStatus is "status N ARG...": it runs bfdverify, which must exit with N.
func runForStatus(ts *testscript.TestScript, _ bool, args []string) {
	got := 0
	err := ts.Exec("bfdverify", args[1:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		got = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit status %d, want %s", got, args[0])
	}
}

// await is "await FILE TEXT": it waits until the file holds the text.
func await(ts *testscript.TestScript, _ bool, args []string) {
	for start := time.Now(); time.Since(start) < hangGuard; time.Sleep(5 * time.Millisecond) {
		if data, _ := os.ReadFile(ts.MkAbs(args[0])); strings.Contains(string(data), args[1]) {
			return
		}
	}
	ts.Fatalf("%s never held %q", args[0], args[1])
}

// writeModel is "model FAMILY N FILE". The spec of a "chain" forbids the last of
// N uncontrollable steps; "subsets" is controllable, with 2^N state pairs; and
// "wide" has N plants of two states.
func writeModel(ts *testscript.TestScript, _ bool, args []string) {
	n, err := strconv.Atoi(args[1])
	ts.Check(err)
	var b strings.Builder
	block := func(head string, length int, events []string, more string) {
		fmt.Fprintf(&b, "%s\nalphabet a b\nstates", head)
		for i := range length + 1 {
			fmt.Fprintf(&b, " q%d", i)
		}
		b.WriteString("\ninitial q0\nedge q0 a q1\n" + more)
		for i := 1; i < length; i++ {
			for _, e := range events {
				fmt.Fprintf(&b, "edge q%d %s q%d\n", i, e, i+1)
			}
		}
		b.WriteString("end\n")
	}
	b.WriteString("bfd 1\nevent a uncontrollable\nevent b\n")
	switch args[0] {
	case "chain":
		block("plant G", n, []string{"a"}, "")
		block("spec R", n-1, []string{"a"}, "")
	case "subsets":
		block("plant G", n, []string{"a", "b"}, "edge q0 a q0\nedge q0 b q0\n")
		block("spec R", n, []string{"a", "b"}, "edge q0 a q0\nedge q0 b q0\n")
	case "wide":
		for i := range n {
			block("plant G"+strconv.Itoa(i), 1, nil, "")
		}
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[2]), []byte(b.String()), 0o666))
}

func TestSize(t *testing.T) {
	for text, want := range map[string]size{"0": 0, "100": 100, "7B": 7, "2k": 2048, "512M": 512 << 20, "1.5GiB": 3 << 29, "8 GB": 8e9, "1e3": 1000} {
		if got := new(size); got.Set(text) != nil || *got != want {
			t.Errorf("size %q = %d, want %d", text, *got, want)
		}
	}
	for _, text := range []string{"", "M", "-1G", "-1X", "0X", "1MX", "NaN", "1e30"} {
		if got := new(size); got.Set(text) == nil {
			t.Errorf("size %q was accepted as %d", text, *got)
		}
	}
}

// FuzzFlagValues checks that no value crashes a parser or gives a negative limit.
func FuzzFlagValues(f *testing.F) {
	for _, seed := range []string{"1.5GiB", "-3s", "2e6", `a=[0.1,0.2],"b,c"`, `"`, "closed,,", "a=0.5/[0.5,0.6)+1/0.7"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, s string) {
		var limits limitFlags
		_, _, _ = limits.memory.Set(s), limits.states.Set(s), limits.timeout.Set(s)
		if limits.memory < 0 || limits.states < 0 || limits.timeout < 0 {
			t.Errorf("%q gave the limits %+v", s, limits)
		}
		_, _, _ = new(overrides).Set(s), new(propertyList).Set(s), new(gridStep).Set(s)
	})
}
