// The loops that list steps and edges, many at a time. For vector_loops.h alone.

#include "lib/dsp/vector_basics.h"

// The first in the even lanes, and the second in the odd ones.
TARGET static inline words in_turn(uint32_t even, uint32_t odd) {
    const words lane = {LANE_LIST(LANES, 0, 1)};
    return even + (-(lane % 2) & (odd - even));
}

TARGET static inline floats up_and_down(float size) {
    return (floats)((words)(size - (floats){0}) ^ in_turn(0, UINT32_C(1) << 31));
}

// Whole blocks are stored, so that the number of rounds seldom varies and is well predicted.
TARGET static void list_pulse(const step_pulse *pulse, step_queue *out) {
    const words lane = {LANE_LIST(LANES, 0, 1)};
    const floats sizes = up_and_down(pulse->size);
    const uint32_t stride = LANES / 2 * pulse->period;
    const size_t end = out->count + pulse->count;
    words cycles = in_turn(pulse->start, pulse->start + pulse->width) + lane / 2 * pulse->period;
    for (size_t at = out->count; at < end; at += VECTOR_BLOCK) {
        UNROLLED for (size_t i = 0; i < VECTOR_BLOCK; i += LANES, cycles += stride) {
            store(out->cycles + at + i, (floats)cycles);
            store(out->sizes + at + i, sizes);
        }
    }
    out->count = end;
}

// For each bit n that is set, stores n * period, plus one of the two starts in turn. Returns how
// many it stored, and spoils up to 8 past those.
TARGET static inline size_t list_bits(const step_kernel *kernel, uint64_t bits,
                                      const uint32_t starts[2], uint32_t period, uint32_t *out) {
    size_t count = 0;
#ifdef WIDEN
    const eight_words odd = {0, 1, 0, 1, 0, 1, 0, 1};
    const eight_words turns[2] = {starts[0] + (-odd & (starts[1] - starts[0])),
                                  starts[1] + (-odd & (starts[0] - starts[1]))};
    for (eight_words first = {0}; bits; bits >>= 8, first += 8 * period) {
        eight_words listed =
            WIDEN(kernel->set_bits[bits % 256]) * period + first + turns[count % 2];
        memcpy(out + count, &listed, sizeof listed);
        count += (size_t)__builtin_popcountll(bits % 256);
    }
#else
    (void)kernel;
    for (; bits; bits &= bits - 1, count++)
        out[count] = (uint32_t)__builtin_ctzll(bits) * period + starts[count % 2];
#endif
    return count;
}

TARGET static void list_noise(const step_kernel *kernel, uint64_t firings, divider timer,
                              float size, step_queue *out) {
    UNROLLED for (size_t i = 0; i < NOISE_BATCH; i += LANES)
        store(out->sizes + out->count + i, up_and_down(size));
    out->count += list_bits(kernel, firings, (uint32_t[]){timer.next, timer.next}, timer.period,
                            out->cycles + out->count);
}

// It fills the queue without a branch.
TARGET static void list_bytes(const step_kernel *kernel, const step_bytes *run, step_queue *out) {
    const step_bytes now = *run;
    size_t next = out->count;
    out->cycles[next] = now.start;
    out->sizes[next] = (float)(now.bytes[0] - now.before) * now.gain;
    next += now.bytes[0] != now.before;
    uint32_t at = 1;
#ifdef SELECT
    const floats cycles = (floats)((words){LANE_LIST(LANES, 0, 1)} * now.period);
    for (; at + LANES <= now.count; at += LANES) {
        integers changes = (integers)(WIDEN(now.bytes + at) - WIDEN(now.bytes + at - 1));
        uint32_t bits = (uint32_t)SIGNS((floats)(changes == 0)) ^ ((1 << LANES) - 1);
        words set = WIDEN(kernel->set_bits[bits]);
        store(out->cycles + next,
              (floats)(now.start + at * now.period + (words)SELECT(cycles, set)));
        store(out->sizes + next, SELECT(__builtin_convertvector(changes, floats) * now.gain, set));
        next += (size_t)__builtin_popcount(bits);
    }
#else
    (void)kernel;
#endif
    for (; at < now.count; at++) {
        int32_t change = now.bytes[at] - now.bytes[at - 1];
        out->cycles[next] = now.start + at * now.period;
        out->sizes[next] = (float)change * now.gain;
        next += change != 0;
    }
    out->count = next;
}

// Each lane becomes the sum of those up to it.
TARGET static inline words running_sums(words sums) {
    const words none = {0};
    sums += EARLIER(none, sums, 1);
    sums += EARLIER(none, sums, 2);
#if LANES > 4
    sums += EARLIER(none, sums, 4);
#endif
#if LANES > 8
    sums += EARLIER(none, sums, 8);
#endif
    return sums;
}

// The outputs leave out a constant, which no step has in it.
TARGET static void list_edges(edge_list list, resistor_dac *dac, uint32_t start, step_queue *out) {
    const float scale = -dac->scale;
    const size_t first = out->count;
    words before = (words){0} + (uint32_t)dac->conductance;
    words conductances = before;
    floats earlier = scale / __builtin_convertvector((integers)before, floats);
    for (size_t at = 0; at < list.count; at += LANES) {
        words edges = (words)load(list.edges + at);
        words moved = running_sums((words)((integers)(edges << 16) >> 16));
        conductances = before + moved;
        before += PICK(moved, moved, LANES - 1, 0);
        floats outputs = scale / __builtin_convertvector((integers)conductances, floats);
        store(out->cycles + first + at, (floats)(start + (edges >> 16)));
        store(out->sizes + first + at, outputs - EARLIER(earlier, outputs, 1));
        earlier = outputs;
    }
    dac->conductance = (int32_t)conductances[(list.count - 1) % LANES];
    out->count = first + list.count;
}

// It may go on for a block past them.
TARGET static inline level_edge *copy_edges(level_edge *to, const level_edge *from, size_t count) {
    size_t at = 0;
    do {
        UNROLLED for (size_t i = 0; i < VECTOR_BLOCK; i += LANES)
            store(to + at + i, load(from + at + i));
        at += VECTOR_BLOCK;
    } while (__builtin_expect(at < count, 0));
    return to + count;
}

// To compare the two lists edge by edge would cost a wrong guess at a branch for every other one.
// Instead each edge works out how many of a burst's come before it, and those are copied at once.
TARGET static edge_list merge_bursts(const step_kernel *kernel, edge_list edges, burst_list noise,
                                     level_edge *room) {
    const level_edge *edge = edges.edges;
    level_edge *out = room;
    level_edge listed[NOISE_BATCH + VECTOR_BLOCK] = {0};
    for (const edge_burst *next = noise.bursts; noise.count > 0; noise.count--) {
        const edge_burst burst = *next++;
        const divider timer = burst.timer;
        if (burst.firings == 0)
            continue;
        const uint32_t starts[2] = {edge_at(timer.next, burst.first_change),
                                    edge_at(timer.next, -burst.first_change)};
        const uint32_t period = edge_at(timer.period, 0);
        const uint32_t last = 63 - (uint32_t)__builtin_clzll(burst.firings);
        const level_edge end = edge_at(timer.next, 0) + last * period;
        if (*edge >= end) {
            out += list_bits(kernel, burst.firings, starts, period, out);
            continue;
        }
        const size_t count = list_bits(kernel, burst.firings, starts, period, listed);
        const uint64_t per_cycle = UINT32_MAX / timer.period + UINT64_C(1);
        size_t done = 0;
        while (edge_cycle(*edge) < timer.next)
            *out++ = *edge++;
        for (; *edge < end; edge++) {
            uint64_t latest = (edge_cycle(*edge) - timer.next) * per_cycle >> 32;
            size_t fired = (size_t)__builtin_popcountll(burst.firings << (63 - latest));
            out = copy_edges(out, listed + done, fired - done);
            *out++ = *edge;
            done = fired;
        }
        out = copy_edges(out, listed + done, count - done);
    }
    const size_t rest = edges.count - (size_t)(edge - edges.edges);
    memcpy(out, edge, (rest + 1) * sizeof *edge);
    return (edge_list){room, (size_t)(out - room) + rest};
}
