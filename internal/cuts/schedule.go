package cuts

import (
	"cmp"
	"errors"
	"slices"
	"sync"

	"bfdverify/internal/budget"
	"bfdverify/internal/packed"
)

const (
	// The allowance doubles from round to round, and twice if attempts start afresh.
	growth  = 2
	maxWave = 64
	// With more open cuts than this, attempts start afresh in each round rather
	// than hold their memory.
	maxRetained = 8
	// Once a witness is known, the search for a shorter one may cost this many
	// times the work so far, and at least minPatience.
	patience    = 8
	minPatience = 1 << 24
)

// With more cuts than manyTasks, proofs gallop: each tries to cover twice as many
// as the last that succeeded.
var manyTasks = 64

// firstWork is the allowance of the first round.
var firstWork = func(arcs int) int { return arcs + 4096 }

// A task is a cut that is being decided.
type task struct {
	Cut
	reach   uint32 // see turn
	attempt *attempt
	outcome
}

// A schedule decides all cuts of a problem.
type schedule struct {
	problem
	enumerator
	meter *budget.Meter
	team  *budget.Team // once a wave has several cuts
	tasks []task
	wave  []*task

	mirrorOnce sync.Once
	mirror     *problem

	answer
	bound  int
	stride int // how many more cuts a proof tries to cover
	spent  int // an upper estimate of the work so far
}

// An answer is what is known of a problem, or of several.
type answer struct {
	witness *Witness
	// open is the limit that kept some cut from being closed, or nil. It leaves
	// the verdict unknown if there is no witness, and else the witness's length.
	open   error
	states int // in the largest search
}

var errImpatient = &budget.Error{Kind: budget.States, Detail: "a shorter witness is not worth the search"}

var schedules = sync.Pool{New: func() any { return new(schedule) }}

// solve looks for a shortest witness below bound. If settled, a witness of that
// length is known already. An error is no limit, but a fault.
func solve(p problem, meter *budget.Meter, bound int, settled bool) (answer, error) {
	s := schedules.Get().(*schedule)
	p.first = s.first
	s.problem, s.meter, s.bound = p, meter, bound
	s.answer, s.stride, s.spent, s.mirrorOnce, s.mirror = answer{}, 0, 0, sync.Once{}, nil
	s.prepare()
	backwards := !p.control() && p.large() && s.simplerBackwards()
	if backwards {
		forwards := s.problem
		s.problem = *s.mirrored()
		s.mirrorOnce.Do(func() { s.mirror = &forwards })
	}
	s.tasks = s.tasks[:0]
	for _, c := range s.list([]*packed.Automaton{p.left, p.right}, p.uc, p.table) {
		s.tasks = append(s.tasks, task{Cut: c})
	}
	err := s.run(settled)
	for i := range s.tasks {
		s.tasks[i].release()
	}
	if s.team != nil {
		s.team.Close()
		s.team = nil
	}
	answer := s.answer
	if backwards && answer.witness != nil {
		slices.Reverse(answer.witness.String)
	}
	if !p.large() {
		schedules.Put(s)
	}
	return answer, err
}

func (t *task) release() {
	if t.attempt != nil {
		t.attempt.release()
		t.attempt = nil
	}
}

func (s *schedule) mirrorProblem() *problem {
	s.mirrorOnce.Do(func() { s.mirror = s.mirrored() })
	return s.mirror
}

func (s *schedule) run(settled bool) error {
	t := turn{first: firstWork(s.arcs()), mirror: s.mirrorProblem}
	// Most proofs take a few passes over the arcs, and one may close many cuts.
	t.proof = t.first * min(8*len(s.tasks), 128)
	giveUp := 0
	for t.work = t.first; len(s.tasks) > 0; t.work *= growth {
		if t.work > t.first && len(s.tasks) > maxRetained {
			t.work *= growth
		}
		if t.hunt = !settled && s.witness == nil; !t.hunt && t.work > t.first {
			if giveUp == 0 {
				giveUp = s.spent + max(minPatience, patience*s.spent)
			}
			if s.spent+t.work*len(s.tasks) > giveUp {
				s.open = errImpatient
				return nil
			}
		}
		if err := s.round(t); errors.Is(err, budget.ErrLimit) {
			s.open = err
			return nil
		} else if err != nil {
			return err
		}
		s.tasks = slices.DeleteFunc(s.tasks, func(t task) bool { return t.closed || t.err != nil })
	}
	return nil
}

// round gives each open cut a turn, in waves that run in parallel. What a wave
// finds is shared only when it ends, which keeps the result independent of
// timing. Waves stay narrow while each proof closes other cuts too.
func (s *schedule) round(t turn) error {
	first, width := t.work == t.first, 1
	if !first {
		width = maxRetained
	}
	for next := 0; next < len(s.tasks); {
		for s.wave = s.wave[:0]; next < len(s.tasks) && len(s.wave) < width; next++ {
			if task := &s.tasks[next]; !task.closed {
				if s.wave, task.reach = append(s.wave, task), 0; first && len(s.tasks) > manyTasks && len(s.wave) == 1 {
					task.reach = s.reach(next)
				}
			}
		}
		if t.bound = s.bound; s.bound == 0 {
			for i := range s.tasks {
				s.tasks[i].closed = true
			}
			return nil
		}
		if len(s.wave) == 1 {
			s.give(s.wave[0], t)
		} else if err := s.giveAll(t); err != nil {
			return err
		}
		shared := false
		for _, task := range s.wave {
			shared = s.absorb(task) || shared
		}
		if err := s.meter.Err(); err != nil && (next < len(s.tasks) || slices.ContainsFunc(s.tasks, func(t task) bool { return !t.closed })) {
			return err
		}
		if width = min(2*width, maxWave); first && (shared || !s.large()) {
			width = 1
		}
	}
	return nil
}

// reach returns the rank of the cut that lies a stride after a task's in its lane.
func (s *schedule) reach(i int) uint32 {
	end, _ := slices.BinarySearchFunc(s.tasks, Cut{Lane: s.tasks[i].Lane - 1}, compareTask)
	return s.tasks[min(i+s.stride, end-1)].Min
}

func (s *schedule) give(task *task, t turn) {
	t.reach = task.reach
	if task.attempt == nil {
		task.attempt = newAttempt(&s.problem, task.Cut, s.meter)
	}
	task.outcome = task.attempt.run(t)
}

func (s *schedule) giveAll(t turn) error {
	if s.team == nil {
		s.team = s.meter.NewTeam()
	}
	return s.team.Each(len(s.wave), func(i int) error {
		s.give(s.wave[i], t)
		return nil
	})
}

// absorb takes in the outcome of a turn, and reports whether its proof closed
// other cuts.
func (s *schedule) absorb(task *task) (shared bool) {
	a := task.attempt
	s.states = max(s.states, a.states)
	if s.spent += a.proof.work; a.exactStarted {
		s.spent += a.exact.work
	}
	if w := task.witness; w != nil && len(w.String) < s.bound {
		s.witness, s.bound = w, len(w.String)
	}
	if a.overreached {
		s.stride /= 4
	} else if task.reach > 0 {
		s.stride = min(2*s.stride+1, len(s.tasks))
	}
	if task.err != nil {
		s.open = task.err
	}
	for lane, upTo := range a.extent {
		i, _ := slices.BinarySearchFunc(s.tasks, Cut{lane, task.Min}, compareTask)
		for ; i < len(s.tasks) && s.tasks[i].Lane == lane && s.tasks[i].Min <= upTo; i++ {
			if other := &s.tasks[i]; !other.closed && !slices.Contains(s.wave, other) {
				other.closed, shared = true, true
				other.release()
			}
		}
	}
	if task.closed || task.err != nil || len(s.tasks) > maxRetained {
		task.release()
	}
	return shared
}

func compareTask(t task, c Cut) int {
	return cmp.Or(cmp.Compare(c.Lane, t.Lane), cmp.Compare(t.Min, c.Min))
}
