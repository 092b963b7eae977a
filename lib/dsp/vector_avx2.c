#include "lib/dsp/vector.h"

#ifdef __x86_64__
#include <immintrin.h>

#define LOOPS vector_avx2
#define LOOPS_NAME "AVX2"
#define LANES 8
#define TARGET __attribute__((target("avx2")))
#define LESSER _mm256_min_ps
#define GREATER _mm256_max_ps
#include "lib/dsp/vector_loops.h"
#endif
