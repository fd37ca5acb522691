package network

import (
	"encoding/json"
	"iter"
	"slices"
	"strings"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/support/table"
)

// looksLikeOverture tells Overture's class and subtype from the many fields of those names.
func (w *way) looksLikeOverture() bool {
	return w.has(tagSubtype, "road", "rail") || w.has(tagClass, "residential", "living_street", "unclassified", "footway")
}

// takeOvertureClass turns the class of an Overture segment into OpenStreetMap's tags.
func (w *way) takeOvertureClass() {
	class := strings.ToLower(w.first(tagClass))
	switch subtype := strings.ToLower(w.first(tagSubtype)); {
	case subtype == "water":
		w.set(tagRoute, "ferry")
	case class == "tram":
		w.set(tagOtherThing, class)
	case isRailway(class):
		w.set(tagRailway, class)
	case subtype == "rail" || strings.HasSuffix(class, "_gauge"):
		w.set(tagRailway, "rail")
	case class == "" && subtype != "road":
	case meansNo(class):
		w.set(tagHighway, "road")
	default:
		w.set(tagHighway, class)
	}
	w.takeSubclass(w.first(tagSubclass))
	var names struct{ Primary string }
	if len(w[tagNames]) > 0 && json.Unmarshal([]byte(w.first(tagNames)), &names) == nil && names.Primary != "" {
		w.set(tagName, names.Primary)
	}
}

func (w *way) takeSubclass(subclass string) {
	switch subclass {
	case "link":
		w.set(tagLink, "yes")
	case "sidewalk":
		w.set(tagFootway, subclass)
	case "crosswalk", "cycle_crossing":
		w.set(tagFootway, "crossing")
	case "driveway", "parking_aisle":
		w.set(tagService, subclass)
	}
}

// rule is an item in one of Overture's lists, which may hold for only a stretch of its line.
type rule struct {
	field      string
	Between    []float64 // fractions of the line's length
	Value      any
	Values     []string
	AccessType string `json:"access_type"`
	When       struct {
		Heading, During         string
		Mode, Using, Recognized []string
		Vehicle                 []any
	}
}

// asJSON rewrites a list as Python prints it.
var asJSON = strings.NewReplacer("'", `"`, "None", "null", "NULL", "null", "array(", "", ", dtype=object)", "", ")", "")

// maxRules is far more than a real segment has. Each is weighed for each stretch.
const maxRules = 100

func appendRules(rules []rule, field, text string) []rule {
	var added []rule
	if json.Unmarshal([]byte(text), &added) != nil && json.Unmarshal([]byte(asJSON.Replace(text)), &added) != nil {
		return rules
	}
	for _, r := range added[:min(len(added), maxRules-len(rules))] {
		r.field = strings.ToLower(strings.TrimSpace(field))
		rules = append(rules, r)
	}
	return rules
}

func (r *rule) apply(w *way, along float64) {
	if len(r.Between) == 2 && (along < r.Between[0] || along > r.Between[1]) {
		return
	}
	switch value := table.AsText(r.Value); r.field {
	case "level_rules":
		w.set(tagLayer, value)
	case "width_rules":
		w.set(tagWidthM, value)
	case "subclass_rules":
		w.takeSubclass(value)
	case "access_restrictions":
		r.applyAccess(w)
	default:
		for _, flag := range r.Values {
			w.takeFlag(flag)
		}
	}
}

func (w *way) takeFlag(flag string) {
	switch flag {
	case "is_bridge":
		w.set(tagBridge, "yes")
	case "is_tunnel":
		w.set(tagTunnel, "yes")
	case "is_link":
		w.set(tagLink, "yes")
	case "is_indoor":
		w.set(tagIndoor, "yes")
	case "is_under_construction":
		w.set(tagHighway, "construction")
	case "is_abandoned", "is_disused":
		w.set(tagHighway, "abandoned")
	}
}

func (r *rule) applyAccess(w *way) {
	when, denied := &r.When, r.AccessType == "denied"
	if when.During != "" || len(when.Vehicle) > 0 {
		return
	}
	if when.Heading != "" {
		if denied && (len(when.Mode) == 0 || slices.Contains(when.Mode, "motor_vehicle")) {
			w.set(tagOneway, "yes")
		}
		return
	}
	value := "yes"
	switch {
	case denied && len(when.Using)+len(when.Recognized) > 0:
		return
	case denied:
		value = "no"
	case slices.Contains(when.Recognized, "as_private"):
		value = "private"
	}
	if len(when.Mode) == 0 {
		w.set(tagAccess, value)
	} else if slices.Contains(when.Mode, "foot") {
		w.set(tagFoot, value)
	}
}

// pieces yields an input's line with its tags: in pieces, if rules hold for only part of it.
func (r *tagReader) pieces(input Input) iter.Seq2[plane.Line, *way] {
	return func(yield func(plane.Line, *way) bool) {
		whole := r.read(int(input.Source))
		var cuts []float64
		for i := range r.rules {
			cuts = append(cuts, r.rules[i].Between...)
		}
		if len(cuts) == 0 {
			yield(input.Line, whole)
			return
		}
		slices.Sort(cuts)
		rest, lengthM, from := input.Line, input.Line.Length(), 0.0
		for _, to := range cuts {
			if min(to-from, 1-to)*lengthM <= 2*cutReachM {
				continue
			}
			var piece plane.Line
			piece, rest = cutLine(rest, rest.Length()-(1-to)*lengthM)
			if !yield(piece, r.readAt(int(input.Source), (from+to)/2)) {
				return
			}
			from = to
		}
		yield(rest, r.readAt(int(input.Source), (from+1)/2))
	}
}

// cutReachM is how far a cut moves to fall on a vertex: fractions are rounded.
const cutReachM = 0.5

func cutLine(l plane.Line, atM float64) (before, after plane.Line) {
	for i := 1; i < len(l); i++ {
		step := l[i-1].Distance(l[i])
		if atM < step-cutReachM {
			cut := plane.Line{l[i-1].Toward(l[i], atM/step)}
			return slices.Concat(l[:i], cut), slices.Concat(cut, l[i:])
		}
		atM -= step
		if atM <= cutReachM {
			return l[:i+1], l[i:]
		}
	}
	return l, l[len(l)-1:]
}
