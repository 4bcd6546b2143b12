package bulk

import "slices"

// Order returns the places of some small keys that are not negative, sorted
// stably by key, in linear time.
func Order[K int32 | uint32](keys []K) []int32 {
	if len(keys) == 0 {
		return nil
	}
	next := make([]int32, slices.Max(keys)+2)
	for _, key := range keys {
		next[key+1]++
	}
	for key := range next[1:] {
		next[key+1] += next[key]
	}
	order := Make[int32](len(keys))
	for i, key := range keys {
		order[next[key]] = int32(i)
		next[key]++
	}
	return order
}
