#include "lib/dsp/vector.h"

#ifdef __x86_64__
#include <immintrin.h>

#define LOOPS vector_avx2
#define LOOPS_NAME "AVX2"
#define LANES 8
#define TARGET __attribute__((target("avx2,bmi,bmi2,lzcnt,popcnt")))
#define LESSER _mm256_min_ps
#define GREATER _mm256_max_ps
#define SELECT(a, lanes) _mm256_permutevar8x32_ps(a, (__m256i)(lanes))
#define WIDEN(bytes) ((eight_words)_mm256_cvtepi8_epi32(_mm_loadu_si64(bytes)))
#define TWICE(a)                      \
    _mm256_shuffle_epi8((__m256i)(a), \
                        (__m256i)(0x01000100 + 0x04040404 * (words){0, 1, 2, 3, 0, 1, 2, 3}))
#define SIGNS _mm256_movemask_ps
#include "lib/dsp/vector_loops.h"
#endif
