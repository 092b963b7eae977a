// The portable loops, which become SSE2 or NEON, and the choice among the widths.

#include "lib/dsp/vector.h"

#define LOOPS vector_portable
#define LOOPS_NAME "portable"
#define LANES 4
#define TARGET
#include "lib/dsp/vector_loops.h"

const vector_loops *vector_loops_at(uint32_t index) {
#ifdef __x86_64__
    if (index == 1 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2"))
        return &vector_avx2;
    if (index == 2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
        __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl"))
        return &vector_avx512;
#endif
    return index == 0 ? &vector_portable : NULL;
}

const vector_loops *vector_loops_best(void) {
    uint32_t best = 0;
    while (vector_loops_at(best + 1))
        best++;
    return vector_loops_at(best);
}
