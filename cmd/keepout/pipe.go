package main

import (
	"errors"
	"os"
	"os/signal"
	"syscall"
)

// lenientPipe is standard output. Once its reader has gone, as head does, it
// drops what is written, so that the run still writes its files.
type lenientPipe struct{ file *os.File }

func newLenientPipe(file *os.File) lenientPipe {
	signal.Ignore(syscall.SIGPIPE)
	return lenientPipe{file}
}

func (p lenientPipe) Write(data []byte) (int, error) {
	n, err := p.file.Write(data)
	if errors.Is(err, syscall.EPIPE) {
		return len(data), nil
	}
	return n, err
}

// Stat tells a job which file the output is redirected to.
func (p lenientPipe) Stat() (os.FileInfo, error) { return p.file.Stat() }
