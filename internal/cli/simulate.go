package cli

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"unicode"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"bfdverify/check"
	"bfdverify/internal/analysis/caveat"
	"bfdverify/internal/analysis/decide"
	"bfdverify/internal/analysis/evidence"
	"bfdverify/internal/analysis/simulate"
	"bfdverify/internal/analysis/supervise"
	"bfdverify/internal/corpus/batch"
	"bfdverify/internal/corpus/load"
	"bfdverify/internal/format/text"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/result/record"
	"bfdverify/internal/result/render"
	"bfdverify/internal/support/words"
	"bfdverify/model"
	"bfdverify/synth"
)

const simulateHelp = `Step the plant and its supervisor through events. Each step shows the state, and
the degree of the events so far: in the plant, in the specification, and under
control, which is what is left when the supervisor acts. A table then gives the
same for each event that can come next, and how far the supervisor enables it.
Without events among the arguments they are read from standard input, and each is
answered at once.

With guards, a step also shows the values of the variables, and which guard holds
an event back.

If the model has unobservable events, the supervisor does not see them. If it
would need to, the reason is printed and the exit status is 1.`

const simulateExamples = `  bfdverify simulate factory.bfd start1 finish1
  echo start1 finish1 | bfdverify simulate --format jsonl factory.bfd
  bfdverify simulate --witness controllable factory.bfd`

type simulateCommand struct {
	load     loadFlags
	limits   limitFlags
	format   *render.Format
	witness  propertyList
	observed observedFlag
	verbose  failureFlag
}

func newSimulate(shared *sharedFlags) *cobra.Command {
	c := new(simulateCommand)
	cmd := &cobra.Command{
		Use: "simulate [flags] MODEL [EVENT...]", Short: "Step a plant and its supervisor through events",
		Long: simulateHelp, Example: simulateExamples,
		RunE: func(cmd *cobra.Command, args []string) error {
			path, events, err := c.load.modelArgument(args)
			switch {
			case err != nil:
				return err
			case len(c.witness) > 1 || len(c.witness) == 1 && len(events) > 0:
				return usagef("give events, or --witness with one property")
			case path == batch.Stdin && len(events)+len(c.witness) == 0:
				return usagef("the model is on standard input, so give the events as arguments")
			}
			return shared.runOne(cmd, path, &c.load, &c.limits, func(s *session, m *loaded) error { return c.run(s, m, events) })
		},
		ValidArgsFunction: completeEvents,
	}
	cmd.Flags().Var(&c.witness, "witness", "check `PROPERTY`, and replay the events that make it fail")
	complete(cmd, "witness", asStrings(model.Properties())...)
	c.format = formatFlag(cmd)
	c.observed.register(cmd)
	c.verbose.register(cmd)
	c.load.register(cmd)
	c.limits.register(cmd)
	return cmd
}

func (c *simulateCommand) run(s *session, m *loaded, names []string) (err error) {
	c.observed.apply(m)
	limits := c.limits.limits(s)
	events := make([]int32, len(names))
	for i, name := range names {
		events[i], err = m.Event(name)
		if err != nil {
			return load.InFile(m.Path, err)
		}
	}
	var witness *check.Witness
	if len(c.witness) > 0 {
		witness, err = decide.Witness(s.ctx, m.Model, limits, c.witness[0])
		if err != nil {
			return load.InFile(m.Path, err)
		}
		if witness == nil {
			s.stream.Diagnose(fmt.Sprintf("%s: %s holds, so there is no failure to replay", m.Path, c.witness[0]))
			return nil
		}
		events = simulate.Events(m.Model, witness)
	}
	noteRounding(s, m)
	tellCaveats(s, m, append(m.Subject().OfSimulation(), m.Subject().OfReading()...))
	tellCaveats(s, m, caveat.OfUndefinedStart(s.ctx, limits, m.Model))
	meter := budget.NewMeter(s.ctx, limits)
	simulation, err := c.start(s, m, witness, meter)
	if err != nil {
		return err
	}
	printer := render.NewSimulationPrinter(*c.format, s.stream, bool(c.verbose))
	show := func(step record.SimulationStep, err error) error {
		if err != nil {
			return err
		}
		return printer.Step(&step)
	}
	take := func(event int32) error { return show(simulation.Step(event)) }
	err = show(simulation.Start())
	for i := 0; i < len(events) && err == nil; i++ {
		err = meter.Err()
		if err == nil {
			err = take(events[i])
		}
	}
	switch {
	case err != nil:
		return err
	case witness != nil:
		refutation, err := evidence.NewRefutation(m.Model, witness, *c.format == render.Text)
		if err != nil {
			return err
		}
		return printer.Violation(m.Path, refutation)
	case len(names) == 0:
		return follow(s, m, take, meter)
	}
	return nil
}

// start returns the simulation, unless its supervisor would have to see more than it does. A
// witness is replayed even so.
func (c *simulateCommand) start(s *session, m *loaded, witness *check.Witness, meter *budget.Meter) (*simulate.Simulation, error) {
	if witness == nil && len(synth.Unseen(m.Model)) > 0 {
		confusion, err := decide.Witness(s.ctx, m.Model, c.limits.limits(s), model.Observable)
		if err != nil {
			return nil, load.InFile(m.Path, err)
		}
		if confusion != nil {
			return nil, refuse(c.verbose.style(*c.format, m, &c.load), s, m, (&supervise.Refusal{Witness: confusion}).Reason(), confusion)
		}
	}
	simulation, err := simulate.New(m.Model, witness, meter)
	if err != nil {
		return nil, load.InFile(m.Path, err)
	}
	if simulation.FromOneStart {
		s.stream.Diagnose("note: " + m.Path + ": there may be too many initial states to follow at once, so this starts from one; `initial when` in the model chooses it")
	}
	return simulation, nil
}

// follow steps through the events on standard input. At a terminal, a mistyped
// line can be typed again.
func follow(s *session, m *loaded, take func(event int32) error, meter *budget.Meter) error {
	interactive := term.IsTerminal(int(os.Stdin.Fd()))
	lines, failed := readLines(s.ctx, os.Stdin)
	for number := 1; ; number++ {
		if err := s.stream.Flush(); err != nil {
			return err
		}
		select {
		case <-s.ctx.Done():
			return meter.Err()
		case err := <-failed:
			return err
		case line := <-lines:
			events, err := eventsOnLine(m, line)
			if err != nil {
				err = fmt.Errorf("standard input:%d: %w", number, err)
				if !interactive {
					return err
				}
				s.stream.Diagnose(err.Error())
			}
			for _, event := range events {
				if err := take(event); err != nil {
					return err
				}
			}
		}
	}
}

// maxEventLine bounds what an endless line can make the program hold.
const maxEventLine = 64 << 20

// readLines reads in the background, so that an interrupt need not wait for a
// line. The second channel gets nil at the end of the input.
func readLines(ctx context.Context, r io.Reader) (<-chan string, <-chan error) {
	lines, ended := make(chan string), make(chan error, 1)
	go func() {
		scanner := bufio.NewScanner(r)
		scanner.Buffer(nil, maxEventLine)
		for scanner.Scan() {
			select {
			case lines <- scanner.Text():
			case <-ctx.Done():
				return
			}
		}
		ended <- scanner.Err()
	}()
	return lines, ended
}

// eventsOnLine reads names that stand between spaces or commas, in double
// quotes where they hold those, up to a # that starts a comment.
func eventsOnLine(m *loaded, line string) (events []int32, err error) {
	if strings.ContainsRune(line, 0) {
		return nil, errors.New("the text has a zero byte; if it is UTF-16, save it as UTF-8")
	}
	separator := func(r rune) bool { return r == ',' || r == '\ufeff' || unicode.IsSpace(r) }
	line = string(text.Clean([]byte(line)))
	for {
		line = strings.TrimLeftFunc(line, separator)
		if line == "" || line[0] == '#' {
			return events, nil
		}
		written := line
		end := strings.IndexFunc(line, separator)
		if end >= 0 {
			written = line[:end]
		}
		name := written
		if line[0] == '"' {
			written, err = strconv.QuotedPrefix(line)
			if err != nil {
				return nil, fmt.Errorf("the quotes of %s do not close", words.Quote(line))
			}
			name, _ = strconv.Unquote(written) // QuotedPrefix has checked it
		}
		event, err := m.Event(name)
		if err != nil {
			return nil, err
		}
		events = append(events, event)
		line = line[len(written):]
	}
}
