package draft

import (
	"fmt"
	"strings"
	"time"
)

// Date returns the moment that text names in ISO order: 2020-01-31 or 2020/1/31, and
// perhaps a time after a T or a space. One without a zone is taken to be in UTC. A time
// alone, such as 9:30, is a moment of the year 0.
func Date(s string) (time.Time, bool) {
	day, clock := "0000-01-01", s
	switch {
	case len(s) < len("9:30") || s[0]-'0' > 9:
		return time.Time{}, false
	case len(s) > 4 && (s[4] == '-' || s[4] == '/'):
		day, clock = s, "0:00"
		if at := strings.IndexAny(s, "T "); at >= 0 {
			day, clock = s[:at], s[at+1:]
		}
	case s[1] != ':' && s[2] != ':':
		return time.Time{}, false
	}
	s = strings.ReplaceAll(day, "/", "-") + " " + strings.TrimSuffix(strings.ReplaceAll(clock, " ", ""), "UTC")
	layout := "2006-1-2 15:04"
	if len(clock) > 5 && strings.Count(clock[:6], ":") == 2 {
		layout += ":05"
	}
	for _, zone := range [...]string{"", "Z07:00", "Z0700", "Z07"} {
		if moment, err := time.Parse(layout+zone, s); err == nil {
			return moment, true
		}
	}
	return time.Time{}, false
}

// dateLike returns the moment that a value names, if it is of the same kind as bound:
// both dates, or both times of day.
func dateLike(value string, bound time.Time) (time.Time, bool) {
	moment, ok := Date(value)
	return moment, ok && (moment.Year() == 0) == (bound.Year() == 0)
}

// DateText writes a moment in UTC, without its time if that is midnight.
func DateText(moment time.Time) string {
	return strings.TrimSuffix(moment.UTC().Format("2006-01-02T15:04:05.999999999"), "T00:00:00")
}

// ClockText writes a time of day, or a duration in hours, minutes and seconds.
func ClockText(d time.Duration) string {
	return fmt.Sprintf("%02d", d/time.Hour) + time.Time{}.Add(d).Format(":04:05.999999999")
}
