package policy

// Criteria is a number for each criterion of a layout: its weight, or a plan's score on it from 0 to 1.
type Criteria struct {
	// Accessibility is that of the uses which seek it, and the lack of it for remote ones.
	Accessibility float64 `json:"accessibility" cbor:"1,keyasint"`
	// LikeBesideLike is the share of facing edges that have one use on both sides. Uses that suit each other count in part.
	LikeBesideLike float64 `json:"like_beside_like" cbor:"2,keyasint"`
	// HousingApart is the share of housing with no industry or transport in or beside its block.
	HousingApart float64 `json:"housing_apart" cbor:"3,keyasint"`
	// Walks is the share of housing within a walk of a park, shops and a school: the mean over those.
	Walks float64 `json:"walks" cbor:"4,keyasint"`
	// FlatLand is how flat the land is under industry and other large buildings. It is 1 without terrain.
	FlatLand float64 `json:"flat_land" cbor:"5,keyasint"`
}

// DefaultCriteria returns the weights of a policy that states none.
func DefaultCriteria() Criteria {
	return Criteria{Accessibility: 2, LikeBesideLike: 3, HousingApart: 2, Walks: 3, FlatLand: 3}
}
