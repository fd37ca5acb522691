package collect

import "strconv"

// ids follows the identifiers that a format keeps apart from a feature's attributes.
type ids struct {
	name   string // empty until the first
	field  int
	differ [2]bool // whether some id is not its feature's position, counted from 0 and from 1
}

// SetID gives the current feature its identifier. The identifiers become an attribute of that name,
// unless they only count the features or an attribute has the name already.
func (c *Collector) SetID(name string, id any) {
	if id == nil {
		return
	}
	if c.ids.name == "" {
		c.ids.name, c.ids.field = name, c.Attributes.NewField(name)
	}
	c.Attributes.Set(c.ids.field, id)
	for base, differ := range c.ids.differ {
		c.ids.differ[base] = differ || !isNumber(id, c.features+base)
	}
}

func (c *Collector) dropIdleIDs() {
	if c.ids.name != "" && (!c.ids.differ[0] || !c.ids.differ[1] || c.Attributes.Has(c.ids.name)) {
		c.Attributes.Drop(c.ids.field)
	}
}

func isNumber(id any, number int) bool {
	if text, ok := id.(string); ok {
		return text == strconv.Itoa(number)
	}
	return id == int64(number)
}
