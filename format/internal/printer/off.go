package printer

import "strings"

// These words, anywhere in a comment, switch formatting off and on again.
const (
	offMarker = "esofmt_off"
	onMarker  = "esofmt_on"
)

// OffAfter reports whether formatting is off after a comment, given whether it
// was off before. The last marker in the comment counts.
func OffAfter(comment string, off bool) bool {
	if len(comment) < len(onMarker) {
		return off
	}
	lastOff := strings.LastIndex(comment, offMarker)
	lastOn := strings.LastIndex(comment, onMarker)
	if lastOff < 0 && lastOn < 0 {
		return off
	}
	return lastOff > lastOn
}

// OffRegions finds the lines for which formatting is off, those of the markers
// included.
func OffRegions(text string) (regions []Span) {
	for at := 0; ; {
		i := strings.Index(text[at:], offMarker)
		if i < 0 {
			return regions
		}
		from := LineAt(text, at+i).From
		at = from
		for line := range strings.Lines(text[from:]) {
			at += len(line)
			if !OffAfter(line, true) {
				break
			}
		}
		regions = append(regions, Span{from, at})
	}
}

// Protected returns the [OffRegions] and the "#!" line.
func Protected(text string) []Span {
	regions := OffRegions(text)
	if strings.HasPrefix(text, "#!") {
		regions = append(regions, LineAt(text, 0))
	}
	return Merge(regions)
}
