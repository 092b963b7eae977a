// Finds which items of a changed list are which of the original, by the least edit distance.

#include "lib/song/merge/parts.h"

#include <stdlib.h>

static uint32_t least(uint32_t a, uint32_t b) {
    return a < b ? a : b;
}

// For each item of the base, its index on the side, or ABSENT. NULL if memory ran out.
static int32_t *match(const list_versions *v, uint32_t side) {
    uint32_t olds = v->lengths[BASE], news = v->lengths[side];
    uint32_t start = 0; // up to here the lists are the same, and need no costs
    while (start < olds && start < news && v->distance(v->user, BASE, start, side, start) == 0)
        start++;
    size_t width = news + 1;
    int32_t *found = malloc((olds + 1) * sizeof *found);
    uint32_t *costs = calloc((olds + 1) * width, sizeof *costs); // of the two lists' tails
    if (!found || !costs) {
        free(found);
        free(costs);
        return NULL;
    }
    for (uint32_t a = olds + 1; a-- > start;) {
        for (uint32_t b = news + 1; b-- > start;) {
            uint32_t *here = &costs[a * width + b];
            *here = a == olds && b == news ? 0 : UINT32_MAX;
            if (a < olds)
                *here = here[width] + v->gap(v->user, BASE, a);
            if (b < news)
                *here = least(*here, here[1] + v->gap(v->user, side, b));
            if (a < olds && b < news)
                *here = least(*here, here[width + 1] + v->distance(v->user, BASE, a, side, b));
        }
    }
    for (uint32_t a = 0, b = 0; a < olds;) {
        const uint32_t *here = &costs[a * width + b];
        if (a < start ||
            (b < news && *here == here[width + 1] + v->distance(v->user, BASE, a, side, b)))
            found[a++] = (int32_t)b++;
        else if (*here == here[width] + v->gap(v->user, BASE, a))
            found[a++] = ABSENT;
        else
            b++;
    }
    free(costs);
    return found;
}

// Adds the items that the sides have before `ends`, and the base lacks.
static void add_new_items(const list_versions *v, int32_t next[SIDES], const int32_t ends[SIDES],
                          lineup *out) {
    int32_t ours = next[OURS], theirs = next[THEIRS];
    bool same = ends[OURS] > ours && ends[THEIRS] > theirs;
    for (int32_t i = 0; same && ours + i < ends[OURS] && theirs + i < ends[THEIRS]; i++)
        same = !v->distance(v->user, OURS, (uint32_t)(ours + i), THEIRS, (uint32_t)(theirs + i));
    while (next[OURS] < ends[OURS]) {
        bool both = same && next[THEIRS] < ends[THEIRS];
        out->slots[out->count++] =
            (list_slot){{ABSENT, next[OURS]++, both ? next[THEIRS]++ : ABSENT}};
    }
    while (next[THEIRS] < ends[THEIRS])
        out->slots[out->count++] = (list_slot){{ABSENT, ABSENT, next[THEIRS]++}};
}

bool line_up(const list_versions *lists, lineup *out) {
    const uint32_t *lengths = lists->lengths;
    int32_t *found[SIDES] = {NULL, match(lists, OURS), match(lists, THEIRS)};
    *out = (lineup){
        .slots = calloc(lengths[BASE] + lengths[OURS] + lengths[THEIRS] + 1, sizeof(list_slot))};
    bool good = found[OURS] && found[THEIRS] && out->slots;
    int32_t next[SIDES] = {0};
    for (uint32_t item = 0; good && item < lengths[BASE]; item++) {
        list_slot slot = {{(int32_t)item, found[OURS][item], found[THEIRS][item]}};
        add_new_items(lists, next, slot.at, out);
        out->slots[out->count++] = slot;
        for (uint32_t side = OURS; side < SIDES; side++)
            next[side] += slot.at[side] != ABSENT;
    }
    if (good)
        add_new_items(lists, next, (int32_t[]){0, (int32_t)lengths[OURS], (int32_t)lengths[THEIRS]},
                      out);
    free(found[OURS]);
    free(found[THEIRS]);
    return good;
}
