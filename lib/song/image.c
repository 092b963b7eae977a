// One walk over the module serves both ways: it either appends each value or fills it in.
// What is edited most comes first and samples come last, so that an edit changes one short
// stretch of the image.

#include "lib/song/image.h"

#include "chiptrq/edit.h"
#include "lib/song/parts.h"

#include <string.h>

typedef struct {
    ctq_buffer *out;   // when writing
    const uint8_t *in; // when reading
    bool failed;
} walk;

static void pass(walk *w, void *value, size_t size) {
    if (w->out) {
        buffer_put(w->out, value, size);
    } else if (size && !w->failed) {
        memcpy(value, w->in, size);
        w->in += size;
    }
}

#define PASS(w, value) pass(w, &(value), sizeof(value))

static void pass_name(walk *w, char *name) {
    uint8_t length = (uint8_t)strnlen(name, CTQ_NAME_SIZE - 1);
    PASS(w, length);
    pass(w, name, length);
}

static void pass_chips(walk *w, ctq_module *module) {
    uint32_t count = module->chip_count;
    PASS(w, count);
    for (uint32_t i = 0; i < count && !w->failed; i++) {
        ctq_chip *chip = &module->chips[i];
        const ctq_chip_kind *kind = chip->kind;
        PASS(w, kind);
        w->failed |= !w->out && !ctq_module_add_chip(module, kind, NULL);
        PASS(w, chip->clock);
        PASS(w, chip->model);
        PASS(w, chip->level);
        PASS(w, chip->pan);
        PASS(w, chip->width);
    }
}

static void pass_song(walk *w, const ctq_module *module, ctq_song *song) {
    pass_name(w, song->name);
    PASS(w, song->free_running);
    PASS(w, song->master_off);
    PASS(w, song->speed_row);
    PASS(w, song->calls);
    PASS(w, song->rate);
    for (uint32_t track = 0; track < ctq_track_count(module); track++) {
        ctq_order *order = &song->orders[track];
        PASS(w, order->length);
        PASS(w, order->loop);
        PASS(w, order->off);
        pass(w, order->steps, order->length * sizeof *order->steps);
    }
    for (uint32_t step = 0; step < song->orders[0].length; step++) {
        PASS(w, song->master[step].command);
        if (song->master[step].command)
            PASS(w, song->master[step].argument);
    }
}

static void pass_songs(walk *w, ctq_module *module) {
    uint32_t count = module->song_count;
    PASS(w, count);
    for (uint32_t i = 0; i < count && !w->failed; i++) {
        ctq_song *song = w->out ? module->songs[i] : ctq_module_add_song(module, NULL);
        if (song)
            pass_song(w, module, song);
        else
            w->failed = true;
    }
}

static void pass_patterns(walk *w, ctq_pattern *set) {
    for (uint32_t i = 0; i < CTQ_MAX_PATTERNS && !w->failed; i++) {
        uint16_t length = set[i].length;
        PASS(w, length);
        w->failed |= !w->out && !ctq_pattern_resize(&set[i], length);
        pass(w, set[i].cells, length * sizeof(ctq_cell));
    }
}

static void pass_table(walk *w, const ctq_table_kind *table, ctq_row *rows) {
    for (uint32_t row = 0; row < table->row_count; row++) {
        pass(w, rows[row].values, table->field_count * sizeof rows->values[0]);
        if (table->named)
            pass_name(w, rows[row].name);
    }
}

static void pass_attachments(walk *w, ctq_module *module) {
    uint32_t count = module->attachment_count;
    PASS(w, count);
    for (uint32_t i = 0; i < count && !w->failed; i++) {
        ctq_attachment item = module->attachments[i];
        pass_name(w, item.name);
        PASS(w, item.transient);
        PASS(w, item.size);
        if (w->out) {
            pass(w, item.bytes, item.size);
        } else {
            w->failed |= !ctq_module_attach(module, item.name, w->in, item.size, item.transient);
            w->in += item.size;
        }
    }
}

static void pass_samples(walk *w, ctq_module *module, const ctq_table_kind *table, ctq_row *rows) {
    for (uint32_t row = 0; table->coding && row < table->row_count && !w->failed; row++) {
        uint32_t size = rows[row].sample_size;
        PASS(w, size);
        if (w->out) {
            pass(w, rows[row].sample, size);
        } else {
            w->failed |= !ctq_row_set_sample(module, &rows[row], w->in, size);
            w->in += size;
        }
    }
}

static void pass_all_but_samples(walk *w, ctq_module *module) {
    pass_name(w, module->title);
    pass_name(w, module->author);
    PASS(w, module->region);
    PASS(w, module->first_song);
    PASS(w, module->pattern_length);
    pass_chips(w, module);
    pass_table(w, ctq_speed_table_kind(), module->speeds);
    pass_songs(w, module);
    for (uint32_t i = 0; i < module->chip_count; i++)
        for (uint32_t set = 0; set < kind_pattern_sets(module->chips[i].kind); set++)
            pass_patterns(w, module->chips[i].patterns[set]);
    for (const ctq_bank *bank = module->banks; bank < module->banks + module->bank_count; bank++)
        for (uint32_t t = 0; t < bank->kind->table_count; t++)
            pass_table(w, &bank->kind->tables[t], bank->tables[t]);
    pass_attachments(w, module);
}

static void pass_all_samples(walk *w, ctq_module *module) {
    for (const ctq_bank *bank = module->banks; bank < module->banks + module->bank_count; bank++)
        for (uint32_t t = 0; t < bank->kind->table_count; t++)
            pass_samples(w, module, &bank->kind->tables[t], bank->tables[t]);
}

// The image ends with the size of its samples.
bool image_write(const ctq_module *module, ctq_buffer *image) {
    image->size = 0;
    image->failed = false;
    walk w = {.out = image};
    pass_all_but_samples(&w, (ctq_module *)module);
    size_t samples_at = image->size;
    pass_all_samples(&w, (ctq_module *)module);
    buffer_le32(image, (uint32_t)(image->size - samples_at));
    return !image->failed;
}

ctq_module *image_read(byte_view image) {
    ctq_module *module = module_bare();
    if (!module)
        return NULL;
    walk w = {.in = image.bytes};
    pass_all_but_samples(&w, module);
    pass_all_samples(&w, module);
    if (!w.failed)
        return module;
    ctq_module_free(module);
    return NULL;
}

bool image_same_samples(byte_view a, byte_view b) {
    size_t size = view_le32(a, a.size - 4) + (size_t)4;
    return size <= b.size && memcmp(a.bytes + a.size - size, b.bytes + b.size - size, size) == 0;
}

ctq_module *ctq_module_copy(const ctq_module *module) {
    ctq_buffer image = {0};
    ctq_module *copy = image_write(module, &image) ? image_read(buffer_view(&image)) : NULL;
    ctq_buffer_free(&image);
    return copy;
}

bool ctq_module_equal(const ctq_module *a, const ctq_module *b) {
    ctq_buffer images[2] = {{0}, {0}};
    bool equal = image_write(a, &images[0]) && image_write(b, &images[1]) &&
                 images[0].size == images[1].size &&
                 memcmp(images[0].bytes, images[1].bytes, images[0].size) == 0;
    ctq_buffer_free(&images[0]);
    ctq_buffer_free(&images[1]);
    return equal;
}
