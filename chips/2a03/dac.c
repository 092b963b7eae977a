#include "chips/2a03/dac.h"

enum { LOPSIDED = 3 };

// Each DAC's load, in the voices' weights, and the output that it tends to.
enum { PULSE_LOAD = 8128, OTHER_LOAD = 28977 };
static const float PULSE_HEIGHT = 0.9588F;
static const float OTHER_HEIGHT = 1.5979F;
static const float GAIN = 1.3F;

apu_dac dac_for_pulses(void) {
    return (apu_dac){GAIN * PULSE_HEIGHT * PULSE_LOAD, PULSE_LOAD};
}

apu_dac dac_for_others(void) {
    return (apu_dac){GAIN * OTHER_HEIGHT * OTHER_LOAD, OTHER_LOAD};
}

edge_list take_edges(apu_voice *voice, apu_edge *edges, bool muted, int32_t *unheard) {
    edge_list list = {edges, (size_t)(voice->end - edges)};
    voice->end = edges;
    for (; muted && list.count > 0; list.count--)
        *unheard += edge_change(edges[list.count - 1]);
    edges[list.count] = NO_EDGE;
    return list;
}

static void merge_few(edge_list few, const apu_edge *many, apu_edge *room) {
    for (size_t i = 0; i <= few.count; i++) {
        const apu_edge next = few.edges[i];
        while (*many < next)
            *room++ = *many++;
        *room++ = next;
    }
}

// Unless one list is far longer, which comes next cannot be predicted; so it is not branched on.
edge_list merge_edges(edge_list one, edge_list other, apu_edge *room) {
    if (one.count == 0 || other.count == 0)
        return one.count ? one : other;
    edge_list merged = {room, one.count + other.count};
    if (one.count * LOPSIDED < other.count) {
        merge_few(one, other.edges, room);
        return merged;
    }
    for (size_t i = 0; i < merged.count; i++) {
        apu_edge first = *one.edges;
        apu_edge second = *other.edges;
        one.edges += first <= second;
        other.edges += first > second;
        room[i] = first <= second ? first : second;
    }
    room[merged.count] = NO_EDGE;
    return merged;
}

// But for a constant, which no step has in it.
static inline float output_at(float scale, int32_t conductance) {
    return -scale / (float)conductance;
}

// Converts the edges before `end`, and returns the first of the rest.
static const apu_edge *convert_edges(apu_dac *dac, const apu_edge *edge, uint32_t end,
                                     step_buffer *out, uint32_t start) {
    apu_dac now = *dac;
    step_pen pen = steps_take_pen(out);
    float before = output_at(now.scale, now.conductance);
    for (; edge_cycle(*edge) < end; edge++) {
        now.conductance += edge_change(*edge);
        float after = output_at(now.scale, now.conductance);
        pen_add(&pen, start + edge_cycle(*edge), after - before);
        before = after;
    }
    steps_return_pen(pen);
    *dac = now;
    return edge;
}

// Bit n of the result is set if an odd number of bits below n are.
static uint64_t odd_below(uint64_t bits) {
#pragma GCC unroll 6
    for (int power = 0; power < 6; power++)
        bits ^= bits << (1 << power);
    return bits << 1;
}

static inline uint32_t highest_bit(uint64_t bits) {
    return 63 - (uint32_t)__builtin_clzll(bits);
}

// To take a burst and the edges amid it in order would cost a wrong guess at a branch for every
// other one. Instead each edge looks up where the noise stands, and leaves a note of the size that
// the noise's steps then have.
static const apu_edge *convert_amid(apu_dac *dac, const apu_edge *edge, apu_burst burst,
                                    step_train *noted, step_buffer *out, uint32_t start) {
    const uint32_t end = burst.timer.next + highest_bit(burst.firings) * burst.timer.period;
    const uint64_t per_cycle = UINT32_MAX / burst.timer.period + UINT64_C(1);
    const uint64_t away = odd_below(burst.firings);
    apu_dac now = *dac;
    step_pen pen = steps_take_pen(out);
    float near = output_at(now.scale, now.conductance);
    float far = output_at(now.scale, now.conductance + burst.first_change);
    uint64_t marks = 1;
    noted->sizes[0] = far - near;
    for (; edge_cycle(*edge) < end; edge++) {
        uint64_t fired = ((edge_cycle(*edge) - burst.timer.next) * per_cycle >> 32) + 1;
        now.conductance += edge_change(*edge);
        float new_near = output_at(now.scale, now.conductance);
        float new_far = output_at(now.scale, now.conductance + burst.first_change);
        const float changes[2] = {new_near - near, new_far - far};
        pen_add(&pen, start + edge_cycle(*edge), changes[away >> fired & 1]);
        near = new_near;
        far = new_far;
        marks |= UINT64_C(1) << fired;
        noted->sizes[fired] = far - near;
    }
    steps_return_pen(pen);
    noted->ticks = burst.firings;
    noted->start = start + burst.timer.next;
    noted->period = burst.timer.period;
    noted->marks = marks;
    dac->conductance = now.conductance + burst_change(&burst);
    return edge;
}

void dac_convert(apu_dac *dac, edge_list edges, burst_list noise, step_buffer *out,
                 uint32_t start) {
    const apu_edge *edge = edges.edges;
    step_train noted;
    for (const apu_burst *burst = noise.bursts; noise.count > 0; burst++, noise.count--) {
        if (burst->firings == 0)
            continue;
        if (edge_cycle(*edge) < burst->timer.next)
            edge = convert_edges(dac, edge, burst->timer.next, out, start);
        edge = convert_amid(dac, edge, *burst, &noted, out, start);
        steps_add_train(out, &noted);
    }
    convert_edges(dac, edge, edge_cycle(NO_EDGE), out, start);
}
