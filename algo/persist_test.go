package algo

import (
	"context"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/algo/internal/plane"
	"github.com/keepout-eda/keepout/layout"
)

func TestTimeLeftProvesEachNet(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), time.Hour)
	defer cancel()
	r := &routing{Options: Options{Effort: Best, TimeLimit: time.Hour, Jobs: 2}, design: &layout.Design{}, improve: ctx}
	plain := r.newRectilinear([]layout.Shape{{Rect: layout.Box(100, 100, 101, 900)}}, nil, layout.SeamsClosed)
	random := rand.New(rand.NewPCG(1, 0))
	var nets []*net
	var optima []int64
	unproven := []*unprovenNet{nil}
	for step := int64(1); step <= 3; step++ {
		n, m := &net{}, coarse{plain, step}
		for i := range int64(40) {
			n.points = append(n.points, layout.Pt(25*i*step, random.Int64N(1000)*step))
		}
		want, err := m.route(ctx, n.points, plane.Search{Effort: plane.Exact})
		require.NoError(t, err)
		n.route, err = m.route(ctx, n.points, plane.Search{Effort: plane.Fast})
		require.NoError(t, err)
		require.False(t, n.route.Optimal)
		r.layOnPlane(n)
		nets, optima, unproven = append(nets, n), append(optima, plane.Length(want.Segments)), append(unproven, r.worthMoreTime(n, m))
	}
	require.NoError(t, r.useTimeLeft(unproven, false))
	for i, n := range nets {
		require.True(t, n.route.Optimal)
		require.Equal(t, optima[i], plane.Length(n.route.Segments))
		require.InDelta(t, optima[i], n.route.LowerBound, 0)
		require.Len(t, n.wires, len(n.route.Segments))
	}
}
