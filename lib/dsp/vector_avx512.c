#include "lib/dsp/vector.h"

#ifdef __x86_64__
#include <immintrin.h>

#define LOOPS vector_avx512
#define LOOPS_NAME "AVX-512"
#define LANES 16
#define TARGET __attribute__((target("avx512f,avx512bw,avx512dq,avx512vl,bmi,bmi2,lzcnt,popcnt")))
#define LESSER _mm512_min_ps
#define GREATER _mm512_max_ps
#define SLIDE(a, b, lanes) _mm512_permutex2var_ps(a, (__m512i)(lanes), b)
#define WIDEN(bytes) ((eight_words)_mm256_cvtepi8_epi32(_mm_loadu_si64(bytes)))
#include "lib/dsp/vector_loops.h"
#endif
