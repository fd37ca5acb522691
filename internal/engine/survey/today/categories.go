package today

import (
	"regexp"
	"slices"
	"strings"

	"github.com/go-json-experiment/json"

	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
)

// Overture and Geofabrik have classes of their own, where they do not keep OpenStreetMap's words.

var placeClasses = by[string]("class").
	addUnder(site.Station, "railway_station,railway_halt,train_station,metro_station,subway_station,light_rail_and_subway_stations,"+
		"light_rail_and_subway_station").
	addUnder(site.Stop, "tram_station").
	addUnder(site.Park, "dog_park,state_park,national_park,sport_field").
	addUnder(site.School, "preschool,day_care_preschool,elementary_school,primary_school,middle_school,high_school,secondary_school,"+
		"private_school,public_school,charter_school,religious_school,montessori_school,college_university,place_of_learning").
	addUnder(site.Health, "doctor,medical_center,family_practice,general_dentistry,drugstore,pharmacy_and_drug_store,emergency_room,"+
		"health_care,health_and_medical,outpatient_care_facility").
	addUnder(site.Food, "food_and_drink,eat_and_drink,casual_eatery,coffee_shop,sandwich_shop,ice_cream_shop,tea_room,diner,bistro,"+
		"gastropub,beer_garden").
	addUnder(site.Shop, "shopping,retail,shopping_center,shopping_mall,superstore,market,market_place,general,florist,chemist,bookshop,"+
		"bookstore,beverages,optician,jeweller,stationery,newsagent,car_dealership,doityourself,garden_centre,hairdresser,travel_agent,laundry")

// classEndings are the last words of whole families of classes, such as thai_restaurant and shoe_shop.
var classEndings = map[string]string{
	"restaurant": site.Food, "bar": site.Food, "pub": site.Food, "cafe": site.Food,
	"store": site.Shop, "shop": site.Shop, "market": site.Shop, "clinic": site.Health, "dentist": site.Health,
}

// kindOfClass returns the kind of place that a class stands for, or "".
func kindOfClass(class string) string {
	class = foldName(class)
	if singular := strings.TrimSuffix(class, "s"); slices.Contains(site.PlaceKinds(), singular) {
		return singular
	}
	for _, known := range [...]*meanings[string]{placeKinds, placeClasses} {
		if kind, ok := known.ofValue(class); ok {
			return kind
		}
	}
	return classEndings[class[strings.LastIndex(class, "_")+1:]]
}

// These take a nested value apart, whether it is JSON, DuckDB's text for a struct, or cut short by a Shapefile.
var (
	primaryClass = regexp.MustCompile(`primary['"]?\s*:\s*['"]?(\w+)`)
	hierarchy    = regexp.MustCompile(`hierarchy['"]?\s*:\s*\[([^\]]*)`)
	classWord    = regexp.MustCompile(`[a-z][a-z_]*`)
)

// classes returns those in a field, the narrowest first. Alternate ones say what else a place is, and are passed over.
func (t Tags) classes(field string) []string {
	text := strings.ToLower(t.text(field))
	if field == "taxonomy_hierarchy" {
		return narrowestFirst(text)
	}
	if !strings.HasPrefix(text, "{") {
		return []string{t.get(field)}
	}
	var classes []string
	if match := primaryClass.FindStringSubmatch(text); match != nil {
		classes = append(classes, match[1])
	}
	if match := hierarchy.FindStringSubmatch(text); match != nil {
		classes = append(classes, narrowestFirst(match[1])...)
	}
	return classes
}

func narrowestFirst(path string) []string {
	classes := classWord.FindAllString(path, -1)
	slices.Reverse(classes)
	return classes
}

// name returns what a feature is called.
func (t Tags) name() string {
	for _, key := range [...]string{"name", "names_primary", "names_prim"} {
		if name := t.text(key); name != "" {
			return name
		}
	}
	var names struct {
		Primary string `json:"primary"`
	}
	if text := t.text("names"); text == "" || json.Unmarshal([]byte(text), &names) != nil {
		return ""
	}
	return names.Primary
}

var landClasses = by[use.Role]("class").
	addUnder(use.RoleHousing, "static_caravan").
	addUnder(use.RoleIndustry, "works").
	addUnder(use.RoleSchool, "schoolyard,driving_school").
	addUnder(use.RoleCivic, "military,barracks,base").
	addUnder(use.RoleTransport, "highway,airfield,pedestrian,plaza,traffic_island").
	addUnder(use.RoleGreen, "grave_yard,graveyard,flowerbed,track")

// LandUses returns the way from a class of Overture's or Geofabrik's land use to a site's use.
// As in an extract, farmland and other open land have none.
func LandUses(uses use.Table) func(class string) (use.Use, bool) {
	g := newGlossary(uses)
	return g.ofLandClass
}

func (g *glossary) ofLandClass(class string) (use.Use, bool) {
	for _, own := range [...]*meanings[use.Use]{g.land, g.activities} {
		if u, ok := own.ofValue(class); ok {
			return u, true
		}
	}
	for _, usual := range [...]*meanings[use.Role]{landUses, activities, landClasses} {
		if role, ok := usual.ofValue(class); ok {
			return g.uses.For(role), !g.isBareGreen(role)
		}
	}
	return 0, false
}
