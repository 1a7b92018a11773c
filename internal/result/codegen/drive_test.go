package codegen_test

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"bfdverify/internal/result/codegen"
	"bfdverify/internal/testkit/modeltest"
)

// hostile is text that would end a comment or a string in each language.
const hostile = "*/ *) (* /* \"\"\" ??/\n#error \\"

var strict = []string{"-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror"}

// A language builds the controllers m0, m1 and so on in a folder, and returns the command that
// runs their scripts. That reads "m N" to choose one.
type language struct {
	name, extension string
	build           func(t testing.TB, dir string, scripts []*script) []string
}

var languages = []language{{"C", ".c", buildC("-fsanitize=address,undefined", "-fno-sanitize-recover=all")}, {"Python", ".py", buildPython}, {"ST", ".st", buildST}}

func execute(t testing.TB, dir string, input []byte, command ...string) []byte {
	t.Helper()
	cmd := exec.Command(command[0], command[1:]...)
	var problems bytes.Buffer
	cmd.Dir, cmd.Stdin, cmd.Stderr = dir, bytes.NewReader(input), &problems
	cmd.Env = append(os.Environ(), "ASAN_OPTIONS=detect_leaks=0") // that needs ptrace, and nothing is allocated
	output, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%.3000s\n%.1000s", command[0], err, &problems, output)
	}
	return output
}

// need skips a test without a program. CI installs each, and expects no such skip.
func need(t testing.TB, program string) {
	_, err := exec.LookPath(program)
	if err != nil {
		t.Skip(program + " is not installed")
	}
}

func save(t testing.TB, dir, name, text string) {
	err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666)
	if err != nil {
		t.Fatal(err)
	}
}

func (l language) write(t testing.TB, scripts []*script) (dir string) {
	dir = t.TempDir()
	for i, s := range scripts {
		origin := codegen.Origin{Path: hostile, Caveats: []string{hostile}}
		err := codegen.WriteFile(filepath.Join(dir, fmt.Sprint("m", i, l.extension)), s.controller, origin)
		if err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

// run holds the controllers against their scripts.
func (l language) run(t testing.TB, scripts []*script) {
	dir := l.write(t, scripts)
	program := l.build(t, dir, scripts)
	applies := func(c command) bool { return c.letter != 'e' || l.name == "Python" }
	var input []byte
	for i, s := range scripts {
		input = fmt.Appendln(input, "m", i, 0, 0)
		for _, c := range s.commands {
			if applies(c) {
				input = fmt.Appendf(input, "%c %d %v %v\n", c.letter, c.index, c.a, c.b)
			}
		}
	}
	output := string(execute(t, dir, input, program...))
	for i, s := range scripts {
		for j, c := range s.commands {
			if c.want == nil || !applies(c) {
				continue
			}
			var line string
			line, output, _ = strings.Cut(output, "\n")
			equal := func(got string, want float64) bool {
				value := must(strconv.ParseFloat(got, 64))
				rounds := s.controller.Scale.Sloped && l.name != "Python"
				return value == want || rounds && math.Abs(value-want) < 1e-13
			}
			if !slices.EqualFunc(strings.Fields(line), c.want, equal) {
				t.Fatalf("m%d, command %d: %c %d %v %v gives %s, want %v\n%.4000s", i, j, c.letter, c.index, c.a, c.b, line, c.want, modeltest.Show(s.model))
			}
		}
	}
}

// inputs returns the identifiers of a controller's inputs by place, as its source declares them.
func inputs(dir, file string, s *script) map[int]string {
	source := must(os.ReadFile(filepath.Join(dir, file)))
	declared := regexp.MustCompile(`(?m)^ +(?:bool |int32_t |self\.)?(input_\w+) ?[:;]`).FindAllSubmatch(source, -1)
	found := map[int]string{}
	for place, p := range s.controller.Places {
		if p.Input {
			found[place] = string(declared[len(found)][1])
		}
	}
	return found
}

// mainInC calls the functions m0, m1 and so on with each command.
func mainInC(n int) string {
	var cases strings.Builder
	for i := range n {
		fmt.Fprintf(&cases, "if (chosen == %d) m%[1]d(letter, index, a, b);\n", i)
	}
	return `int main(void) {
		char letter; int index, chosen = 0; double a, b;
		while (scanf(" %c %d %lf %lf", &letter, &index, &a, &b) == 4) {
			if (letter == 'm') chosen = index;
			` + cases.String() + "}\nreturn 0;\n}\n"
}

func buildC(flags ...string) func(testing.TB, string, []*script) []string {
	return func(t testing.TB, dir string, scripts []*script) []string { return compileC(t, dir, scripts, flags) }
}

func compileC(t testing.TB, dir string, scripts []*script, flags []string) []string {
	need(t, "gcc")
	driver := "#include <stdio.h>\n"
	command := slices.Concat([]string{"gcc", "-o", "main", "main.c"}, strict, flags)
	for i, s := range scripts {
		name, sets := fmt.Sprint("m", i), ""
		for place, id := range inputs(dir, name+".h", s) {
			sets += fmt.Sprintf("if (letter == 'i' && index == %d) s.%s = (int32_t)a;\n", place, id)
		}
		driver += strings.ReplaceAll(`#include "$.h"
			static void $(char letter, int index, double a, double b) {
				static $_state s;
				if (letter == 'r') $_reset(&s);
				if (letter == 's') printf("%d\n", $_step(&s, index));
				if (letter == 'q') {
					$_cut cut = $_enabled(&s, index, a);
					printf("%.17g %.17g %d\n", cut.low, cut.high, $_reaches(&s, index, b, a));
				}
			`, "$", name) + sets + "}\n"
		command = append(command, name+".c")
	}
	save(t, dir, "main.c", driver+mainInC(len(scripts)))
	execute(t, dir, nil, command...)
	return []string{"./main"}
}

func buildPython(t testing.TB, dir string, scripts []*script) []string {
	need(t, "python3")
	driver := "import importlib, sys\ninputs, events = {}, {}\n"
	for i, s := range scripts {
		for place, id := range inputs(dir, fmt.Sprint("m", i, ".py"), s) {
			driver += fmt.Sprintf("inputs[%d, %d] = %q\n", i, place, id)
		}
		for j, e := range s.model.Events {
			driver += fmt.Sprintf("events[%d, %d] = bytes.fromhex(\"%x\").decode()\n", i, j, e.Name)
		}
	}
	save(t, dir, "main.py", driver+`
for line in sys.stdin:
    letter, index, a, b = line.split()
    index, a, b = int(index), float(a), float(b)
    if letter == "m":
        chosen, s = index, importlib.import_module(f"m{index}").Supervisor()
    event = events.get((chosen, index))
    if letter == "r":
        s.reset()
    if letter == "i":
        setattr(s.state, inputs[chosen, index], int(a))
    if letter == "s":
        print(int(s.step(event)))
    if letter == "q":
        print(*s.cut(event, a), int(s.reaches(event, b, a)))
    if letter == "e":
        print(*(number for cut in s.enabled(event) for number in cut))
`)
	return []string{"python3", "-B", "-W", "error", "main.py"}
}

// buildST needs matiec's compiler iec2c, with its folder lib beside it.
func buildST(t testing.TB, dir string, scripts []*script) []string {
	compiler := os.Getenv("MATIEC")
	if compiler == "" {
		t.Skip("MATIEC names no program")
	}
	need(t, "gcc")
	source, driver := "", "#include <stdio.h>\n#include \"iec_std_lib.h\"\n#include \"accessor.h\"\n#include \"POUS.h\"\n#include \"POUS.c\"\nTIME __CURRENT_TIME;\n"
	for i, s := range scripts {
		name, sets := fmt.Sprint("m", i), ""
		source += string(must(os.ReadFile(filepath.Join(dir, name+".st"))))
		for place, id := range inputs(dir, name+".st", s) {
			sets += fmt.Sprintf("if (letter == 'i' && index == %d) s.%s.value = (int)a;\n", place, strings.ToUpper(id))
		}
		driver += "static void " + name + strings.ReplaceAll(`(char letter, int index, double a, double b) {
				static $ s;
				if (letter == 'm') $_init__(&s, 0);
				s.RESTART.value = letter == 'r';
				s.HAPPENED.value = letter == 's';
				s.SUBJECT.value = letter == 's' || letter == 'q' ? index + 1 : 0;
				s.LEVEL.value = a;
				s.THRESHOLD.value = b;
				$_body__(&s);
				if (letter == 's') printf("%d\n", s.ACCEPTED.value);
				if (letter == 'q') printf("%.17g %.17g %d\n", s.LOW.value, s.HIGH.value, s.REACHES.value);
			`, "$", strings.ToUpper(name)+"_SUPERVISOR") + sets + "}\n"
	}
	library := filepath.Join(filepath.Dir(compiler), "lib")
	save(t, dir, "all.st", source)
	save(t, dir, "main.c", driver+mainInC(len(scripts)))
	execute(t, dir, nil, compiler, "-I", library, "all.st")
	execute(t, dir, nil, "gcc", "-w", "-I", filepath.Join(library, "C"), "-o", "main", "main.c", "-lm")
	return []string{"./main"}
}
