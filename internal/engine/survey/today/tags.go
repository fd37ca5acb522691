package today

import (
	"strings"

	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
)

const (
	eating   = "restaurant,cafe,fast_food,pub,bar,food_court,ice_cream,biergarten"
	schools  = "school,kindergarten,college,university,childcare,language_school,music_school"
	medicine = "hospital,clinic,doctors,dentist"
	shops    = "*,supermarket,convenience,mall,department_store,bakery,butcher,greengrocer,grocery,clothes,kiosk"
)

// activities is what is done in a building, or on a piece of land.
var activities = by[use.Role]("amenity", "shop", "office", "tourism", "healthcare", "craft", "leisure").
	add(use.RoleShops, "shop="+shops+" amenity="+eating+",bank,pharmacy,post_office,cinema,nightclub,casino,fuel,marketplace,car_wash "+
		"tourism=hotel,hostel,guest_house,motel leisure=fitness_centre,bowling_alley").
	add(use.RoleSchool, "amenity="+schools).
	add(use.RoleOffices, "office=*").
	add(use.RoleCivic, "healthcare=* tourism=museum,gallery leisure=sports_centre,sports_hall,stadium,ice_rink amenity="+medicine+
		",place_of_worship,townhall,courthouse,police,fire_station,prison,library,theatre,arts_centre,community_centre,social_facility,embassy").
	add(use.RoleHousing, "amenity=nursing_home").
	add(use.RoleIndustry, "craft=*").
	add(use.RoleTransport, "amenity=bus_station,ferry_terminal,parking")

// institutions fill a building, where a shop or a surgery has its ground floor.
var institutions = by[bool]("amenity", "tourism").
	add(true, "amenity=school,college,university,hospital,place_of_worship,townhall,courthouse,theatre tourism=hotel,museum")

var buildingUses = by[use.Role]("building_use", "building").
	addUnder(use.RoleHousing, "residential,apartments,house,detached,semidetached_house,semi,terrace,bungalow,dormitory,farm,cabin,"+
		"static_caravan,houseboat,dwelling_house,housing,homes,flats,dwelling,single_family,multi_family,"+
		"apartment,multifamily,semi_detached,terraced_house,townhouse,stilt_house,ger,trullo,presbytery").
	addUnder(use.RoleShops, "retail,commercial,supermarket,kiosk,shop,shops,hotel,mall,entertainment,restaurant,pub,cafe").
	addUnder(use.RoleSchool, "school,college,university,kindergarten").
	addUnder(use.RoleOffices, "office,offices").
	addUnder(use.RoleCivic, "civic,public,government,hospital,medical,church,chapel,cathedral,mosque,synagogue,temple,religious,"+
		"monastery,shrine,military,barracks,pavilion,clinic,post_office,"+
		"museum,theatre,library,fire_station,sports_centre,sports_hall,stadium,community_centre").
	addUnder(use.RoleIndustry, "industrial,industry,warehouse,factory,manufacture,hangar,depot,workshop,"+
		"barn,farm_auxiliary,greenhouse,cowshed,stable,agricultural").
	addUnder(use.RoleTransport, "train_station,transportation,parking")

// form is a building's kind, as far as that tells its storeys.
type form uint8

const (
	anyForm   form = iota
	house          // of a few storeys, whatever stands near it
	hall           // of one storey, however tall
	ancillary      // of one storey, and nobody lives or works in it
	roof           // with no floor area
)

var forms = by[form]("building", "amenity").
	add(house, "building=house,detached,semidetached_house,semi,terrace,farm,dwelling_house,single_family,"+
		"semi_detached,terraced_house,townhouse,stilt_house,presbytery").
	add(hall, "building=bungalow,cabin,static_caravan,houseboat,kiosk,industrial,warehouse,factory,manufacture,hangar,supermarket,"+
		"ger,trullo,depot,shrine,pavilion,church,chapel,cathedral,mosque,synagogue,temple,"+
		"sports_hall,sports_centre,stadium amenity=place_of_worship").
	add(ancillary, "building=garage,garages,shed,hut,outbuilding,service,utility,toilets,transformer_tower,storage_tank,silo,container,tower,"+
		"water_tower,elevator,entrance,barn,farm_auxiliary,greenhouse,cowshed,stable,agricultural,allotment_house,boathouse,"+
		"tank,chimney,gasometer,digester,slurry_tank,substation,bunker,guardhouse,glasshouse,conservatory,sty,beach_hut,wayside_shrine,"+
		"mausoleum,tomb,ship,tent amenity=toilets").
	add(roof, "building=roof,carport,canopy,shelter,bridge,bridge_structure,grandstand,ruins,collapsed,construction amenity=shelter")

// structures are mapped as building=yes, with another tag to say what they are. A generator may be panels on a roof.
var structures = by[form]("man_made", "power", "historic", "military").
	add(ancillary, "man_made=storage_tank,tank,chimney,silo,tower,water_tower,communications_tower,cooling_tower,mast,gasometer,"+
		"lighthouse,windmill,kiln,crane,reservoir_covered,pumping_station,ventilation_shaft,street_cabinet,obelisk "+
		"power=substation,sub_station,transformer historic=monument,memorial,tomb,city_gate,tower military=bunker").
	add(roof, "man_made=bridge,pier,canopy historic=ruins")

// purposes tell that a building with no other use is not housing.
var purposes = by[use.Role]("man_made", "power", "industrial", "railway", "public_transport", "aeroway", "military", "historic",
	"amenity", "leisure", "tourism").
	add(use.RoleIndustry, "man_made=works,wastewater_plant,water_works,storage_tank,silo,chimney,gasometer power=plant industrial=* "+
		"amenity=recycling,waste_transfer_station,post_depot,vehicle_inspection").
	add(use.RoleTransport, "railway=* public_transport=* aeroway=* amenity=bicycle_parking,parking_entrance").
	add(use.RoleShops, "amenity=car_rental,veterinary,bureau_de_change,studio,events_venue").
	add(use.RoleCivic, "military=* historic=castle,fort,church leisure=* tourism=information,zoo,aquarium,theme_park "+
		"amenity=public_building,conference_centre,exhibition_centre,social_centre,monastery,crematorium,public_bath,research_institute")

var landUses = by[use.Role]("landuse", "leisure", "natural").
	add(use.RoleHousing, "landuse=residential").
	add(use.RoleShops, "landuse=retail").
	add(use.RoleOffices, "landuse=commercial").
	add(use.RoleCivic, "landuse=civic,civil,civic_admin,institutional,religious").
	add(use.RoleSchool, "landuse=education").
	add(use.RoleIndustry, "landuse=industrial,port,quarry,landfill,depot").
	add(use.RoleTransport, "landuse=railway,garages").
	add(use.RoleGreen, "landuse=grass,forest,cemetery,allotments,recreation_ground,village_green natural=wood,scrub,heath,grassland "+
		"leisure=park,garden,pitch,playground,common,dog_park,recreation_ground")

// reserve is a kind of protected land. One of lower rank wins an overlap.
type reserve struct {
	reason string
	role   use.Role
	open   bool
	rank   int
}

// sentReserve is a polygon of the protected layer that says no more of itself.
var sentReserve = reserve{reason: "protected", role: use.RoleGreen}

var reserves = func() *meanings[reserve] {
	m := by[reserve]("leisure", "landuse", "amenity", "natural")
	for i, r := range []struct {
		reason string
		role   use.Role
		open   bool
		tags   string
	}{
		{"cemetery", use.RoleGreen, false, "landuse=cemetery,churchyard amenity=grave_yard,graveyard"},
		{"park", use.RoleGreen, false, "leisure=park,garden,common,playground,dog_park landuse=village_green"},
		{"allotments", use.RoleGreen, false, "landuse=allotments"},
		{"playing_field", use.RoleGreen, false, "leisure=pitch,track,recreation_ground,playing_field landuse=recreation_ground"},
		{"rail", use.RoleTransport, false, "landuse=railway,rail"},
		{"golf_course", use.RoleGreen, true, "leisure=golf_course"},
		{"nature_reserve", use.RoleGreen, true, "leisure=nature_reserve"},
		{"wetland", use.RoleGreen, true, "natural=wetland"},
		{"wood", use.RoleGreen, false, "natural=wood landuse=forest"},
		{"farmland", use.RoleGreen, true, "landuse=farmland,meadow,orchard,vineyard,greenhouse_horticulture,plant_nursery"},
	} {
		m.add(reserve{r.reason, r.role, r.open, i + 1}, r.tags)
	}
	return m
}()

// isPrivateGarden is true of a garden that nothing marks as the public's: most that are mapped lie behind houses.
func (t Tags) isPrivateGarden() bool {
	return t.is("leisure", "garden") && (t.is("access", "private") || t.is("garden_type", "residential", "private") ||
		t.get("name") == "" && !t.is("access", "yes", "public", "permissive"))
}

var placeKinds = by[string]("amenity", "shop", "healthcare", "leisure", "landuse", "railway", "highway", "public_transport").
	add(site.Food, "amenity="+eating).
	add(site.School, "amenity=school,kindergarten,college,university").
	add(site.Health, "amenity=pharmacy,"+medicine+" healthcare=*").
	add(site.Shop, "shop="+shops+" amenity=marketplace").
	add(site.Park, "leisure=park,garden,common,playground,pitch,recreation_ground landuse=recreation_ground,village_green").
	add(site.Station, "railway=station,halt amenity=bus_station,ferry_terminal").
	add(site.Stop, "highway=bus_stop railway=tram_stop")

// developments is land that is part of a town, has been, or is about to be. The meaning is its kind in the context layer, if any.
var developments = by[string]("landuse", "amenity", "leisure").
	add("", "landuse=residential,retail,commercial,industrial,garages,depot,port,education,"+
		"farmyard,railway,cemetery,allotments,recreation_ground "+
		"amenity=school,college,university,hospital leisure=park,pitch").
	add("brownfield", "landuse=brownfield").
	add("construction", "landuse=construction").
	add("car_park", "amenity=parking")

func (t Tags) isSquare() bool { return t.is("place", "square") || t.is("amenity", "marketplace") }

// isRailway is true of track in use that has land of its own, which a tram's in the street has not.
func (t Tags) isRailway() bool {
	return t.is("railway", "rail", "light_rail", "narrow_gauge", "subway", "monorail", "funicular", "preserved") && !t.isOffGround() &&
		(!t.is("railway", "subway") || !strings.HasPrefix(t.get("layer"), "-"))
}
