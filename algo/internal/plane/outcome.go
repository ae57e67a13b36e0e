package plane

import "errors"

// Outcome is the result for one of several nets that are routed together: a
// route, or an [*UnreachableError], an [*UnroutableError] or [ErrNotReached].
type Outcome struct {
	Route Route
	Err   error
}

// ErrNotReached says that routing was stopped before a net had its first route.
var ErrNotReached = errors.New("not reached")

// IsFinding reports whether err says that a net has no route, rather than that
// the work could not be done.
func IsFinding(err error) bool {
	var unreachable *UnreachableError
	var unroutable *UnroutableError
	return errors.As(err, &unreachable) || errors.As(err, &unroutable)
}
