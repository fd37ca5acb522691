package collect

import (
	"fmt"
	"slices"
	"strings"

	"frontage/internal/geo"
	"frontage/internal/support/fault"
)

// Layer describes one of the layers in a file that can hold several.
type Layer struct {
	Name  string
	Kinds []geo.Kind // of the geometry that it holds
}

func (l Layer) String() string {
	kinds := make([]string, len(l.Kinds))
	for i, kind := range l.Kinds {
		kinds[i] = kind.String()
	}
	if len(kinds) == 0 {
		kinds = []string{"no geometry"}
	}
	return fmt.Sprintf("%s (%s)", fault.Quote(l.Name), strings.Join(kinds, ", "))
}

// Choose returns the position of the only layer, or of the only one that holds the kind wanted.
// The container is what the file is called in an error, such as "GeoPackage".
func Choose(container string, layers []Layer, want geo.Kind) (int, error) {
	var fitting []Layer
	chosen := 0
	for i, layer := range layers {
		if slices.Contains(layer.Kinds, want) {
			fitting = append(fitting, layer)
			chosen = i
		}
	}
	switch {
	case len(layers) == 1, len(fitting) == 1:
		return chosen, nil
	case len(fitting) == 0:
		return 0, fault.New(fault.Unusable, "the %s has no layer of %s. It holds %s", container, want, list(layers))
	default:
		return 0, fault.New(fault.Unusable,
			"the %s has %d layers of %s: name the one to read with an option such as network_layer or blocks_layer. It holds %s",
			container, len(fitting), want, list(layers))
	}
}

func list(layers []Layer) string {
	const most = 30
	var names []string
	for _, layer := range layers[:min(len(layers), most)] {
		names = append(names, layer.String())
	}
	if len(layers) > most {
		names = append(names, fmt.Sprintf("and %d more", len(layers)-most))
	}
	return strings.Join(names, ", ")
}
