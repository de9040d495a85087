package scan

import "iter"

// groups cuts a list wherever the key changes. The parts share the list's memory.
func groups[T any, K comparable](list []T, key func(T) K) iter.Seq[[]T] {
	return func(yield func([]T) bool) {
		for start, end := 0, 1; start < len(list); end++ {
			if end == len(list) || key(list[end]) != key(list[start]) {
				if !yield(list[start:end:end]) {
					return
				}
				start = end
			}
		}
	}
}
