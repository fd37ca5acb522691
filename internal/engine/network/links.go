package network

// spare is a sidewalk, a crossing or a square's outline.
type spare struct {
	landLine
	repair int // the record of its being dropped
}
