package algo

import (
	"context"
	"errors"
	"time"

	"github.com/keepout-eda/keepout/algo/internal/plane"
)

// grace is how long after the time limit, or a stop, nets still get a first route.
const grace = 500 * time.Millisecond

// untilGraceEnds returns the context for first routes.
func (r *routing) untilGraceEnds(ctx context.Context) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(ctx)
	release := context.AfterFunc(r.improve, func() { time.AfterFunc(grace, cancel) })
	return ctx, func() { release(); cancel() }
}

// notReached is the failure of a net that had no route when the grace ended.
func (r *routing) notReached() string {
	if errors.Is(r.improve.Err(), context.DeadlineExceeded) {
		return "not reached within the time limit"
	}
	return "not reached before routing was stopped"
}

func (r *routing) settleTogether(n *net, route plane.Route, err error) error {
	if errors.Is(err, plane.ErrNotReached) {
		n.failure = r.notReached()
		return nil
	}
	return r.settle(n, route, err)
}
