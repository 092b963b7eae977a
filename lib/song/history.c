// Undo. The history keeps an image of the module, and for each edit the stretches of that image
// which it replaced. So it needs to know nothing of what an edit does.

#include "chiptrq/edit.h"
#include "lib/song/change_words.h"
#include "lib/song/parts.h"

#include <stdlib.h>
#include <string.h>

// One stretch. The bytes that it had before the edit follow, and then those after.
typedef struct {
    uint32_t kept; // bytes between the last stretch and this one
    uint32_t before;
    uint32_t after;
} splice;

// One edit.
typedef struct change {
    struct change *older;
    struct change *newer;
    uint64_t state;
    uint64_t place;
    char words[CHANGE_WORDS_SIZE];
    bool moves_samples;
    size_t size;
    uint8_t splices[];
} change;

struct ctq_history {
    ctq_buffer image;
    change *present; // the last change that is in force; the oldest of all changes nothing
    uint64_t states;
    char last_words[CHANGE_WORDS_SIZE];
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

typedef struct {
    ctq_buffer splices;
    const uint8_t *done; // in the old image: the end of the last stretch
    changed_parts changed;
} comparison;

// Notes how two runs of bytes differ, if they do.
static bool compare_bytes(comparison *c, byte_view old, byte_view new) {
    size_t shorter = old.size < new.size ? old.size : new.size;
    size_t start = common_start(old.bytes, new.bytes, shorter);
    size_t end = common_end(old.bytes + old.size, new.bytes + new.size, shorter - start);
    splice made = {.kept = (uint32_t)(old.bytes + start - c->done),
                   .before = (uint32_t)(old.size - start - end),
                   .after = (uint32_t)(new.size - start - end)};
    if (made.before == 0 && made.after == 0)
        return false;
    buffer_put(&c->splices, &made, sizeof made);
    buffer_put(&c->splices, old.bytes + start, made.before);
    buffer_put(&c->splices, new.bytes + start, made.after);
    c->done = old.bytes + start + made.before;
    return true;
}

// Takes the next `size` bytes from the front of a view.
static byte_view take(byte_view *view, size_t size) {
    byte_view front = {view->bytes, size};
    *view = (byte_view){view->bytes + size, view->size - size};
    return front;
}

// A part that only one image has is compared with nothing.
static void compare_images(comparison *c, byte_view old, byte_view new) {
    c->done = old.bytes;
    while (old.size || new.size) {
        image_part a = old.size ? image_part_at(old, 0) : (image_part){0};
        image_part b = new.size ? image_part_at(new, 0) : (image_part){0};
        int order = !new.size ? -1 : !old.size ? 1 : image_part_order(a, b);
        bool differs = compare_bytes(c, take(&old, order <= 0 ? sizeof(part_head) : 0),
                                     take(&new, order >= 0 ? sizeof(part_head) : 0));
        differs |= compare_bytes(c, take(&old, order <= 0 ? a.head.size : 0),
                                 take(&new, order >= 0 ? b.head.size : 0));
        if (differs)
            changed_parts_add(&c->changed, order <= 0 ? a.head : b.head);
    }
}

static bool add_change(ctq_history *history, const comparison *c, const ctq_module *module,
                       uint64_t place) {
    change *made = malloc(sizeof *made + c->splices.size);
    if (!made)
        return false;
    const uint32_t *counts = c->changed.counts;
    *made = (change){.older = history->present,
                     .state = ++history->states,
                     .place = place,
                     .moves_samples =
                         counts[PART_CHIPS] || counts[PART_SAMPLE_PLACES] || counts[PART_SAMPLE],
                     .size = c->splices.size};
    changed_parts_describe(&c->changed, module, made->words);
    memcpy(made->splices, c->splices.bytes, c->splices.size);
    free_changes(history->present->newer);
    history->present->newer = made;
    history->present = made;
    return true;
}

// The history takes the image, and leaves its old one to be freed.
static void exchange_image(ctq_history *history, ctq_buffer *image) {
    ctq_buffer old = history->image;
    history->image = *image;
    *image = old;
}

bool ctq_history_commit(ctq_history *history, const ctq_module *module, uint64_t place) {
    ctq_buffer image = {0};
    comparison c = {0};
    bool good = image_write(module, &image);
    if (good)
        compare_images(&c, buffer_view(&history->image), buffer_view(&image));
    good = good && !c.splices.failed &&
           (c.splices.size == 0 || add_change(history, &c, module, place));
    if (good)
        exchange_image(history, &image);
    ctq_buffer_free(&c.splices);
    ctq_buffer_free(&image);
    return good;
}

static void splice_image(byte_view image, const change *step, bool forward, ctq_buffer *out) {
    for (byte_view splices = {step->splices, step->size}; splices.size;) {
        splice next;
        memcpy(&next, take(&splices, sizeof next).bytes, sizeof next);
        byte_view before = take(&splices, next.before);
        byte_view after = take(&splices, next.after);
        buffer_put(out, take(&image, next.kept).bytes, next.kept);
        buffer_put(out, forward ? after.bytes : before.bytes, forward ? after.size : before.size);
        take(&image, forward ? before.size : after.size);
    }
    buffer_put(out, image.bytes, image.size);
}

static bool apply(ctq_history *history, ctq_module *module, const change *step, bool forward) {
    ctq_buffer image = {0};
    splice_image(buffer_view(&history->image), step, forward, &image);
    ctq_module *other = image.failed ? NULL : image_read(buffer_view(&image));
    bool good = other != NULL;
    if (good) {
        other->sample_edits = module->sample_edits + step->moves_samples;
        module_swap(module, other);
        exchange_image(history, &image);
        memcpy(history->last_words, step->words, sizeof step->words);
    }
    ctq_module_free(other);
    ctq_buffer_free(&image);
    return good;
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

const char *ctq_history_describe(const ctq_history *history) {
    return history->last_words;
}

uint64_t ctq_history_state(const ctq_history *history) {
    return history->present->state;
}
