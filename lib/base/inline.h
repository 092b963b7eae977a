#ifndef BASE_INLINE_H
#define BASE_INLINE_H

// For a part of an inner loop, which must be compiled into each place that uses it.
#define INLINE static inline __attribute__((always_inline))

#endif
