package plan

// Allowed is what a policy's rules allow on one block, taken as if vacant.
type Allowed struct {
	FloorAreaM2 *float64 `cbor:"1,keyasint,omitempty"` // nil if nothing limits it
	Dwellings   *float64 `cbor:"2,keyasint,omitempty"` // likewise; a whole number
	LimitedBy   string   `cbor:"3,keyasint,omitempty"` // the member of a rule that binds, on the largest part that it limits
	Rule        string   `cbor:"4,keyasint,omitempty"` // that rule's name, if it is one of areas
	Zone        string   `cbor:"5,keyasint,omitempty"`
	NetM2       float64  `cbor:"6,keyasint"`
	// SupportedFAR is what the block would have if all the allowed floor area were placed by accessibility.
	SupportedFAR float64     `cbor:"7,keyasint,omitempty"`
	Exclusions   []Exclusion `cbor:"8,keyasint,omitempty"`
}

// Exclusion is the land that one rule keeps clear.
type Exclusion struct {
	Rule   string  `cbor:"1,keyasint"`
	AreaM2 float64 `cbor:"2,keyasint"`
}

// FAR returns the allowed floor area over the net land, or nil if either is missing.
func (a *Allowed) FAR() *float64 {
	if a.FloorAreaM2 == nil || a.NetM2 == 0 {
		return nil
	}
	return new(*a.FloorAreaM2 / a.NetM2)
}

// AllowedSummary adds up the blocks that the rules limit.
type AllowedSummary struct {
	Dwellings   float64 `json:"dwellings" cbor:"1,keyasint"`
	FloorAreaM2 float64 `json:"floor_area_m2" cbor:"2,keyasint"`
	// These two are nil unless today's homes are known. A block that has more than it is allowed has no headroom, and takes none from others.
	TodayDwellings    *float64 `json:"today_dwellings" cbor:"3,keyasint"`
	HeadroomDwellings *float64 `json:"headroom_dwellings" cbor:"4,keyasint"`
	UnlimitedBlocks   int      `json:"unlimited_block_count" cbor:"5,keyasint"` // which the sums leave out
	UnlimitedM2       float64  `json:"unlimited_m2" cbor:"6,keyasint"`
	Zones             []Zone   `json:"zones" cbor:"7,keyasint"` // from the one where access is most held down
}

// OtherLand names the zone of the land that no rule of areas limits.
const OtherLand = "other land"

// Zone adds up the blocks whose largest part is known by one rule.
type Zone struct {
	Name        string  `json:"name" cbor:"1,keyasint"`
	NetM2       float64 `json:"net_m2" cbor:"2,keyasint"`
	Dwellings   float64 `json:"dwellings" cbor:"3,keyasint"`
	FloorAreaM2 float64 `json:"floor_area_m2" cbor:"4,keyasint"`
	// These are means over the net land whose floor area is limited.
	Access       float64 `json:"access" cbor:"5,keyasint"`
	AllowedFAR   float64 `json:"allowed_far" cbor:"6,keyasint"`
	SupportedFAR float64 `json:"supported_far" cbor:"7,keyasint"`
	// HeldDownM2 is the floor area by which its blocks are allowed less than their accessibility supports.
	HeldDownM2 float64 `json:"held_down_m2" cbor:"8,keyasint"`
}

// Area is what one of a policy's rules of areas came to.
type Area struct {
	Name   string  `json:"name" cbor:"1,keyasint"`
	AreaM2 float64 `json:"area_m2" cbor:"2,keyasint"` // of the land that is not protected
}
