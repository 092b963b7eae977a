#include "formats/losses.h"

#include "chiptrq/edit.h"
#include "lib/song/parts.h"

#include <stdio.h>
#include <string.h>

typedef struct {
    const ctq_module *module;
    const ctq_module *back; // as it loaded
    const char *extension;
    ctq_report *report;
} comparison;

static void expect(const comparison *c, bool kept, const char *what) {
    if (!kept)
        ctq_note_loss(c->report, "a .%s does not keep %s", c->extension, what);
}

static void expect_text(const comparison *c, const char *text, const char *back, const char *what) {
    if (text[0] && back[0] && strcmp(text, back) != 0)
        ctq_note_loss(c->report, "the name \"%s\" became \"%s\"", text, back);
    else
        expect(c, !text[0] || back[0], what);
}

static void compare_chips(const comparison *c) {
    ctq_rig rig = ctq_module_rig(c->module), back = ctq_module_rig(c->back);
    expect(c, c->module->region == c->back->region, "the region");
    expect(c, rig.count <= back.count, "every chip");
    for (uint32_t chip = 0; chip < rig.count && chip < back.count; chip++) {
        const ctq_wiring *a = &rig.chips[chip], *b = &back.chips[chip];
        expect(c, a->model == b->model, "a chip's model");
        expect(c, a->clock == b->clock || a->region != b->region, "a chip's clock");
        expect(c, a->level == b->level && a->pan == b->pan && a->width == b->width,
               "a chip's level, pan or width");
    }
}

static void compare_song(const comparison *c, const ctq_song *song, const ctq_song *back) {
    expect_text(c, song->name, back->name, "the names of songs");
    expect(c, song->tempo == back->tempo && song->speed == back->speed,
           "a tempo of the standard driver's kind");
    expect(c, song->beat_rows == back->beat_rows && song->bar_rows == back->bar_rows, "the metre");
    expect(c, song->calls == back->calls, "the calls a frame");
    expect(c, song->period_pitch == back->period_pitch, "the pitch mode");
    for (uint32_t track = 0; track < ctq_track_count(c->module); track++)
        expect(c, song->orders[track].off == back->orders[track].off, "which tracks are muted");
    for (uint32_t step = 0; step < song->orders[0].length; step++) {
        expect_text(c, song->master[step].name, back->master[step].name, "the names of steps");
        expect(c, !song->master[step].command || song->master_off == back->master_off,
               "a muted master track");
    }
}

static void compare_table(const comparison *c, const ctq_bank *bank, uint32_t number) {
    const ctq_table_kind *table = &bank->kind->tables[number];
    const ctq_bank *back = module_bank(c->back, bank->kind);
    // A writer says itself what becomes of a kit, or of settings that its reader works out. Those
    // may be a page of rows with fixed places too, or a table's first row.
    bool is_settings = table->placing == CTQ_SETTINGS ||
                       (table->placing == CTQ_PAGE && table->reserved_rows == table->row_count);
    for (uint32_t row = table->plain_first_row;
         back && !table->kit && !is_settings && row < table->row_count; row++) {
        const ctq_row *a = &bank->tables[number][row], *b = &back->tables[number][row];
        ctq_row unnamed = *a;
        unnamed.name[0] = 0;
        expect_text(c, a->name, b->name, "the names of instruments");
        if (!ctq_row_is_blank(table, &unnamed) &&
            (memcmp(a->values, b->values, table->field_count * sizeof a->values[0]) != 0 ||
             !samples_equal(a, b)))
            ctq_note_loss(c->report, "a .%s does not keep row %02X of the %s as it is",
                          c->extension, row + table->first_number, table->name);
    }
}

// A format may spell a cell in its own way: with no number for its only instrument, or with a
// command for OFF or for a short pattern's end.
static bool same_cell(ctq_cell ours, ctq_cell back) {
    bool same_note =
        ours.note == back.note || (ours.note == CTQ_NOTE_OFF && !ours.command && back.command);
    bool same_instrument =
        ours.instrument == back.instrument || (ours.instrument == 0 && back.instrument == CTQ_NONE);
    bool same_tie = ours.tie == back.tie || ours.note > CTQ_LAST_NOTE;
    return same_note && same_tie && same_instrument &&
           (!ours.command || (ours.command == back.command && ours.argument == back.argument));
}

static bool same_cells(const ctq_pattern *a, const ctq_pattern *b) {
    for (uint32_t row = 0; row < a->length || row < b->length; row++)
        if (!same_cell(ctq_pattern_cell(a, row), ctq_pattern_cell(b, row)))
            return false;
    return true;
}

// It may have another number in the file.
static bool has_pattern(const comparison *c, uint32_t track, const ctq_pattern *pattern) {
    for (uint32_t number = 0; track < ctq_track_count(c->back) && number < CTQ_MAX_PATTERNS;
         number++)
        if (same_cells(pattern, &ctq_track_patterns(c->back, track)[number]))
            return true;
    return false;
}

static void compare_unplayed_patterns(const comparison *c, uint32_t track) {
    const ctq_pattern *set = ctq_track_patterns(c->module, track);
    uint8_t players[CTQ_MAX_PATTERNS];
    pattern_voices(c->module, track, players);
    for (uint32_t number = 0; number < CTQ_MAX_PATTERNS; number++)
        if (!players[number] && !ctq_pattern_is_empty(&set[number]) &&
            !has_pattern(c, track, &set[number]))
            ctq_note_loss(c->report, "a .%s does not keep pattern %02X, which no step plays",
                          c->extension, number);
}

static void compare_all(const comparison *c) {
    const ctq_module *module = c->module;
    if (module->song_count > c->back->song_count)
        ctq_note_loss(c->report, "a .%s keeps %u of the %u songs", c->extension,
                      c->back->song_count, module->song_count);
    expect(c, module->first_song == c->back->first_song, "which song plays first");
    for (uint32_t song = 0; song < module->song_count && song < c->back->song_count; song++)
        compare_song(c, module->songs[song], c->back->songs[song]);
    for (const ctq_bank *bank = module->banks; bank < module->banks + module->bank_count; bank++)
        for (uint32_t table = 0; table < bank->kind->table_count; table++)
            compare_table(c, bank, table);
    for (uint32_t track = 0; track < ctq_track_count(module); track++)
        if (track == 0 ||
            ctq_track_patterns(module, track) != ctq_track_patterns(module, track - 1))
            compare_unplayed_patterns(c, track);
    expect(c, ctq_hidden_rows(module) == 0, "the rows past a shortened pattern's end");
}

bool note_losses(const ctq_module *module, const char *extension, const ctq_save_options *options,
                 byte_view saved, ctq_report *report) {
    char name[CTQ_NAME_SIZE];
    snprintf(name, sizeof name, ".%s", extension);
    ctq_load_options loading = {.name = name, .member = options->member, .skip_proof = true};
    ctq_file file;
    ctq_report loaded = {0};
    if (!ctq_file_load(&file, saved.bytes, saved.size, &loading, &loaded))
        return ctq_fail(report, "the file would not load again: %s", loaded.error);
    comparison c = {module, file.module, extension, report};
    expect(&c, file.module != NULL, "the patterns: the file only plays");
    if (file.module) {
        expect_text(&c, module->title, c.back->title, "the title");
        expect_text(&c, module->author, c.back->author, "the author");
        expect(&c, strcmp(module->comment, c.back->comment) == 0, "the comment");
        compare_chips(&c);
        if (options->one_song)
            compare_song(&c, module->songs[options->song], c.back->songs[0]);
        else
            compare_all(&c);
    }
    ctq_file_free(&file);
    return true;
}
