package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/keepout-eda/keepout/cmd/keepout/internal/job/atomicfile"
)

// patience is how long a cancelled job gets to end by itself.
const patience = 700 * time.Millisecond

// Signals within repeatTime count as one: timeout(1) sends each to the process and to its group.
const repeatTime = 300 * time.Millisecond

// handleInterrupts returns a context that Ctrl-C, SIGTERM or SIGHUP cancels. With
// keepBest, the first only closes stop, so that routing ends with what it has.
func (a *app) handleInterrupts(ctx context.Context, keepBest bool, bar *progressBar) (_ context.Context, stop <-chan struct{}, release func()) {
	ctx, cancel := context.WithCancel(ctx)
	signals, stopped, released := make(chan os.Signal, 2), make(chan struct{}), make(chan struct{})
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signal.Notify(signals, syscall.SIGHUP)
	}
	interrupted := func() bool {
		select {
		case <-signals:
			bar.close()
			return true
		case <-released:
			return false
		}
	}
	go func() {
		if keepBest && interrupted() {
			a.say("interrupted: finishing with the best routes so far (Ctrl-C again gives up)")
			close(stopped)
			time.Sleep(repeatTime)
			for len(signals) > 0 {
				<-signals
			}
		}
		if !interrupted() {
			return
		}
		cancel()
		select {
		case <-released:
		case <-time.After(patience):
			// The job waits for input, or is in a step that cannot be cut short.
			atomicfile.Abandon()
			a.say("interrupted")
			os.Exit(exitFailed)
		}
	}()
	return ctx, stopped, func() {
		signal.Stop(signals)
		close(released)
		cancel()
	}
}
