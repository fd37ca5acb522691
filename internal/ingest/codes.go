package ingest

import (
	"cmp"
	"context"
	"math"
	"regexp"
	"slices"
	"strings"

	"frontage/internal/engine/survey/today"
	"frontage/internal/support/parallel"
	"frontage/internal/support/table"
)

// maxCodes is more than any classification has. A field with more values holds ids or measures.
const maxCodes = 1000

// Codes is what a person needs to choose an observed layer's field, and to write its crosswalk.
type Codes struct {
	Field  *string      `json:"field"` // the likeliest
	Fields []CodedField `json:"fields"`
}

// CodedField is a field with its codes, from the largest area down.
type CodedField struct {
	Name  string `json:"name"`
	Codes []Code `json:"codes"`
}

// Code is one value of a field.
type Code struct {
	Code         string  `json:"code"`
	FeatureCount int     `json:"feature_count"`
	AreaShare    float64 `json:"area_share"`
	Use          *string `json:"use"` // a guess
}

// ListCodes reads a layer from an upload with the names of CodesForm. Areas are shares, and so need no coordinate system.
func ListCodes(ctx context.Context, pool *parallel.Pool, upload Upload) (*Codes, error) {
	r, err := parse(pool, CodesForm(), upload, nil)
	if err != nil {
		return nil, err
	}
	if !r.has(observedLayer) {
		return nil, errNoObserved
	}
	l, err := r.readLayer(ctx, observedLayer)
	if err != nil {
		return nil, under(observedLayer, err)
	}
	uses, found, best := r.uses.OrPaper(), &Codes{}, -1.0
	guess := today.Guesser(uses)
	for field, codes := range l.codes() {
		if len(codes) == 0 {
			continue
		}
		name, guessed, score := l.attributes.Fields[field].Name, map[string]bool{}, 0.0
		for i := range codes {
			if u, worded, ok := guess(codes[i].Code); ok {
				codes[i].Use, guessed[uses[u].Name] = &uses[u].Name, true
				score += codes[i].AreaShare
				if worded {
					score += codes[i].AreaShare / 2
				}
			}
		}
		if len(guessed) < 2 { // such as the city's name, on every feature
			score /= 4
		}
		if codeFieldNames.MatchString(name) {
			score += 0.5
		}
		found.Fields = append(found.Fields, CodedField{name, codes})
		if score > best {
			found.Field, best = &name, score
		}
	}
	return found, ctx.Err()
}

var codeFieldNames = regexp.MustCompile(`(?i)zon|use|class|categ|code|type`)

// codes returns each field's values; none if it has too many.
func (l *layer) codes() [][]Code {
	areas, total := map[int32]float64{}, 0.0
	var features []int32
	for _, p := range l.parts {
		if _, seen := areas[p.source]; !seen {
			features = append(features, p.source)
		}
		area := drawnArea(p)
		areas[p.source] += area
		total += area
	}
	codes, places := make([][]Code, len(l.attributes.Fields)), make([]map[string]int, len(l.attributes.Fields))
	for _, feature := range features {
		for _, cell := range l.attributes.Row(int(feature)) {
			field, code := cell.Field, strings.TrimSpace(table.AsText(cell.Value))
			if code == "" || len(codes[field]) > maxCodes {
				continue
			}
			if places[field] == nil {
				places[field] = map[string]int{}
			}
			if _, seen := places[field][code]; !seen {
				places[field][code] = len(codes[field])
				codes[field] = append(codes[field], Code{Code: code})
			}
			c := &codes[field][places[field][code]]
			c.FeatureCount++
			if total > 0 {
				c.AreaShare = min(c.AreaShare+areas[feature]/total, 1)
			}
		}
	}
	for field := range codes {
		if len(codes[field]) > maxCodes {
			codes[field] = nil
		}
		slices.SortStableFunc(codes[field], func(a, b Code) int { return cmp.Compare(b.AreaShare, a.AreaShare) })
	}
	return codes
}

// drawnArea is a polygon's area in its file's units, whichever way its rings run.
func drawnArea(p part) (area float64) {
	for i, ring := range p.paths {
		if i == 0 {
			area = math.Abs(ring.SignedArea())
		} else {
			area -= math.Abs(ring.SignedArea())
		}
	}
	if area > 0 && area < 1e100 { // not so of absurd coordinates
		return area
	}
	return 0
}
