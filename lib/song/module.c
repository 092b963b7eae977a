// A module's life, and its chips, songs and attachments.

#include "lib/song/parts.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { DEFAULT_PATTERN_LENGTH = 32, DEFAULT_LEVEL = 100 };

uint32_t kind_pattern_sets(const ctq_chip_kind *kind) {
    return kind->shared_patterns ? 1 : kind->voice_count;
}

const ctq_bank *module_bank(const ctq_module *module, const ctq_chip_kind *kind) {
    for (uint32_t i = 0; i < module->bank_count; i++)
        if (module->banks[i].kind == kind)
            return &module->banks[i];
    return NULL;
}

static void bank_free(ctq_bank *bank) {
    for (uint32_t t = 0; t < CTQ_MAX_TABLES && bank->tables[t]; t++) {
        for (uint32_t row = 0; row < bank->kind->tables[t].row_count; row++)
            free(bank->tables[t][row].sample);
        free(bank->tables[t]);
    }
    *bank = (ctq_bank){0};
}

static bool bank_init(ctq_module *module, ctq_bank *bank, const ctq_chip_kind *kind) {
    *bank = (ctq_bank){.kind = kind};
    for (uint32_t t = 0; t < kind->table_count; t++) {
        bank->tables[t] = calloc(kind->tables[t].row_count, sizeof(ctq_row));
        if (!bank->tables[t])
            return false;
        for (uint32_t row = 0; row < kind->tables[t].row_count; row++)
            ctq_row_clear(module, &kind->tables[t], &bank->tables[t][row]);
    }
    return true;
}

static void chip_free(ctq_chip *chip) {
    for (uint32_t set = 0; set < CTQ_MAX_VOICES && chip->patterns[set]; set++) {
        for (uint32_t i = 0; i < CTQ_MAX_PATTERNS; i++)
            free(chip->patterns[set][i].cells);
        free(chip->patterns[set]);
    }
    *chip = (ctq_chip){0};
}

static bool chip_init(ctq_chip *chip, const ctq_chip_kind *kind) {
    *chip = (ctq_chip){
        .kind = kind, .model = kind->model, .level = DEFAULT_LEVEL, .width = kind->width};
    for (uint32_t set = 0; set < kind_pattern_sets(kind); set++) {
        chip->patterns[set] = calloc(CTQ_MAX_PATTERNS, sizeof(ctq_pattern));
        if (!chip->patterns[set])
            return false;
    }
    return true;
}

static void orders_free(ctq_song *song, uint32_t first, uint32_t end) {
    for (uint32_t track = first; track < end; track++) {
        free(song->orders[track].steps);
        song->orders[track] = (ctq_order){0};
    }
}

// New lists take track 0's shape.
static bool orders_init(ctq_song *song, uint32_t first, uint32_t end) {
    ctq_order shape = first ? song->orders[0] : (ctq_order){.length = 1};
    for (uint32_t track = first; track < end; track++) {
        song->orders[track] = (ctq_order){.steps = calloc(CTQ_MAX_STEPS, sizeof(ctq_step)),
                                          .length = shape.length,
                                          .loop = shape.loop};
        if (!song->orders[track].steps)
            return false;
    }
    return true;
}

static void song_free(ctq_song *song) {
    if (song)
        orders_free(song, 0, CTQ_MAX_TRACKS);
    free(song);
}

ctq_module *module_bare(void) {
    ctq_module *module = calloc(1, sizeof *module);
    if (!module)
        return NULL;
    module->pattern_length = DEFAULT_PATTERN_LENGTH;
    for (uint32_t row = 0; row < CTQ_SPEED_ROWS; row++)
        ctq_row_clear(module, ctq_speed_table_kind(), &module->speeds[row]);
    return module;
}

void module_swap(ctq_module *a, ctq_module *b) {
    ctq_module held = *a;
    *a = *b;
    *b = held;
}

ctq_module *ctq_module_new(const ctq_chip_kind *kind) {
    ctq_module *module = module_bare();
    if (!module || !ctq_module_add_chip(module, kind, NULL) || !ctq_module_add_song(module, NULL)) {
        ctq_module_free(module);
        return NULL;
    }
    module->region = kind->region;
    return module;
}

void ctq_module_free(ctq_module *module) {
    if (!module)
        return;
    for (uint32_t i = 0; i < module->song_count; i++)
        song_free(module->songs[i]);
    for (uint32_t i = 0; i < module->chip_count; i++)
        chip_free(&module->chips[i]);
    for (uint32_t i = 0; i < module->bank_count; i++)
        bank_free(&module->banks[i]);
    for (uint32_t i = 0; i < module->attachment_count; i++)
        free(module->attachments[i].bytes);
    free(module);
}

ctq_rig ctq_module_rig(const ctq_module *module) {
    ctq_rig rig = {.count = module->chip_count};
    for (uint32_t i = 0; i < rig.count; i++) {
        const ctq_chip *chip = &module->chips[i];
        rig.chips[i] = (ctq_wiring){
            .core = chip->kind->core,
            .clock = chip->clock ? chip->clock : chip->kind->clock[module->region],
            .region = (uint8_t)module->region,
            .model = chip->model,
            .level = chip->level,
            .pan = chip->pan,
            .width = chip->width,
        };
    }
    return rig;
}

bool ctq_module_add_chip(ctq_module *module, const ctq_chip_kind *kind, ctq_report *report) {
    if (module->chip_count == CTQ_MAX_CHIPS)
        return ctq_fail(report, "a module holds at most %d chips", CTQ_MAX_CHIPS);
    uint32_t first = ctq_track_count(module);
    uint32_t end = first + kind->voice_count;
    bool needs_bank = !module_bank(module, kind);
    ctq_chip chip = {0};
    ctq_bank bank = {0};
    bool made = chip_init(&chip, kind) && (!needs_bank || bank_init(module, &bank, kind));
    for (uint32_t i = 0; made && i < module->song_count; i++)
        made = orders_init(module->songs[i], first, end);
    if (!made) {
        for (uint32_t i = 0; i < module->song_count; i++)
            orders_free(module->songs[i], first, end);
        chip_free(&chip);
        bank_free(&bank);
        return ctq_fail_memory(report);
    }
    module->chips[module->chip_count++] = chip;
    if (needs_bank)
        module->banks[module->bank_count++] = bank;
    return true;
}

// Keeps the banks in the order of their first chips, and frees one that has no chip left.
static void sort_banks(ctq_module *module) {
    uint32_t placed = 0;
    for (uint32_t chip = 0; chip < module->chip_count; chip++) {
        size_t at = (size_t)(module_bank(module, module->chips[chip].kind) - module->banks);
        if (at < placed)
            continue;
        ctq_bank bank = module->banks[at];
        module->banks[at] = module->banks[placed];
        module->banks[placed++] = bank;
    }
    while (module->bank_count > placed)
        bank_free(&module->banks[--module->bank_count]);
}

bool ctq_module_remove_chip(ctq_module *module, uint32_t chip, ctq_report *report) {
    if (module->chip_count == 1)
        return ctq_fail(report, "a module needs one chip at least");
    uint32_t first = ctq_first_track(module, chip);
    uint32_t count = module->chips[chip].kind->voice_count;
    for (uint32_t i = 0; i < module->song_count; i++) {
        ctq_order *orders = module->songs[i]->orders;
        orders_free(module->songs[i], first, first + count);
        memmove(&orders[first], &orders[first + count],
                (CTQ_MAX_TRACKS - first - count) * sizeof *orders);
        memset(&orders[CTQ_MAX_TRACKS - count], 0, count * sizeof *orders);
        uint8_t *columns = module->songs[i]->effect_columns;
        memmove(&columns[first], &columns[first + count], CTQ_MAX_TRACKS - first - count);
        memset(&columns[CTQ_MAX_TRACKS - count], 0, count);
    }
    chip_free(&module->chips[chip]);
    module->chip_count--;
    memmove(&module->chips[chip], &module->chips[chip + 1],
            (module->chip_count - chip) * sizeof(ctq_chip));
    sort_banks(module);
    return true;
}

ctq_song *ctq_module_add_song(ctq_module *module, ctq_report *report) {
    if (module->song_count == CTQ_MAX_SONGS) {
        ctq_fail(report, "a module holds at most %d songs", CTQ_MAX_SONGS);
        return NULL;
    }
    ctq_song *song = calloc(1, sizeof *song);
    if (!song || !orders_init(song, 0, ctq_track_count(module))) {
        song_free(song);
        ctq_fail_memory(report);
        return NULL;
    }
    song->calls = 1;
    module->songs[module->song_count++] = song;
    return song;
}

bool ctq_module_remove_song(ctq_module *module, uint32_t song, ctq_report *report) {
    if (module->song_count == 1)
        return ctq_fail(report, "a module needs one song at least");
    song_free(module->songs[song]);
    module->song_count--;
    module->first_song =
        module->first_song == song ? 0 : module->first_song - (module->first_song > song);
    memmove(&module->songs[song], &module->songs[song + 1],
            (module->song_count - song) * sizeof(ctq_song *));
    return true;
}

void ctq_song_set_length(const ctq_module *module, ctq_song *song, uint16_t length, uint16_t loop) {
    for (uint32_t step = song->orders[0].length; step < length; step++)
        song->master[step] = (ctq_master){0};
    for (uint32_t track = 0; track < ctq_track_count(module); track++) {
        ctq_order *order = &song->orders[track];
        for (uint32_t step = order->length; step < length; step++)
            order->steps[step] = (ctq_step){0};
        order->length = length;
        order->loop = loop;
    }
}

const ctq_attachment *ctq_module_attachment(const ctq_module *module, const char *name) {
    for (uint32_t i = 0; i < module->attachment_count; i++)
        if (strcmp(module->attachments[i].name, name) == 0)
            return &module->attachments[i];
    return NULL;
}

bool ctq_module_attach(ctq_module *module, const char *name, const uint8_t *bytes, uint32_t size,
                       bool transient) {
    const ctq_attachment *old = ctq_module_attachment(module, name);
    size_t at = old ? (size_t)(old - module->attachments) : module->attachment_count;
    if (at == CTQ_MAX_ATTACHMENTS)
        return false;
    ctq_attachment made = {.bytes = malloc((size_t)size + 1), .size = size, .transient = transient};
    if (!made.bytes)
        return false;
    if (size)
        memcpy(made.bytes, bytes, size);
    snprintf(made.name, sizeof made.name, "%s", name);
    if (old)
        free(old->bytes);
    else
        module->attachment_count++;
    module->attachments[at] = made;
    return true;
}
