package bulk

// Grow returns s with room for n more elements. It grows in large steps, since
// memory that is never touched is free, whereas append's small steps copy
// everything several times, into fresh pages.
func Grow[T any](s []T, n int) []T {
	if n <= cap(s)-len(s) {
		return s
	}
	return grow(s, n)
}

func grow[T any](s []T, n int) []T {
	const doubleFrom = 1 << 20
	factor := 4
	if cap(s) >= doubleFrom {
		factor = 2
	}
	return append(Make[T](max(len(s)+n, factor*cap(s), 16))[:0], s...)
}

// Push is append for one element, growing as Grow does.
func Push[T any](s []T, x T) []T {
	if len(s) == cap(s) {
		s = grow(s, 1)
	}
	return append(s, x)
}

// Resize returns n elements of any value, in s's memory if that is large enough.
func Resize[T any](s []T, n int) []T { return Grow(s[:0], n)[:n] }

// Zeroed returns n zeros, in s's memory if that is large enough.
func Zeroed[T any](s []T, n int) []T {
	s = Resize(s, n)
	clear(s)
	return s
}

// AtLeast returns s, padded with zeros to at least n elements.
func AtLeast[T any](s []T, n int) []T {
	if len(s) >= n {
		return s
	}
	return append(s, make([]T, n-len(s))...)
}
