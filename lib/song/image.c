// The same functions write an image and read it: each value is either appended or filled in.

#include "lib/song/image.h"

#include "chiptrq/edit.h"
#include "lib/song/parts.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    ctq_buffer *out;   // when writing
    size_t part_at;    // where the head of the part in hand is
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

static void end_part(cursor *c) {
    if (c->out->failed || c->out->size == 0)
        return;
    uint32_t size = (uint32_t)(c->out->size - c->part_at - sizeof(part_head));
    memcpy(c->out->bytes + c->part_at + offsetof(part_head, size), &size, sizeof size);
}

// Starts a part, and returns whether the image has it. When writing, `present` says so.
static bool part_if(cursor *c, bool present, part_sort sort, uint32_t group, uint32_t item) {
    part_head head = {.sort = (uint8_t)sort, .group = (uint8_t)group, .item = (uint16_t)item};
    if (c->out ? !present : c->failed || memcmp(c->in, &head, offsetof(part_head, size)) != 0)
        return false;
    if (c->out) {
        end_part(c);
        c->part_at = c->out->size;
    }
    PASS(c, head);
    return true;
}

static void part(cursor *c, part_sort sort, uint32_t group, uint32_t item) {
    part_if(c, true, sort, group, item);
}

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
    part(c, PART_CHIPS, 0, 0);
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
    pass(c, song->effect_columns, ctq_track_count(module));
}

static void pass_orders(cursor *c, const ctq_module *module, uint32_t index) {
    ctq_song *song = module->songs[index];
    for (uint32_t track = 0; track < ctq_track_count(module); track++) {
        ctq_order *order = &song->orders[track];
        part(c, PART_ORDER, index, track);
        PASS(c, order->length);
        PASS(c, order->loop);
        PASS(c, order->off);
        pass(c, order->steps, order->length * sizeof *order->steps);
    }
    part(c, PART_ORDER, index, CTQ_MAX_TRACKS);
    for (uint32_t step = 0; step < song->orders[0].length; step++) {
        pass_text(c, song->master[step].name, CTQ_STEP_NAME_SIZE);
        PASS(c, song->master[step].command);
        if (song->master[step].command)
            PASS(c, song->master[step].argument);
    }
}

static void pass_songs(cursor *c, ctq_module *module) {
    uint32_t count = module->song_count;
    part(c, PART_SONGS, 0, 0);
    PASS(c, count);
    PASS(c, module->first_song);
    for (uint32_t i = 0; i < count && !c->failed; i++) {
        ctq_song *song = c->out ? module->songs[i] : ctq_module_add_song(module, NULL);
        part(c, PART_SONG, i, 0);
        if (song)
            pass_song(c, module, song);
        else
            c->failed = true;
    }
    for (uint32_t i = 0; i < count && !c->failed; i++)
        pass_orders(c, module, i);
}

static void pass_patterns(cursor *c, const ctq_module *module) {
    ctq_pattern *set = NULL;
    for (uint32_t first = 0; (set = module_pattern(module, first)); first += CTQ_MAX_PATTERNS) {
        for (uint32_t i = 0; i < CTQ_MAX_PATTERNS; i++) {
            ctq_pattern shape = set[i];
            if (!part_if(c, shape.length, PART_PATTERN, 0, first + i))
                continue;
            PASS(c, shape.length);
            PASS(c, shape.hidden);
            if (!c->out) {
                c->failed |= !pattern_reserve(&set[i], pattern_held_rows(&shape));
                set[i] = (ctq_pattern){set[i].cells, shape.length, shape.hidden};
            }
            pass(c, set[i].cells, pattern_held_rows(&shape) * sizeof(ctq_cell));
        }
    }
}

static void pass_sample(cursor *c, ctq_module *module, ctq_row *row, uint32_t size) {
    if (c->out) {
        pass(c, row->sample, size);
    } else if (!c->failed) {
        c->failed = !ctq_row_set_sample(module, row, c->in, size);
        c->in += size;
    }
}

static void pass_table(cursor *c, ctq_module *module, const ctq_table_kind *table, ctq_row *rows,
                       uint32_t group) {
    part_sort sort = rows == module->speeds ? PART_SPEED : PART_ROW;
    for (uint32_t at = 0; at < table->row_count; at++) {
        ctq_row *row = &rows[at];
        if (!part_if(c, c->out && !ctq_row_is_blank(table, row), sort, group, at))
            continue;
        pass(c, row->values, table->field_count * sizeof row->values[0]);
        if (table->named)
            pass_name(c, row->name);
        uint32_t size = row->sample_size;
        if (table->coding)
            PASS(c, size);
        if (table->coding == CTQ_SEQUENCE)
            pass_sample(c, module, row, size);
    }
}

static void pass_attachments(cursor *c, ctq_module *module) {
    for (uint32_t i = 0; part_if(c, i < module->attachment_count, PART_ATTACHMENT, 0, i); i++) {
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

static void pass_all_but_samples(cursor *c, ctq_module *module) {
    part(c, PART_TITLE, 0, 0);
    pass_name(c, module->title);
    part(c, PART_AUTHOR, 0, 0);
    pass_name(c, module->author);
    part(c, PART_COMMENT, 0, 0);
    pass_text(c, module->comment, CTQ_COMMENT_SIZE);
    part(c, PART_REGION, 0, 0);
    PASS(c, module->region);
    part(c, PART_ROWS, 0, 0);
    PASS(c, module->pattern_length);
    pass_chips(c, module);
    pass_songs(c, module);
    pass_table(c, module, ctq_speed_table_kind(), module->speeds, 0);
    pass_patterns(c, module);
    for (uint32_t i = 0; i < module->bank_count; i++) {
        const ctq_bank *bank = &module->banks[i];
        for (uint32_t t = 0; t < bank->kind->table_count; t++)
            pass_table(c, module, &bank->kind->tables[t], bank->tables[t], i * CTQ_MAX_TABLES + t);
    }
    pass_attachments(c, module);
}

typedef struct {
    image_part part;
    uint16_t place[3]; // its bank, table and row
} placed_sample;

static int sample_order(const void *first, const void *second) {
    const placed_sample *a = first;
    const placed_sample *b = second;
    int order = image_part_order(a->part, b->part);
    return order ? order : memcmp(a->place, b->place, sizeof a->place);
}

static void list_samples(const ctq_module *module, ctq_buffer *list) {
    for (uint32_t i = 0; i < module->bank_count * CTQ_MAX_TABLES; i++) {
        const ctq_bank *bank = &module->banks[i / CTQ_MAX_TABLES];
        uint16_t t = i % CTQ_MAX_TABLES;
        if (t >= bank->kind->table_count || !ctq_table_has_samples(&bank->kind->tables[t]))
            continue;
        for (uint16_t at = 0; at < bank->kind->tables[t].row_count; at++) {
            const ctq_row *row = &bank->tables[t][at];
            placed_sample sample = {{{.sort = PART_SAMPLE, .size = row->sample_size}, row->sample},
                                    {(uint16_t)(i / CTQ_MAX_TABLES), t, at}};
            if (row->sample_size)
                buffer_put(list, &sample, sizeof sample);
        }
    }
}

static void write_samples(cursor *c, const ctq_module *module) {
    ctq_buffer list = {0};
    list_samples(module, &list);
    placed_sample *samples = (placed_sample *)(void *)list.bytes;
    size_t count = list.size / sizeof *samples;
    if (count)
        qsort(samples, count, sizeof *samples, sample_order);
    part(c, PART_SAMPLE_PLACES, 0, 0);
    for (size_t i = 0; i < count; i++)
        PASS(c, samples[i].place);
    for (size_t i = 0; i < count; i++) {
        part(c, PART_SAMPLE, 0, 0);
        buffer_put(c->out, samples[i].part.bytes, samples[i].part.head.size);
    }
    c->out->failed |= list.failed;
    ctq_buffer_free(&list);
}

static void read_samples(cursor *c, ctq_module *module) {
    part_head head = {0};
    PASS(c, head);
    cursor places = *c;
    c->in += head.size;
    for (const uint8_t *end = c->in; places.in < end && !c->failed;) {
        uint16_t place[3] = {0};
        PASS(&places, place);
        PASS(c, head);
        pass_sample(c, module, &module->banks[place[0]].tables[place[1]][place[2]], head.size);
    }
}

bool image_write(const ctq_module *module, ctq_buffer *image) {
    image->size = 0;
    image->failed = false;
    cursor c = {.out = image};
    pass_all_but_samples(&c, (ctq_module *)module);
    write_samples(&c, module);
    end_part(&c);
    return !image->failed;
}

ctq_module *image_read(byte_view image) {
    ctq_module *module = module_bare();
    if (!module)
        return NULL;
    cursor c = {.in = image.bytes};
    pass_all_but_samples(&c, module);
    read_samples(&c, module);
    if (!c.failed)
        return module;
    ctq_module_free(module);
    return NULL;
}

image_part image_part_at(byte_view image, size_t offset) {
    image_part found = {.bytes = image.bytes + offset + sizeof(part_head)};
    memcpy(&found.head, image.bytes + offset, sizeof found.head);
    return found;
}

static int32_t rank(part_head head) {
    return head.sort << 24 | head.group << 16 | head.item;
}

int image_part_order(image_part a, image_part b) {
    if (a.head.sort != PART_SAMPLE || b.head.sort != PART_SAMPLE)
        return rank(a.head) - rank(b.head);
    if (a.head.size != b.head.size)
        return a.head.size < b.head.size ? -1 : 1;
    return memcmp(a.bytes, b.bytes, a.head.size);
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
