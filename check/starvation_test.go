package check

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"reflect"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"bfdverify/explore"
	"bfdverify/internal/engine"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/model"
)

// hangGuard ends a run that would never end. No test that passes comes near it.
const hangGuard = 5 * time.Minute

// allTen has something to decide for every property. Its plant is nondeterministic.
const allTen = `event a
event u uncontrollable 1
event f
unobservable f
fault f
plant g
states p q r
initial p
marked p
secret q
forbidden q
edge p a p
edge p a q
edge p f q
edge q u r
edge r a p
end
spec k
alphabet a u f
states p q
initial p
marked p
edge p a p
edge p f q
edge q a q
end
`

// formsOfAllTen returns models in which the properties go different ways.
func formsOfAllTen(t *testing.T) map[string]*model.Model {
	guarded := strings.NewReplacer("spec k", "requirement k", "edge r a p", "edge r a p when k is p").Replace(allTen)
	return map[string]*model.Model{
		"by strings": modeltest.Parse(t, allTen),
		"by states":  modeltest.Parse(t, "by states\n"+allTen),
		"guarded":    modeltest.Parse(t, "bfd 2\n"+guarded),
	}
}

// An ask is one of a rule's ways to an answer.
type ask = func(*query) (engine.Answer, error)

// intercept puts a function before every engine's entry in every rule.
func intercept(t *testing.T, instead func(q *query, honest ask) (engine.Answer, error)) {
	for _, p := range model.Properties() {
		r := tamper(t, p)
		for _, entry := range []*ask{&r.byCuts, &r.bySymbolic, &r.byReduction} {
			if honest := *entry; honest != nil {
				*entry = func(q *query) (engine.Answer, error) { return instead(q, honest) }
			}
		}
	}
}

// endless is the answer of a search that only its effort or a limit can end.
func endless(q *query) (engine.Answer, error) {
	for q.goal.Effort == 0 {
		if err := q.meter.Err(); err != nil {
			return engine.Stopped(err), nil
		}
	}
	return engine.Stopped(cmp.Or(q.meter.Err(), error(engine.ErrEffort))), nil
}

// Every property but one is endless, and that one interrupts the run once it has its answer.
// Were it to wait for another, the run would end at its deadline instead.
func TestNoPropertyIsStarved(t *testing.T) {
	for form, m := range formsOfAllTen(t) {
		for i, easy := range model.Properties() {
			t.Run(fmt.Sprint(form, ",", easy), func(t *testing.T) {
				ctx, cancel := context.WithTimeout(t.Context(), hangGuard)
				defer cancel()
				alone, err := Run(ctx, m, Options{Properties: []model.Property{easy}})
				if err != nil {
					t.Fatal(err)
				}
				if m.Composed() && (easy == model.Contained || easy == model.MarkedContained) {
					return // it takes no search
				}
				intercept(t, func(q *query, honest ask) (engine.Answer, error) {
					switch {
					case len(q.queries) == 1: // a reduction
						return honest(q)
					case q.outcome.Property != easy:
						return endless(q)
					}
					answer, err := honest(q)
					if err == nil && answer.Limit() == nil {
						err = q.settle(answer)
						cancel()
					}
					return answer, err
				})
				result, err := Run(ctx, m, Options{Properties: model.Properties(), Limits: explore.Limits{Workers: 1 + i%2}})
				if err != nil {
					t.Fatal(err)
				}
				if errors.Is(ctx.Err(), context.DeadlineExceeded) || result.Outcomes[i].Verdict != alone.Verdict() {
					t.Errorf("got %+v, want %s", result.Outcomes[i], alone.Verdict())
				}
			})
		}
	}
}

func TestAllVerdictsComeBeforeShortening(t *testing.T) {
	for form, m := range formsOfAllTen(t) {
		t.Run(form, func(t *testing.T) {
			opts := Options{Properties: model.Properties()}
			want, err := Run(t.Context(), m, opts)
			if err != nil {
				t.Fatal(err)
			}
			var shortenedReductions atomic.Int32
			var shortening atomic.Bool
			intercept(t, func(q *query, honest ask) (engine.Answer, error) {
				answer, err := honest(q)
				switch w := answer.Witness(); {
				case q.goal.Known != nil:
					shortening.Store(true)
					if len(q.queries) == 1 {
						shortenedReductions.Add(1)
					}
				case shortening.Load():
					t.Errorf("%s was decided after a witness had been shortened", q.outcome.Property)
				case w != nil:
					w.Shortest = false
				}
				return answer, err
			})
			got, err := Run(t.Context(), m, opts)
			if err != nil {
				t.Fatal(err)
			}
			if !shortening.Load() || m.Logic == nil && shortenedReductions.Load() == 0 || !reflect.DeepEqual(got.Outcomes, want.Outcomes) {
				t.Errorf("after shortening %d reductions: got %+v, want %+v", shortenedReductions.Load(), got.Outcomes, want.Outcomes)
			}
		})
	}
}
