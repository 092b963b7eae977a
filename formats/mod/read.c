// Loading a MOD.

#include "formats/mod/mod.h"

#include "chiptrq/sequencer.h"

#include <stdlib.h>
#include <string.h>

enum {
    FIRST_SURE_TEMPO = 100, // nobody holds a row for this many frames
    LONG_SONG_SECONDS = 8 * 60,
};

// What the cells say about the tracker that wrote them.
typedef struct {
    bool wide_notes;
    bool has_tempo;
    bool surely_tempo;
} cell_signs;

static bool attach(ctq_module *module, const char *name, byte_view bytes) {
    return bytes.size == 0 ||
           ctq_module_attach(module, name, bytes.bytes, (uint32_t)bytes.size, false);
}

static bool add_chips(ctq_module *module, uint32_t channels, ctq_report *report) {
    while (ctq_track_count(module) < channels)
        if (!ctq_module_add_chip(module, &chip_paula, report))
            return false;
    return true;
}

static void read_orders(ctq_module *module, const mod_orders *orders) {
    ctq_song *song = module->songs[0];
    ctq_song_set_length(module, song, (uint16_t)orders->length, (uint16_t)orders->loop);
    song->rate = orders->rate;
    for (uint32_t track = 0; track < ctq_track_count(module); track++)
        for (uint32_t step = 0; step < orders->length; step++)
            song->orders[track].steps[step].pattern = orders->patterns[step];
}

static bool store_cell(ctq_module *module, uint32_t track, size_t row, ctq_cell cell) {
    ctq_pattern *pattern = &ctq_track_patterns(module, track)[row / MOD_ROWS];
    if (pattern->length == 0 && !ctq_pattern_resize(pattern, MOD_ROWS))
        return false;
    pattern->cells[row % MOD_ROWS] = cell;
    return true;
}

static bool read_patterns(ctq_module *module, byte_view bytes, const mod_layout *layout,
                          cell_signs *signs) {
    ctq_buffer odd = {0};
    bool stored = true;
    size_t speed_row = SIZE_MAX;
    size_t tempo_row = SIZE_MAX - 1;
    for (size_t index = 0; index < mod_cell_count(layout) && stored; index++) {
        uint32_t bits = view_be32(bytes, mod_header_size(layout->dialect) + index * MOD_CELL_SIZE);
        if (bits == 0)
            continue;
        ctq_cell cell = mod_decode_cell(bits, layout->dialect);
        size_t row = index / layout->channels;
        stored = store_cell(module, (uint32_t)(index % layout->channels), row, cell);
        if (mod_encode_cell(cell, layout->dialect) != bits) {
            buffer_be32(&odd, (uint32_t)index);
            buffer_be32(&odd, bits);
        }
        signs->wide_notes |= cell.note != CTQ_NONE && !paula_is_amiga_note(cell.note);
        if (cell.command == COMMAND_SPEED) {
            *(cell.argument < PAULA_FIRST_TEMPO ? &speed_row : &tempo_row) = row;
            signs->has_tempo |= cell.argument >= PAULA_FIRST_TEMPO;
            signs->surely_tempo |= cell.argument >= FIRST_SURE_TEMPO || speed_row == tempo_row;
        }
    }
    stored = stored && !odd.failed && attach(module, MOD_ODD_CELLS, buffer_view(&odd));
    ctq_buffer_free(&odd);
    return stored;
}

static void note_missing_sound(uint32_t index, size_t needed, size_t present, ctq_report *report) {
    if (index != 0)
        ctq_note(report,
                 "the file is truncated in sample %02X: %zu bytes of samples are missing, and "
                 "play as silence",
                 index, needed - present);
    if (needed == 0)
        ctq_note(report, "the file holds no samples, so it plays as silence");
}

static bool read_samples(ctq_module *module, byte_view bytes, const mod_layout *layout,
                         ctq_report *report) {
    ctq_row *rows = ctq_chip_table(module, 0, PAULA_SAMPLES);
    byte_view region = view_part(bytes, mod_patterns_end(layout), bytes.size);
    uint8_t *sound = malloc(PAULA_MAX_SAMPLE_SIZE);
    bool stored = sound != NULL;
    bool packed = false;
    uint32_t first_cut = 0;
    size_t at = 0;
    for (uint32_t index = 0; index < mod_sample_count(layout->dialect) && stored; index++) {
        mod_sample sample = mod_decode_sample(bytes, layout->dialect, index);
        byte_view rest = view_part(region, at, region.size);
        view_text(bytes, mod_sample_at(index), MOD_NAME_SIZE, rows[index].name);
        memcpy(rows[index].values, sample.values, sizeof sample.values);
        packed |= mod_sample_is_packed(rest);
        at += mod_decode_sound(rest, sound, sample.size);
        stored = ctq_row_set_sample(module, &rows[index], sound, sample.size);
        if (at > region.size && first_cut == 0)
            first_cut = index + 1;
    }
    free(sound);
    note_missing_sound(first_cut, at, region.size, report);
    return stored && (packed ? attach(module, MOD_PACKED, region)
                             : attach(module, MOD_TAIL, view_part(region, at, region.size)));
}

static bool attach_origin(ctq_module *module, byte_view bytes, const mod_layout *layout) {
    ctq_buffer packed = {0};
    buffer_u8(&packed, layout->dialect);
    buffer_u8(&packed, layout->channels);
    buffer_u8(&packed, layout->patterns);
    buffer_be32(&packed, layout->missing);
    bool attached =
        !packed.failed && attach(module, MOD_LAYOUT, buffer_view(&packed)) &&
        attach(module, MOD_HEADER, view_part(bytes, 0, mod_header_size(layout->dialect)));
    ctq_buffer_free(&packed);
    return attached;
}

// Nothing in a file says whether F30 is a tempo or, as it was before the CIA timer was used, a
// long row. It is a long row if as a tempo it would drag the song out past eight minutes.
static bool choose_timing(ctq_module *module, byte_view bytes, const cell_signs *signs) {
    uint16_t *timing = &ctq_chip_table(module, 0, PAULA_SETTINGS)->values[SETTING_TIMING];
    ctq_length cia;
    ctq_length vblank;
    if (view_matches(bytes, MOD_MARK_AT, "M&K!") || view_matches(bytes, MOD_MARK_AT, "FEST") ||
        view_matches(bytes, MOD_MARK_AT, "N.T.")) {
        *timing = TIMING_VBLANK;
    } else if (signs->has_tempo && !signs->surely_tempo && module->chip_count == 1) {
        if (!ctq_song_length(module, 0, &cia))
            return false;
        if (cia.time < LONG_SONG_SECONDS * CTQ_SECOND)
            return true;
        *timing = TIMING_VBLANK;
        if (!ctq_song_length(module, 0, &vblank))
            return false;
        if (vblank.time >= cia.time)
            *timing = TIMING_CIA;
    }
    if (*timing == TIMING_VBLANK)
        module->songs[0]->rate = 0;
    return true;
}

static void choose_player(ctq_module *module, const mod_layout *layout, const cell_signs *signs) {
    uint16_t *settings = ctq_chip_table(module, 0, PAULA_SETTINGS)->values;
    bool amiga = layout->channels == PAULA_VOICES && !signs->wide_notes;
    settings[SETTING_RANGE] = amiga ? RANGE_AMIGA : RANGE_WIDE;
    if (layout->dialect != MOD_PROTRACKER)
        settings[SETTING_PLAYER] = PLAYER_SOUNDTRACKER;
    else if (layout->channels != PAULA_VOICES)
        settings[SETTING_PLAYER] = PLAYER_FASTTRACKER;
}

static bool read_module(ctq_file *file, byte_view bytes, mod_layout layout, ctq_report *report) {
    ctq_module *module = file->module = ctq_module_new(&chip_paula);
    if (module == NULL)
        return ctq_fail_memory(report);
    if (!add_chips(module, layout.channels, report))
        return false;

    mod_orders orders = mod_decode_orders(bytes, layout.dialect);
    cell_signs signs = {0};
    module->pattern_length = MOD_ROWS;
    view_text(bytes, 0, MOD_TITLE_SIZE, module->title);
    read_orders(module, &orders);
    if (!attach_origin(module, bytes, &layout) || !read_patterns(module, bytes, &layout, &signs) ||
        !read_samples(module, bytes, &layout, report))
        return ctq_fail_memory(report);
    choose_player(module, &layout, &signs);
    return choose_timing(module, bytes, &signs) || ctq_fail_memory(report);
}

static bool mod_load(ctq_file *file, byte_view bytes, const ctq_load_options *options,
                     ctq_report *report) {
    (void)options;
    ctq_buffer copy = {0};
    mod_layout layout = {0};
    buffer_put(&copy, bytes.bytes, bytes.size);
    bool loaded = copy.failed ? ctq_fail_memory(report)
                              : mod_unfold(&copy, &layout, report) &&
                                    read_module(file, buffer_view(&copy), layout, report);
    ctq_buffer_free(&copy);
    return loaded;
}

const file_format format_mod = {
    .name = "mod",
    .title = "ProTracker module",
    .extension = "mod",
    .test = mod_has_mark,
    .load = mod_load,
    .save = mod_save,
    .plain_steps = true,
};

const file_format format_soundtracker = {
    .name = "soundtracker",
    .title = "Soundtracker module",
    .extension = "mod",
    .test = mod_is_soundtracker,
    .load = mod_load,
    .save = mod_save,
    .plain_steps = true,
};
