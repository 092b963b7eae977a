// Undo. The history keeps an image of the module, and for each edit the stretch of that image
// which it replaced. So it needs to know nothing of what an edit does.

#include "chiptrq/edit.h"
#include "lib/song/image.h"
#include "lib/song/parts.h"

#include <stdlib.h>
#include <string.h>

// One edit. Only the image's middle changed: `bytes` is the old middle, then the new one.
typedef struct change {
    struct change *older;
    struct change *newer;
    uint64_t state;
    uint64_t place;
    size_t offset;
    size_t before;
    size_t after;
    uint8_t bytes[];
} change;

struct ctq_history {
    ctq_buffer image;
    ctq_buffer spare;
    change *present; // the last change that is in force; the oldest of all changes nothing
    uint64_t states;
};

static void free_changes(change *first) {
    while (first) {
        change *next = first->newer;
        free(first);
        first = next;
    }
}

ctq_history *ctq_history_new(const ctq_module *module) {
    ctq_history *history = calloc(1, sizeof *history);
    if (!history)
        return NULL;
    history->present = calloc(1, sizeof(change));
    if (history->present && image_write(module, &history->image))
        return history;
    ctq_history_free(history);
    return NULL;
}

void ctq_history_free(ctq_history *history) {
    if (!history)
        return;
    change *oldest = history->present;
    while (oldest && oldest->older)
        oldest = oldest->older;
    free_changes(oldest);
    ctq_buffer_free(&history->image);
    ctq_buffer_free(&history->spare);
    free(history);
}

enum { STRIDE = 256 }; // memcmp crosses the long equal stretches

static size_t common_start(const uint8_t *a, const uint8_t *b, size_t limit) {
    size_t count = 0;
    while (count + STRIDE <= limit && memcmp(a + count, b + count, STRIDE) == 0)
        count += STRIDE;
    while (count < limit && a[count] == b[count])
        count++;
    return count;
}

static size_t common_end(const uint8_t *a_end, const uint8_t *b_end, size_t limit) {
    size_t count = 0;
    while (count + STRIDE <= limit &&
           memcmp(a_end - count - STRIDE, b_end - count - STRIDE, STRIDE) == 0)
        count += STRIDE;
    while (count < limit && *(a_end - count - 1) == *(b_end - count - 1))
        count++;
    return count;
}

static void take_spare(ctq_history *history) {
    ctq_buffer old = history->image;
    history->image = history->spare;
    history->spare = old;
}

bool ctq_history_commit(ctq_history *history, const ctq_module *module, uint64_t place) {
    if (!image_write(module, &history->spare))
        return false;
    byte_view old = buffer_view(&history->image);
    byte_view new = buffer_view(&history->spare);
    size_t shorter = old.size < new.size ? old.size : new.size;
    size_t start = common_start(old.bytes, new.bytes, shorter);
    size_t end = common_end(old.bytes + old.size, new.bytes + new.size, shorter - start);
    size_t before = old.size - start - end;
    size_t after = new.size - start - end;
    if (before == 0 && after == 0)
        return true;

    change *made = malloc(sizeof *made + before + after);
    if (!made)
        return false;
    *made = (change){.older = history->present,
                     .state = ++history->states,
                     .place = place,
                     .offset = start,
                     .before = before,
                     .after = after};
    memcpy(made->bytes, old.bytes + start, before);
    memcpy(made->bytes + before, new.bytes + start, after);
    free_changes(history->present->newer);
    history->present->newer = made;
    history->present = made;
    take_spare(history);
    return true;
}

static bool apply(ctq_history *history, ctq_module *module, const change *step, bool forward) {
    const ctq_buffer *image = &history->image;
    ctq_buffer *spare = &history->spare;
    size_t rest = step->offset + (forward ? step->before : step->after);
    spare->size = 0;
    spare->failed = false;
    buffer_put(spare, image->bytes, step->offset);
    buffer_put(spare, step->bytes + (forward ? step->before : 0),
               forward ? step->after : step->before);
    buffer_put(spare, image->bytes + rest, image->size - rest);
    ctq_module *other = spare->failed ? NULL : image_read(buffer_view(spare));
    if (!other)
        return false;

    other->sample_edits =
        module->sample_edits + !image_same_samples(buffer_view(image), buffer_view(spare));
    module_swap(module, other);
    ctq_module_free(other);
    take_spare(history);
    return true;
}

bool ctq_history_undo(ctq_history *history, ctq_module *module, uint64_t *place) {
    change *step = history->present;
    if (!step->older || !apply(history, module, step, false))
        return false;
    history->present = step->older;
    *place = step->place;
    return true;
}

bool ctq_history_redo(ctq_history *history, ctq_module *module, uint64_t *place) {
    change *step = history->present->newer;
    if (!step || !apply(history, module, step, true))
        return false;
    history->present = step;
    *place = step->place;
    return true;
}

uint64_t ctq_history_state(const ctq_history *history) {
    return history->present->state;
}
