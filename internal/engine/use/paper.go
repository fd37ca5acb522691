package use

import "slices"

// The uses of the paper's table. They mean nothing in any other.
const (
	Food Use = iota
	Business
	Education
	Green
	Office
	Residential
	Industrial
	Transport
)

var paper = Table{
	Food: {Name: "food", Label: "Food", Colour: "#F28E5B", Role: RoleShops, LandShare: 0.058, FloorShare: 0.10, JobM2: 25, OSMTags: []string{
		"amenity=restaurant", "amenity=cafe", "amenity=fast_food", "amenity=pub", "amenity=bar", "amenity=food_court", "amenity=ice_cream",
		"amenity=biergarten", "building=restaurant", "building=pub", "building=cafe",
	}},
	Business:    {Name: "business", Label: "Business", Colour: "#C8102E", Role: RoleShops, LandShare: 0.174, FloorShare: 0.25, JobM2: 35},
	Education:   {Name: "education", Label: "Education", Colour: "#56B4E9", Role: RoleSchool, LandShare: 0.047, FloorShare: 0.10, JobM2: 60},
	Green:       {Name: "green", Label: "Green", Colour: "#3F9B6B", Role: RoleGreen, LandShare: 0.065},
	Office:      {Name: "office", Label: "Office", Colour: "#1F4E9C", Role: RoleOffices, LandShare: 0.059, FloorShare: 0.10, JobM2: 20},
	Residential: {Name: "residential", Label: "Residential", Colour: "#F7E27A", Role: RoleHousing, LandShare: 0.333, FloorShare: 0.35},
	Industrial: {Name: "industrial", Label: "Industrial", Colour: "#9B6FB8", Role: RoleIndustry,
		LandShare: 0.190, FloorShare: 0.05, Remote: true, JobM2: 70},
	Transport: {Name: "transport", Label: "Transport", Colour: "#7A7A7A", Role: RoleTransport,
		LandShare: 0.074, FloorShare: 0.05, Remote: true, JobM2: 150},
}

// Paper returns the default table: the paper's eight uses, with its baseline shares and priority.
func Paper() Table { return slices.Clip(paper) }

// OrPaper returns the table, or the default in place of none.
func (t Table) OrPaper() Table {
	if len(t) == 0 {
		return Paper()
	}
	return t
}
