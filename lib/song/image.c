// The same functions write an image and read it: each value is either appended or filled in.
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
} cursor;

static void pass(cursor *c, void *value, size_t size) {
    if (c->out) {
        buffer_put(c->out, value, size);
    } else if (size && !c->failed) {
        memcpy(value, c->in, size);
        c->in += size;
    }
}

#define PASS(c, value) pass(c, &(value), sizeof(value))

static void pass_text(cursor *c, char *text, size_t size) {
    uint16_t length = (uint16_t)strnlen(text, size - 1);
    PASS(c, length);
    pass(c, text, length);
}

static void pass_name(cursor *c, char *name) {
    pass_text(c, name, CTQ_NAME_SIZE);
}

static void pass_chips(cursor *c, ctq_module *module) {
    uint32_t count = module->chip_count;
    PASS(c, count);
    for (uint32_t i = 0; i < count && !c->failed; i++) {
        ctq_chip *chip = &module->chips[i];
        const ctq_chip_kind *kind = chip->kind;
        PASS(c, kind);
        c->failed |= !c->out && !ctq_module_add_chip(module, kind, NULL);
        PASS(c, chip->clock);
        PASS(c, chip->model);
        PASS(c, chip->level);
        PASS(c, chip->pan);
        PASS(c, chip->width);
    }
}

static void pass_song(cursor *c, const ctq_module *module, ctq_song *song) {
    pass_name(c, song->name);
    PASS(c, song->free_running);
    PASS(c, song->master_off);
    PASS(c, song->speed_row);
    PASS(c, song->calls);
    PASS(c, song->rate);
    PASS(c, song->tempo);
    PASS(c, song->speed);
    PASS(c, song->rounded_tempo);
    PASS(c, song->period_pitch);
    PASS(c, song->beat_rows);
    PASS(c, song->bar_rows);
    for (uint32_t track = 0; track < ctq_track_count(module); track++) {
        ctq_order *order = &song->orders[track];
        PASS(c, order->length);
        PASS(c, order->loop);
        PASS(c, order->off);
        PASS(c, song->effect_columns[track]);
        pass(c, order->steps, order->length * sizeof *order->steps);
    }
    for (uint32_t step = 0; step < song->orders[0].length; step++) {
        pass_text(c, song->master[step].name, CTQ_STEP_NAME_SIZE);
        PASS(c, song->master[step].command);
        if (song->master[step].command)
            PASS(c, song->master[step].argument);
    }
}

static void pass_songs(cursor *c, ctq_module *module) {
    uint32_t count = module->song_count;
    PASS(c, count);
    for (uint32_t i = 0; i < count && !c->failed; i++) {
        ctq_song *song = c->out ? module->songs[i] : ctq_module_add_song(module, NULL);
        if (song)
            pass_song(c, module, song);
        else
            c->failed = true;
    }
}

static void pass_patterns(cursor *c, ctq_pattern *set) {
    for (uint32_t i = 0; i < CTQ_MAX_PATTERNS && !c->failed; i++) {
        ctq_pattern shape = set[i];
        PASS(c, shape.length);
        PASS(c, shape.hidden);
        if (!c->out) {
            c->failed |= !pattern_reserve(&set[i], pattern_held_rows(&shape));
            set[i] = (ctq_pattern){set[i].cells, shape.length, shape.hidden};
        }
        pass(c, set[i].cells, pattern_held_rows(&shape) * sizeof(ctq_cell));
    }
}

static void pass_table(cursor *c, const ctq_table_kind *table, ctq_row *rows) {
    for (uint32_t row = 0; row < table->row_count; row++) {
        pass(c, rows[row].values, table->field_count * sizeof rows->values[0]);
        if (table->named)
            pass_name(c, rows[row].name);
    }
}

static void pass_attachments(cursor *c, ctq_module *module) {
    uint32_t count = module->attachment_count;
    PASS(c, count);
    for (uint32_t i = 0; i < count && !c->failed; i++) {
        ctq_attachment item = module->attachments[i];
        pass_name(c, item.name);
        PASS(c, item.transient);
        PASS(c, item.size);
        if (c->out) {
            pass(c, item.bytes, item.size);
        } else {
            c->failed |= !ctq_module_attach(module, item.name, c->in, item.size, item.transient);
            c->in += item.size;
        }
    }
}

static void pass_samples(cursor *c, ctq_module *module, const ctq_table_kind *table,
                         ctq_row *rows) {
    for (uint32_t row = 0; table->coding && row < table->row_count && !c->failed; row++) {
        uint32_t size = rows[row].sample_size;
        PASS(c, size);
        if (c->out) {
            pass(c, rows[row].sample, size);
        } else {
            c->failed |= !ctq_row_set_sample(module, &rows[row], c->in, size);
            c->in += size;
        }
    }
}

static void pass_all_but_samples(cursor *c, ctq_module *module) {
    pass_name(c, module->title);
    pass_name(c, module->author);
    pass_text(c, module->comment, CTQ_COMMENT_SIZE);
    PASS(c, module->region);
    PASS(c, module->first_song);
    PASS(c, module->pattern_length);
    pass_chips(c, module);
    pass_table(c, ctq_speed_table_kind(), module->speeds);
    pass_songs(c, module);
    for (uint32_t i = 0; i < module->chip_count; i++)
        for (uint32_t set = 0; set < kind_pattern_sets(module->chips[i].kind); set++)
            pass_patterns(c, module->chips[i].patterns[set]);
    for (const ctq_bank *bank = module->banks; bank < module->banks + module->bank_count; bank++)
        for (uint32_t t = 0; t < bank->kind->table_count; t++)
            pass_table(c, &bank->kind->tables[t], bank->tables[t]);
    pass_attachments(c, module);
}

static void pass_all_samples(cursor *c, ctq_module *module) {
    for (const ctq_bank *bank = module->banks; bank < module->banks + module->bank_count; bank++)
        for (uint32_t t = 0; t < bank->kind->table_count; t++)
            pass_samples(c, module, &bank->kind->tables[t], bank->tables[t]);
}

// The image ends with the size of its samples.
bool image_write(const ctq_module *module, ctq_buffer *image) {
    image->size = 0;
    image->failed = false;
    cursor c = {.out = image};
    pass_all_but_samples(&c, (ctq_module *)module);
    size_t samples_at = image->size;
    pass_all_samples(&c, (ctq_module *)module);
    buffer_le32(image, (uint32_t)(image->size - samples_at));
    return !image->failed;
}

ctq_module *image_read(byte_view image) {
    ctq_module *module = module_bare();
    if (!module)
        return NULL;
    cursor c = {.in = image.bytes};
    pass_all_but_samples(&c, module);
    pass_all_samples(&c, module);
    if (!c.failed)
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
