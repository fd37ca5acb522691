package network_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/network"
	"frontage/internal/support/table"
	st "frontage/internal/testkit/shapetest"
)

// drawing is a layer of lines under construction. Its methods return a changed copy.
type drawing []drawn

type drawn struct {
	line plane.Line
	tags []any // name, value, name, value
}

func path(xy ...float64) drawn { return drawn{line: st.Line(xy...)} }

func (d drawn) tagged(tags ...any) drawn { return drawn{d.line, tags} }

// grid is size by size blocks of 100 m, with a line for each side of a block.
func grid(size int) (d drawing) {
	for i := range size + 1 {
		for j := range size {
			u, v := 100*float64(i), 100*float64(j)
			d = append(d, path(u, v, u, v+100), path(v, u, v+100, u))
		}
	}
	return d
}

// unnodedGrid is the same streets, with one straight line for each.
func unnodedGrid(size int) (d drawing) {
	for i := range size + 1 {
		u, far := 100*float64(i), 100*float64(size)
		d = append(d, path(u, 0, u, far), path(0, u, far, u))
	}
	return d
}

func (d drawing) with(more ...drawn) drawing { return slices.Concat(d, more) }

func (d drawing) without(xy ...float64) drawing {
	return slices.DeleteFunc(slices.Clone(d), func(x drawn) bool { return slices.Equal(x.line, path(xy...).line) })
}

func (d drawing) moved(move func(plane.Point) plane.Point) drawing {
	d = slices.Clone(d)
	for i := range d {
		d[i].line = slices.Clone(d[i].line)
		for j, p := range d[i].line {
			d[i].line[j] = move(p)
		}
	}
	return d
}

// surveyed turns the drawing and rounds it to a step, as longitude and latitude are rounded.
func (d drawing) surveyed(angle, step float64) drawing {
	return d.moved(func(p plane.Point) plane.Point {
		p = st.Turned(p, angle)
		return plane.Point{X: math.Round((p.X+1234)/step) * step, Y: math.Round((p.Y-567)/step) * step}
	})
}

func (d drawing) shuffled(random *rand.Rand) drawing {
	d = slices.Clone(d)
	random.Shuffle(len(d), func(i, j int) { d[i], d[j] = d[j], d[i] })
	for i := range d {
		if random.IntN(2) == 0 {
			d[i].line = st.Reversed(d[i].line)
		}
	}
	return d
}

func (d drawing) layer() ([]network.Input, *table.Table) {
	inputs, attributes := make([]network.Input, len(d)), &table.Table{Rows: make([][]table.Cell, len(d))}
	for i, x := range d {
		inputs[i] = network.Input{Line: x.line, Source: int32(i)}
		for tag := range slices.Chunk(x.tags, 2) {
			name := tag[0].(string)
			if attributes.Index(name) < 0 {
				attributes.Fields = append(attributes.Fields, table.Field{Name: name, Type: typeOf(tag[1])})
			}
			attributes.Rows[i] = append(attributes.Rows[i], table.Cell{Field: int32(attributes.Index(name)), Value: tag[1]})
		}
	}
	return inputs, attributes
}

func typeOf(value any) table.Type {
	switch value.(type) {
	case int64:
		return table.Integer
	case float64:
		return table.Real
	case bool:
		return table.Boolean
	}
	return table.Text
}

func (d drawing) clean(tb testing.TB, opts network.Options) *network.Cleaned {
	tb.Helper()
	inputs, attributes := d.layer()
	return clean(tb, inputs, attributes, opts)
}

func clean(tb testing.TB, inputs []network.Input, attributes *table.Table, opts network.Options) *network.Cleaned {
	tb.Helper()
	cleaned, err := network.Clean(tb.Context(), inputs, attributes, opts)
	if err != nil {
		tb.Fatal(err)
	}
	checkSound(tb, &cleaned.Network)
	return cleaned
}

// checkSound checks what site.Network promises.
func checkSound(tb testing.TB, n *site.Network) {
	tb.Helper()
	places := map[int32]plane.Point{}
	for i, s := range n.Segments {
		if len(s.Line) < 2 || len(slices.Compact(slices.Clone(s.Line))) != len(s.Line) || !(s.LengthM > 0) || s.LengthM != s.Line.Length() {
			tb.Fatalf("segment %d is malformed: %+v", i, s)
		}
		for end, node := range [2]int32{s.From, s.To} {
			p := s.Line[end*(len(s.Line)-1)]
			if known, seen := places[node]; seen && known != p || int(node) >= n.NodeCount {
				tb.Fatalf("node %d of %d is at both %v and %v", node, n.NodeCount, known, p)
			}
			places[node] = p
		}
	}
	if len(places) != n.NodeCount {
		tb.Fatalf("%d of %d nodes are used", len(places), n.NodeCount)
	}
}

// checkSettled checks that cleaning a network again changes nothing. It must have no levels.
func checkSettled(tb testing.TB, n *site.Network, opts network.Options) {
	tb.Helper()
	var inputs []network.Input
	for _, s := range n.Segments {
		inputs = append(inputs, network.Input{Line: s.Line, Source: s.Source})
	}
	again := clean(tb, inputs, nil, opts)
	if len(again.Repairs) > 0 {
		tb.Fatalf("cleaning again made repairs: %v, first %+v", kinds(again), again.Repairs[0])
	}
	if !sameNetwork(n, &again.Network) {
		tb.Fatalf("cleaning again changed the network: %d segments became %d", len(n.Segments), len(again.Network.Segments))
	}
}

func sameNetwork(a, b *site.Network) bool {
	return a.NodeCount == b.NodeCount && slices.EqualFunc(a.Segments, b.Segments, func(s, t site.Segment) bool {
		return s.From == t.From && s.To == t.To && s.Source == t.Source && s.LengthM == t.LengthM && slices.Equal(s.Line, t.Line)
	})
}

func kinds(cleaned *network.Cleaned) map[string]int {
	counts := map[string]int{}
	for _, repair := range cleaned.Repairs {
		counts[repair.Kind]++
	}
	return counts
}

func options(changes ...func(*network.Options)) network.Options {
	opts := network.Defaults()
	for _, change := range changes {
		if change != nil {
			change(&opts)
		}
	}
	return opts
}

func snap(m float64) func(*network.Options) { return func(o *network.Options) { o.SnapM = m } }
func unmerged(o *network.Options)           { o.Merge = false }
func keep(o *network.Options)               { o.Crossings = network.CrossingsKeep }
func join(o *network.Options)               { o.Crossings = network.CrossingsJoin }
func allStreets(o *network.Options)         { o.AllStreets = true }

func deadEnds(cleaned *network.Cleaned) (count int) {
	arms := make([]int, cleaned.Network.NodeCount)
	for _, s := range cleaned.Network.Segments {
		arms[s.From]++
		arms[s.To]++
	}
	for _, n := range arms {
		if n == 1 {
			count++
		}
	}
	return count
}

func checkSize(tb testing.TB, cleaned *network.Cleaned, segments int, lengthM float64) {
	tb.Helper()
	if n := &cleaned.Network; len(n.Segments) != segments || math.Abs(n.LengthM()-lengthM) > 0.6 {
		tb.Errorf("%d segments of %.2f m, want %d of %.2f m; repairs %v", len(n.Segments), n.LengthM(), segments, lengthM, kinds(cleaned))
	}
}

// wayLengths sums the ways of each kind.
func wayLengths(cleaned *network.Cleaned) (lengths [4]float64) {
	for _, way := range cleaned.Ways {
		lengths[way.Kind] += way.Line.Length()
	}
	return lengths
}
