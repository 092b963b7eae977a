#include "chips/2a03/dac.h"

enum { LOPSIDED = 3 };

// Each DAC's load, in the voices' weights, and the output that it tends to.
enum { PULSE_LOAD = 8128, OTHER_LOAD = 28977 };
static const float PULSE_HEIGHT = 0.9588F;
static const float OTHER_HEIGHT = 1.5979F;
static const float GAIN = 1.3F;

resistor_dac dac_for_pulses(void) {
    return (resistor_dac){GAIN * PULSE_HEIGHT * PULSE_LOAD, PULSE_LOAD};
}

resistor_dac dac_for_others(void) {
    return (resistor_dac){GAIN * OTHER_HEIGHT * OTHER_LOAD, OTHER_LOAD};
}

edge_list take_edges(apu_voice *voice, level_edge *edges, bool muted, int32_t *unheard) {
    edge_list list = {edges, (size_t)(voice->end - edges)};
    voice->end = edges;
    for (; muted && list.count > 0; list.count--)
        *unheard += edge_change(edges[list.count - 1]);
    edges[list.count] = NO_EDGE;
    return list;
}

static void merge_few(edge_list few, const level_edge *many, level_edge *room) {
    for (size_t i = 0; i <= few.count; i++) {
        const level_edge next = few.edges[i];
        while (*many < next)
            *room++ = *many++;
        *room++ = next;
    }
}

// Unless one list is far longer, which comes next cannot be predicted; so it is not branched on.
edge_list merge_edges(edge_list one, edge_list other, level_edge *room) {
    if (one.count == 0 || other.count == 0)
        return one.count ? one : other;
    edge_list merged = {room, one.count + other.count};
    if (one.count * LOPSIDED < other.count) {
        merge_few(one, other.edges, room);
        return merged;
    }
    for (size_t i = 0; i < merged.count; i++) {
        level_edge first = *one.edges;
        level_edge second = *other.edges;
        one.edges += first <= second;
        other.edges += first > second;
        room[i] = first <= second ? first : second;
    }
    room[merged.count] = NO_EDGE;
    return merged;
}
