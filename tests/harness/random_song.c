#include "tests/harness/random_song.h"

#include "chiptrq/edit.h"
#include "lib/player/core.h"

enum { PATTERNS = 6, TABLE_ROWS = 12, MAX_LENGTH = 12, MAX_BYTES = 300 };

#define PICK(limit) test_random(seed, (uint32_t)(limit))

static const ctq_chip_kind *random_kind(uint64_t *seed) {
    uint32_t count = 0;
    while (ctq_chip_kind_at(count))
        count++;
    return ctq_chip_kind_at(PICK(count));
}

// Half of the values are below TABLE_ROWS, so that pointers often lead to rows that are filled.
static uint32_t random_value(uint64_t *seed, uint32_t max) {
    return PICK(PICK(2) && max > TABLE_ROWS ? TABLE_ROWS : max + 1);
}

static void random_name(uint64_t *seed, char name[CTQ_NAME_SIZE]) {
    static const char *const parts[] = {"a", " ", "\"",       "\\", ";", "#",
                                        "|", "é", "\xc2\xa0", "♪",  "_", "end"};
    size_t length = 0;
    for (uint32_t count = PICK(8); count > 0; count--) {
        const char *part = parts[PICK(sizeof parts / sizeof parts[0])];
        memcpy(name + length, part, strlen(part));
        length += strlen(part);
    }
    name[length] = 0;
}

static ctq_cell random_cell(uint64_t *seed, const ctq_chip_kind *kind) {
    ctq_cell cell = CTQ_EMPTY_CELL;
    if (PICK(2)) {
        cell.note =
            (uint8_t)(PICK(6) ? PICK(PICK(4) ? 96 : CTQ_LAST_NOTE + 1) : CTQ_NOTE_ON + PICK(2));
        if (kind->has_release && PICK(8) == 0)
            cell.note = (uint8_t)(PICK(2) ? CTQ_NOTE_RELEASE : CTQ_NOTE_ECHO + PICK(4));
        cell.tie = PICK(8) == 0;
    }
    if (PICK(3) == 0)
        cell.instrument = (uint8_t)random_value(seed, kind->tables[CTQ_INSTRUMENTS].row_count - 1U);
    cell.has_volume = kind->has_volume && PICK(3) == 0;
    cell.volume = (uint8_t)(cell.has_volume ? PICK(CTQ_FULL_VOLUME + 1) : 0);
    for (uint32_t column = 0; kind->command_count && column <= kind->more_effects; column++) {
        const ctq_command *command = &kind->commands[PICK(kind->command_count)];
        ctq_effect effect = {command->key, (uint8_t)random_value(seed, command->max)};
        if (PICK(3 + 3 * column) == 0)
            ctq_cell_set_effect(&cell, column, effect);
    }
    return cell;
}

static void fill_pattern(uint64_t *seed, ctq_module *module, uint32_t track, uint32_t number) {
    ctq_pattern *pattern = &ctq_track_patterns(module, track)[number];
    CHECK(ctq_pattern_resize(pattern, PICK(MAX_LENGTH)));
    for (uint32_t row = 0; row < pattern->length; row++)
        pattern->cells[row] = random_cell(seed, ctq_track_at(module, track).kind);
    if (pattern->length && PICK(8) == 0)
        CHECK(ctq_pattern_set_length(pattern, 1 + PICK(pattern->length)));
}

static uint32_t random_bytes(uint64_t *seed, uint8_t bytes[MAX_BYTES]) {
    uint32_t size = PICK(MAX_BYTES);
    for (uint32_t i = 0; i < size; i++)
        bytes[i] = (uint8_t)PICK(256);
    return size;
}

static void fill_sequence(uint64_t *seed, const ctq_table_kind *table, ctq_row *row) {
    ctq_sequence sequence = {.length = (uint8_t)PICK(PICK(16) ? MAX_LENGTH : CTQ_MAX_SEQUENCE + 1)};
    for (uint32_t i = 0; i < sequence.length; i++)
        sequence.values[i] =
            (int16_t)(table->lowest + (int32_t)PICK(table->highest - table->lowest + 1));
    sequence.loop = (uint8_t)PICK(sequence.length + 1);
    sequence.release = (uint8_t)PICK(sequence.length + 1);
    while (table->modes && table->modes[sequence.mode + 1] && PICK(2))
        sequence.mode++;
    CHECK(ctq_row_set_sequence(row, &sequence));
}

static void fill_row(uint64_t *seed, ctq_module *module, const ctq_table_kind *table,
                     ctq_row *row) {
    for (uint32_t f = 0; f < table->field_count; f++)
        row->values[f] = (uint16_t)random_value(seed, table->fields[f].max);
    if (table->named)
        random_name(seed, row->name);
    uint8_t sample[MAX_BYTES];
    if (table->coding == CTQ_SEQUENCE)
        fill_sequence(seed, table, row);
    else if (table->coding)
        CHECK(ctq_row_set_sample(module, row, sample, random_bytes(seed, sample)));
}

static void fill_attachment(uint64_t *seed, ctq_module *module, bool transient) {
    uint8_t bytes[MAX_BYTES];
    uint32_t size = random_bytes(seed, bytes);
    const char *name = transient ? "code" : PICK(2) ? "notes" : "spare";
    CHECK(ctq_module_attach(module, name, bytes, size, transient));
}

static void fill_wiring(uint64_t *seed, ctq_chip *chip) {
    const ctq_core *core = chip->kind->core;
    uint32_t models = 1;
    while (ctq_core_model(core, models))
        models++;
    chip->model = (uint8_t)PICK(models);
    chip->clock = PICK(2) ? 0 : core->min_clock + PICK(core->max_clock - core->min_clock + 1);
    chip->level = (uint8_t)PICK(CTQ_MAX_LEVEL + 1);
    chip->pan = (int8_t)((int32_t)PICK(2 * CTQ_MAX_PAN + 1) - CTQ_MAX_PAN);
    chip->width = (uint8_t)PICK(CTQ_MAX_WIDTH + 1);
}

// What only version 2 of a .ctq holds.
static void fill_newer_settings(uint64_t *seed, const ctq_module *module, ctq_song *song) {
    song->calls = (uint8_t)(1 + PICK(PICK(4) ? 4 : CTQ_MAX_CALLS));
    song->tempo = (uint16_t)(PICK(2) ? 0 : 1 + PICK(CTQ_MAX_TEMPO));
    song->speed = (uint8_t)(PICK(2) ? 0 : random_value(seed, UINT8_MAX));
    song->rounded_tempo = PICK(3) == 0;
    song->period_pitch = PICK(3) == 0;
    song->beat_rows = (uint8_t)random_value(seed, UINT8_MAX);
    song->bar_rows = (uint8_t)random_value(seed, UINT8_MAX);
    for (uint32_t track = 0; track < ctq_track_count(module); track++) {
        ctq_order *order = &song->orders[track];
        song->effect_columns[track] = (uint8_t)(PICK(4) ? 0 : PICK(CTQ_MAX_EFFECTS + 1));
        for (ctq_step *step = order->steps; step < order->steps + order->length; step++) {
            step->empty = PICK(6) == 0;
            step->pattern = step->empty ? 0 : step->pattern;
            step->repeats = (uint8_t)(song->free_running && PICK(4) == 0 ? PICK(4) : 0);
        }
    }
    char name[CTQ_NAME_SIZE];
    random_name(seed, name);
    memcpy(song->master[PICK(song->orders[0].length)].name, name, strlen(name) + 1);
}

static void fill_comment(uint64_t *seed, char *comment) {
    for (uint32_t lines = 1 + PICK(4); lines > 0; lines--) {
        random_name(seed, comment);
        comment += strlen(comment);
        *comment++ = lines > 1 ? '\n' : 0;
    }
}

static void fill_song(uint64_t *seed, const ctq_module *module, ctq_song *song) {
    random_name(seed, song->name);
    song->free_running = PICK(3) == 0;
    song->master_off = PICK(4) == 0;
    song->speed_row = (uint8_t)PICK(4);
    song->calls = (uint8_t)(1 << PICK(3));
    song->rate = PICK(2) ? 0 : 30000 + PICK(100000);
    for (uint32_t track = 0; track < ctq_track_count(module); track++) {
        ctq_order *order = &song->orders[track];
        bool own = track == 0 || song->free_running;
        order->length = own ? (uint16_t)(1 + PICK(6)) : song->orders[0].length;
        order->loop = !own      ? song->orders[0].loop
                      : PICK(3) ? (uint16_t)PICK(order->length)
                                : CTQ_NO_LOOP;
        order->off = PICK(12) == 0;
        for (uint32_t step = 0; step < order->length; step++)
            order->steps[step] = (ctq_step){.pattern = (uint8_t)PICK(PATTERNS),
                                            .transpose = (int8_t)(PICK(3) ? 0 : PICK(256))};
    }
    for (uint32_t step = 0; step < song->orders[0].length; step++) {
        const ctq_command *command = ctq_master_command_at(PICK(16));
        song->master[step] =
            command ? (ctq_master){.command = command->key, .argument = (uint8_t)PICK(4)}
                    : (ctq_master){0};
    }
    if (PICK(2))
        fill_newer_settings(seed, module, song);
}

ctq_module *random_module(uint64_t *seed) {
    ctq_module *module = ctq_module_new(random_kind(seed));
    CHECK(module);
    for (uint32_t more = PICK(3); more > 0; more--)
        CHECK(ctq_module_add_chip(module, random_kind(seed), NULL));
    for (uint32_t more = PICK(3); more > 0; more--)
        CHECK(ctq_module_add_song(module, NULL));
    module->first_song = PICK(module->song_count);
    random_name(seed, module->title);
    random_name(seed, module->author);
    if (PICK(3) == 0)
        fill_comment(seed, module->comment);
    module->region = PICK(2) ? CTQ_PAL : CTQ_NTSC;
    module->pattern_length = (uint16_t)(1 + PICK(MAX_LENGTH));
    for (uint32_t row = 0; row < 4; row++)
        module->speeds[row] =
            (ctq_row){.values = {(uint16_t)(PICK(4) ? PICK(6) : PICK(256)), (uint16_t)PICK(4)}};
    for (uint32_t chip = 0; chip < module->chip_count; chip++) {
        const ctq_chip_kind *kind = module->chips[chip].kind;
        fill_wiring(seed, &module->chips[chip]);
        for (uint32_t t = 0; t < kind->table_count; t++)
            for (uint32_t row = 0; row < TABLE_ROWS && row < kind->tables[t].row_count; row++)
                fill_row(seed, module, &kind->tables[t], &ctq_chip_table(module, chip, t)[row]);
    }
    for (uint32_t i = 0; i < ctq_track_count(module) * PATTERNS; i++)
        fill_pattern(seed, module, i / PATTERNS, i % PATTERNS);
    for (uint32_t song = 0; song < module->song_count; song++)
        fill_song(seed, module, module->songs[song]);
    for (uint32_t count = PICK(3); count > 0; count--)
        fill_attachment(seed, module, false);
    return module;
}

static void edit_table(ctq_module *module, uint64_t *seed) {
    uint32_t chip = PICK(module->chip_count);
    const ctq_chip_kind *kind = module->chips[chip].kind;
    uint32_t table = PICK(6) ? PICK(kind->table_count) : CTQ_SPEEDS;
    const ctq_table_kind *described = ctq_chip_table_kind(kind, table);
    uint32_t row = random_value(seed, described->row_count - 1U);
    uint32_t instruments = kind->tables[CTQ_INSTRUMENTS].row_count;
    uint32_t choice = PICK(5);
    if (choice == 0)
        ctq_insert_row(module, chip, table, row, NULL);
    else if (choice == 1)
        ctq_delete_row(module, chip, table, row, NULL);
    else if (choice == 2)
        ctq_rotate_rows(module, chip, table, PICK(2));
    else if (choice == 3)
        ctq_copy_instrument(module, chip, PICK(instruments), module, PICK(TABLE_ROWS), NULL);
    else
        fill_row(seed, module, described, &ctq_chip_table(module, chip, table)[row]);
}

static void edit_shape(ctq_module *module, uint64_t *seed) {
    uint32_t choice = PICK(8);
    if (choice == 0)
        ctq_module_add_chip(module, random_kind(seed), NULL);
    else if (choice == 1)
        ctq_module_remove_chip(module, PICK(module->chip_count), NULL);
    else if (choice == 2)
        ctq_module_add_song(module, NULL);
    else if (choice == 3)
        ctq_module_remove_song(module, PICK(module->song_count), NULL);
    else if (choice == 4)
        ctq_set_pattern_length(module, PICK(MAX_LENGTH), NULL);
    else if (choice == 5)
        ctq_purge_patterns(module);
    else if (choice == 6)
        ctq_purge_instruments(module);
    else
        ctq_purge_tables(module);
}

// Changes a few values in place, and leaves the module's shape alone.
static void edit_settings(ctq_module *module, uint64_t *seed) {
    uint32_t choice = PICK(6);
    if (choice == 0)
        fill_wiring(seed, &module->chips[PICK(module->chip_count)]);
    else if (choice == 1)
        fill_song(seed, module, module->songs[PICK(module->song_count)]);
    else if (choice == 2)
        module->first_song = PICK(module->song_count);
    else if (choice == 3)
        random_name(seed, PICK(2) ? module->title : module->author);
    else if (choice == 4)
        fill_comment(seed, module->comment);
    else
        fill_attachment(seed, module, PICK(2));
}

void random_edit(ctq_module *module, uint64_t *seed) {
    ctq_song *song = module->songs[PICK(module->song_count)];
    uint32_t track = PICK(ctq_track_count(module));
    uint32_t choice = PICK(15);
    if (choice == 0)
        ctq_insert_step(module, song, track, PICK(8), NULL);
    else if (choice == 1 && PICK(3) == 0)
        ctq_rotate_steps(module, song, track, PICK(2), NULL);
    else if (choice == 1)
        ctq_delete_step(module, song, track, PICK(8), NULL);
    else if (choice == 2)
        ctq_set_free_running(module, song, PICK(2));
    else if (choice == 3)
        ctq_clone_pattern(module, track, PICK(PATTERNS), NULL);
    else if (choice == 4)
        ctq_move_track(module, track, PICK(ctq_track_count(module)), NULL);
    else if (choice == 5)
        fill_pattern(seed, module, track, PICK(PATTERNS));
    else if (choice < 9)
        edit_table(module, seed);
    else if (choice < 12)
        edit_settings(module, seed);
    else
        edit_shape(module, seed);
}
