package today

import (
	"cmp"
	"strconv"
	"strings"
)

const houseNumber = "addr_housenumber"

// addressCount is how many addresses a feature has: 1;3 is two, and 2-8 is four on one side of a street.
func (t Tags) addressCount() int {
	numbers := cmp.Or(t.text(houseNumber), t.text("housenumber"), t.text("house_number"))
	if numbers == "" && cmp.Or(t.text("addr_housename"), t.text("address")) != "" {
		return 1
	}
	count := 0
	for number := range strings.FieldsFuncSeq(numbers, func(r rune) bool { return r == ';' || r == ',' }) {
		count += runLength(number)
	}
	return count
}

// runLength counts the numbers from one to another on the same side of a street. Anything else, such as 37-12 in Queens, is one address.
func runLength(text string) int {
	const mostInRow = 12 // a judgement: a longer run is a block and a lot
	from, to, _ := strings.Cut(text, "-")
	first, firstErr := strconv.Atoi(strings.TrimSpace(from))
	last, lastErr := strconv.Atoi(strings.TrimSpace(to))
	if span := last - first; firstErr == nil && lastErr == nil && span > 0 && span%2 == 0 && span/2 < mostInRow {
		return span/2 + 1
	}
	return 1
}

// addAddresses gives buildings the addresses that are mapped as points inside them. A shop's or an office's is no home's.
func (s *surveyor) addAddresses(all []building, footprints footprints, features []Feature) {
	inside := map[int32]int{}
	for i := range features {
		f := &features[i]
		if len(f.Points) == 0 || f.Tags.text(houseNumber) == "" {
			continue
		}
		if _, _, isActive := s.activity(f.Tags); isActive {
			continue
		}
		if owner := footprints.at(f.Points[0]); owner >= 0 {
			inside[owner] += f.Tags.addressCount()
			all[owner].addresses = max(all[owner].addresses, inside[owner])
		}
	}
}
