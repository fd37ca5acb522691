package blocks_test

import (
	"testing"

	"frontage/internal/engine/survey/blocks"
	"frontage/internal/support/fault"
	"frontage/internal/support/parallel"
	st "frontage/internal/testkit/shapetest"
)

func TestTheBoundaryIsNotBlamedForOtherLosses(t *testing.T) {
	corner, far := st.Rect(0, 0, 100, 100), st.Rect(500, 0, 600, 100)
	for kind, c := range map[string]struct {
		in   blocks.Layers
		opts blocks.Options
	}{
		"large_block":   {blocks.Layers{Ways: grid(3), Boundary: inputs(corner)}, blocks.Options{StreetWidthM: 12, MaxBlockM2: 1000}},
		"narrow_block":  {blocks.Layers{Ways: grid(3), Boundary: inputs(corner)}, blocks.Options{StreetWidthM: 150, MaxBlockM2: 1e6}},
		"excluded_area": {blocks.Layers{Ways: grid(3), Boundary: inputs(corner), Exclusions: inputs(corner)}, blocks.Defaults()},
	} {
		got, repairs := build(t, c.in, c.opts)
		if len(got) > 0 || len(repairs) != 1 || repairs[0].Kind != kind {
			t.Errorf("%s: got %d blocks, repairs %v", kind, len(got), repairs)
		}
	}
	for name, c := range map[string]struct {
		in      blocks.Layers
		pointer string
	}{
		"excluded":  {blocks.Layers{Blocks: inputs(corner, far), Boundary: inputs(corner), Exclusions: inputs(corner)}, "/blocks"},
		"too small": {blocks.Layers{Blocks: inputs(st.Rect(5, 5, 5.5, 5.5), far), Boundary: inputs(corner)}, "/blocks"},
		"outside":   {blocks.Layers{Blocks: inputs(far), Boundary: inputs(corner)}, "/boundary"},
	} {
		_, err := blocks.Build(t.Context(), parallel.NewPool(1), c.in, blocks.Defaults())
		if f, ok := fault.As(err); !ok || f.Fields[0].Pointer != c.pointer {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
