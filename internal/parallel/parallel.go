// Package parallel spreads independent pieces of work over goroutines.
package parallel

import (
	"context"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// mostJobs bounds the scratch space that callers keep for each goroutine.
const mostJobs = 1024

// Jobs returns jobs, within reason, if it is positive, and else the number of usable cores.
func Jobs(jobs int) int {
	if jobs > 0 {
		return min(jobs, mostJobs)
	}
	return runtime.GOMAXPROCS(0)
}

// Each calls do for i from 0 to n-1, on at most Jobs(jobs) goroutines. Each
// goroutine passes its own number as worker, so that do can keep scratch space
// for it. Each stops at the first error, or when ctx ends, and returns that error.
func Each(ctx context.Context, jobs, n int, do func(worker, i int) error) error {
	group, ctx := errgroup.WithContext(ctx)
	var next atomic.Int64
	for worker := range min(Jobs(jobs), n) {
		group.Go(func() error {
			for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
				if err := ctx.Err(); err != nil {
					return err
				}
				if err := do(worker, i); err != nil {
					return err
				}
			}
			return nil
		})
	}
	return group.Wait()
}

// Do runs tasks as [Each] does.
func Do(ctx context.Context, jobs int, tasks ...func()) error {
	return Each(ctx, jobs, len(tasks), func(_, i int) error {
		tasks[i]()
		return nil
	})
}
