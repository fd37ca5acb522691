package collect

import (
	"context"
	"testing"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/geo"
	"frontage/internal/support/fault"
	"frontage/internal/support/table"
)

func TestALargeLayerIsCountedBeforeItIsHeld(t *testing.T) {
	const features = 10_000
	for _, c := range []struct{ maxBytes, lastFields, readings int }{{1 << 30, 1, 1}, {1000, 1, 2}, {1000, table.MaxFields + 1, 1}} {
		readings := 0
		dataset, err := gather(t.Context(), plan{maxBytes: c.maxBytes}, func(ctx context.Context) (*geo.Dataset, error) {
			readings++
			out := New(ctx)
			for i := range features {
				out.Attributes.Set(out.Attributes.Field("n"), int64(i))
				for field := 1; field < c.lastFields && i == features-1; field++ {
					out.Attributes.NewField("more")
				}
				if err := out.Add(geo.Feature{Points: []plane.Point{{X: float64(i)}}}); err != nil {
					if len(out.chunks)+len(out.chunk) > 0 {
						t.Error("the features were still held")
					}
					return nil, err
				}
			}
			return out.Dataset()
		})
		switch {
		case readings != c.readings:
			t.Errorf("%v: read %d times", c, readings)
		case c.lastFields > table.MaxFields:
			if !fault.Is(err, fault.TooLarge) {
				t.Errorf("%v: got %v", c, err)
			}
		case err != nil || len(dataset.Features) != features || len(dataset.Attributes.Fields) != 1 ||
			dataset.Features[features-1].Points[0].X != features-1 || dataset.Attributes.Value(features-1, 0) != int64(features-1):
			t.Errorf("%v: the layer did not come back whole: %v", c, err)
		}
	}
}
