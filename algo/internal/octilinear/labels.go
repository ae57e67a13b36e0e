package octilinear

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/keepout-eda/keepout/algo/internal/terrain"
	"github.com/keepout-eda/keepout/internal/container"
	"github.com/keepout-eda/keepout/internal/geom"
	"github.com/keepout-eda/keepout/layout"
)

const (
	// labelsPerPort is the most ways that are followed through a port inside an obstacle.
	labelsPerPort = 6
	// mostLinks is the most links that one search tries.
	mostLinks = 200_000
)

// label is a legal way from the start to a port.
type label struct {
	port   int
	before *label
	// link leads here from the port before.
	link   []layout.Segment
	length float64
	// tail is the way since it was last outside the obstacles, and spent what that has used of each limit.
	tail  []layout.Segment
	spent []float64
	// beaten is set once another label of the port is no worse in any respect.
	beaten bool
}

func (l *label) beats(other *label) bool {
	for i, spent := range l.spent {
		if spent > other.spent[i] {
			return false
		}
	}
	return l.length <= other.length
}

// port is a point that a path may turn at.
type port struct {
	at layout.Point
	// toGo is the distance to the goal, and reach the longest link that is tried here.
	toGo, reach float64
	inSoft      bool
	labels      []*label
}

// labelSearch is A* with resource limits, on the links between all pairs of ports.
type labelSearch struct {
	*Router
	ports []port
	queue container.Heap[float64, *label]
	tried int
}

// throughPorts returns a path with the same ends that is no longer. Those ends
// are among the points, which lie about a pitch apart.
func (r *Router) throughPorts(ctx context.Context, path []layout.Segment, points []layout.Point, pitch int64) []layout.Segment {
	from, to, bound := path[0].A, path[len(path)-1].B, Length(path).Float()*(1-1e-9)
	s := labelSearch{Router: r}
	slices.SortFunc(points, geom.ComparePoints)
	for _, at := range slices.Compact(points) {
		if !r.Free(at) {
			continue
		}
		p := port{at: at, toGo: r.distance(at, to), reach: math.Inf(1), inSoft: r.inSoft(at)}
		if p.inSoft && at != from && at != to {
			// A longer link leaves the obstacle near another port.
			p.reach = float64(r.solid.Limit(layout.Segment{A: at, B: at.Add(layout.Pt(1, 0))})) + 2*float64(pitch)
		}
		if s.ports = append(s.ports, p); at == from {
			s.queue.Push(0, &label{port: len(s.ports) - 1})
		}
	}
	for s.queue.Len() > 0 && s.tried < mostLinks && ctx.Err() == nil {
		switch _, l := s.queue.Pop(); {
		case l.beaten:
		case s.ports[l.port].at == to:
			return l.path()
		default:
			s.expand(l, bound)
		}
	}
	return path
}

func (l *label) path() []layout.Segment {
	if l.before == nil {
		return nil
	}
	return append(l.before.path(), l.link...)
}

// expand follows the links from a label that may lead to a path shorter than a bound.
func (s *labelSearch) expand(l *label, bound float64) {
	from := s.ports[l.port]
	for i := range s.ports {
		to := &s.ports[i]
		distance := s.distance(from.at, to.at)
		length := l.length + distance
		if i == l.port || length+to.toGo >= bound || distance > min(from.reach, to.reach) || !to.wants(length) {
			continue
		}
		link := s.appendLink(nil, from.at, to.at)
		if s.follow(l, i, link, length) && !to.inSoft || len(link) == 1 {
			continue
		}
		corner := s.bend(to.at, from.at)
		s.follow(l, i, []layout.Segment{{A: from.at, B: corner}, {A: corner, B: to.at}}, length)
	}
}

// wants reports whether a label of some length could be kept.
func (p *port) wants(length float64) bool {
	room := 1
	if p.inSoft {
		room = labelsPerPort
	}
	return len(p.labels) < room || length < p.labels[room-1].length*(1-1e-12)
}

// follow labels a port by a link, and reports whether that is legal.
func (s *labelSearch) follow(l *label, i int, link []layout.Segment, length float64) bool {
	s.tried++
	if l.before != nil && terrain.Along(l.link[len(l.link)-1]).Step.Add(terrain.Along(link[0]).Step) == (layout.Point{}) ||
		slices.ContainsFunc(link, func(w layout.Segment) bool { return !s.hard.Clear(w) }) {
		return false
	}
	tail := slices.Concat(l.tail, link)
	if s.solid.Overlong(tail) != nil {
		return false
	}
	to, next := &s.ports[i], &label{port: i, before: l, link: link, length: length}
	if to.inSoft {
		next.tail, next.spent = tail, s.solid.Spent(tail)
	}
	if slices.ContainsFunc(to.labels, func(old *label) bool { return old.beats(next) }) {
		return true
	}
	to.labels = slices.DeleteFunc(to.labels, func(old *label) bool {
		old.beaten = next.beats(old)
		return old.beaten
	})
	place, _ := slices.BinarySearchFunc(to.labels, length, func(old *label, length float64) int { return cmp.Compare(old.length, length) })
	to.labels = slices.Insert(to.labels, place, next)
	s.queue.Push(length+to.toGo, next)
	return true
}
