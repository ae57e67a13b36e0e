package main

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/keepout-eda/keepout/cmd/keepout/internal/job"
)

// A job shorter than barDelay shows no bar.
const (
	barDelay    = 300 * time.Millisecond
	barInterval = 100 * time.Millisecond
)

// progressBar shows a job's latest progress on a terminal. A nil one shows nothing.
type progressBar struct {
	mutex  sync.Mutex
	latest job.Progress
	finish func()
}

func newProgressBar(w io.Writer, quiet bool) *progressBar {
	if file, ok := w.(*os.File); quiet || !ok || !term.IsTerminal(int(file.Fd())) {
		return nil
	}
	done, cleared := make(chan struct{}), make(chan struct{})
	p := &progressBar{latest: job.Progress{Stage: "reading"}, finish: sync.OnceFunc(func() { close(done); <-cleared })}
	go func() {
		defer close(cleared)
		p.draw(w, done)
	}()
	return p
}

func (p *progressBar) callback() func(job.Progress) {
	if p == nil {
		return nil
	}
	return func(now job.Progress) {
		p.mutex.Lock()
		defer p.mutex.Unlock()
		p.latest = now
	}
}

// close removes the bar for good.
func (p *progressBar) close() {
	if p != nil {
		p.finish()
	}
}

// draw ignores errors: a terminal that fails must not fail the job.
func (p *progressBar) draw(w io.Writer, done <-chan struct{}) {
	var bar *progressbar.ProgressBar
	var shown job.Progress
	erase := func() {
		if bar != nil {
			_ = bar.Clear()
		}
	}
	defer erase()
	for wait := barDelay; ; wait = barInterval {
		select {
		case <-done:
			return
		case <-time.After(wait):
		}
		p.mutex.Lock()
		now := p.latest
		p.mutex.Unlock()
		if bar == nil || now.Stage != shown.Stage || now.Total != shown.Total {
			erase()
			bar = newBar(w, now.Total)
		}
		if shown = now; now.Length > 0 {
			now.Stage += fmt.Sprintf(", length %.10g", now.Length)
		}
		bar.Describe(now.Stage)
		_ = bar.Set(min(now.Done, max(now.Total-1, 0)))
	}
}

// newBar returns a bar for a known amount of work, and else a spinner.
func newBar(w io.Writer, total int) *progressbar.ProgressBar {
	options := []progressbar.Option{progressbar.OptionSetWriter(w), progressbar.OptionSetWidth(30), progressbar.OptionSetSpinnerChangeInterval(0)}
	if total <= 1 {
		return progressbar.NewOptions(-1, options...)
	}
	return progressbar.NewOptions(total, append(options, progressbar.OptionShowCount())...)
}
