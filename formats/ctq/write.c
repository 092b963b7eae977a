// The canonical spelling of a module. What is at its default is left out.

#include "formats/ctq/ctq.h"
#include "lib/song/parts.h"

#include <string.h>

enum { BYTES_A_LINE = 48 };

static void put(ctq_buffer *out, const char *text) {
    buffer_put(out, text, strlen(text));
}

static void put_hex(ctq_buffer *out, uint32_t value, uint32_t digits) {
    while (digits < 8 && value >> 4 * digits)
        digits++;
    while (digits-- > 0)
        buffer_u8(out, (uint8_t) "0123456789ABCDEF"[value >> 4 * digits & 15]);
}

// `size` is that of the field which it is read back into.
static void put_quoted(ctq_buffer *out, const char *text, size_t length, size_t size) {
    char clean[CTQ_COMMENT_SIZE];
    ctq_clean_text(clean, size, text, length);
    put(out, " \"");
    for (const char *at = clean; *at; at++) {
        if (*at == '"' || *at == '\\')
            put(out, "\\");
        if (strncmp(at, "\xc2\xa0", 2) == 0) { // a bare no-break space would load as a space
            put(out, "\\_");
            at++;
        } else {
            buffer_u8(out, (uint8_t)*at);
        }
    }
    put(out, "\"");
}

static void put_name(ctq_buffer *out, const char *name) {
    put_quoted(out, name, strnlen(name, CTQ_NAME_SIZE), CTQ_NAME_SIZE);
}

static void put_bytes(ctq_buffer *out, const uint8_t *bytes, uint32_t size) {
    for (uint32_t i = 0; i < size; i++) {
        if (i % BYTES_A_LINE == 0)
            put(out, "\n  ");
        put_hex(out, bytes[i], 2);
    }
    put(out, "\n");
}

static void put_track(ctq_buffer *out, const ctq_module *module, uint32_t track) {
    ctq_track at = ctq_track_at(module, track);
    buffer_printf(out, " %u:%s", at.chip + 1, at.kind->voices[at.voice].label);
}

static void put_command(ctq_buffer *out, char command, uint8_t argument) {
    if (command) {
        buffer_u8(out, (uint8_t)command);
        put_hex(out, argument, 2);
    } else {
        put(out, "...");
    }
}

static void write_comment(ctq_buffer *out, const char *comment) {
    const char *end = comment + strnlen(comment, CTQ_COMMENT_SIZE - 1);
    for (const char *line = comment; end > comment && line <= end;) {
        const char *feed = memchr(line, '\n', (size_t)(end - line));
        size_t length = (size_t)((feed ? feed : end) - line);
        put(out, "\ncomment");
        put_quoted(out, line, length, CTQ_COMMENT_SIZE);
        line += length + 1;
    }
}

static void write_header(ctq_buffer *out, const ctq_module *module, uint32_t version) {
    buffer_printf(out, "chiptrq %u\ntitle", version);
    put_name(out, module->title);
    put(out, "\nauthor");
    put_name(out, module->author);
    write_comment(out, module->comment);
    buffer_printf(out, "\nregion %s\nrows %02X\n\n", module->region == CTQ_PAL ? "pal" : "ntsc",
                  module->pattern_length);
    for (const ctq_chip *chip = module->chips; chip < module->chips + module->chip_count; chip++) {
        const char *model = ctq_core_model(chip->kind->core, chip->model);
        buffer_printf(out, "chip %s", chip->kind->name);
        if (model)
            buffer_printf(out, " model %s", model);
        if (chip->clock)
            buffer_printf(out, " clock %u", chip->clock);
        buffer_printf(out, " level %u pan %d", chip->level, chip->pan);
        if (chip->width || chip->kind->width)
            buffer_printf(out, " width %u", chip->width);
        put(out, "\n");
    }
}

static void put_step(ctq_buffer *out, ctq_step step) {
    put(out, step.empty ? " --" : " ");
    if (!step.empty)
        put_hex(out, step.pattern, 2);
    if (step.transpose)
        buffer_printf(out, "%+03d", step.transpose);
    if (step.repeats)
        buffer_printf(out, "*%d", step.repeats + 1);
    else if (!step.transpose)
        put(out, "   ");
}

// The order lists of `count` tracks, side by side.
static void write_orders(ctq_buffer *out, const ctq_module *module, const ctq_song *song,
                         uint32_t first, uint32_t count) {
    const ctq_order *lead = &song->orders[first];
    put(out, "order");
    if (song->free_running)
        put_track(out, module, first);
    if (lead->loop == CTQ_NO_LOOP)
        put(out, " stop\n");
    else
        buffer_printf(out, " loop %02X\n", lead->loop);
    for (uint32_t step = 0; step < lead->length; step++) {
        buffer_printf(out, "  %02X |", step);
        for (uint32_t track = first; track < first + count; track++)
            put_step(out, song->orders[track].steps[step]);
        while (!out->failed && first > 0 && out->bytes[out->size - 1] == ' ')
            out->size--;
        if (first == 0) {
            put(out, " | ");
            put_command(out, song->master[step].command, song->master[step].argument);
            if (song->master[step].name[0])
                put_quoted(out, song->master[step].name, CTQ_STEP_NAME_SIZE, CTQ_STEP_NAME_SIZE);
        }
        put(out, "\n");
    }
}

static void put_setting(ctq_buffer *out, const char *name, uint32_t value) {
    if (value)
        buffer_printf(out, " %s %u", name, value);
}

static void write_effect_columns(ctq_buffer *out, const ctq_module *module, const ctq_song *song) {
    bool any = false;
    for (uint32_t track = 0; track < ctq_track_count(module); track++) {
        if (!song->effect_columns[track])
            continue;
        put(out, any ? "" : "effects");
        put_track(out, module, track);
        buffer_printf(out, " %u", song->effect_columns[track]);
        any = true;
    }
    put(out, any ? "\n" : "");
}

static void write_song(ctq_buffer *out, const ctq_module *module, const ctq_song *song,
                       uint32_t version, bool first) {
    put(out, "\nsong");
    put_name(out, song->name);
    put_setting(out, "tempo", song->tempo);
    put(out, song->rounded_tempo ? " rounded" : "");
    put_setting(out, "speed", song->speed);
    if (version == 1 || song->speed_row)
        buffer_printf(out, " %s %02X", version == 1 ? "speed" : "groove", song->speed_row);
    put_setting(out, "beat", song->beat_rows);
    put_setting(out, "bar", song->bar_rows);
    put(out, song->period_pitch ? " pitch period" : "");
    if (first)
        put(out, " first");
    if (song->calls != 1)
        buffer_printf(out, " calls %u", song->calls);
    if (song->rate)
        buffer_printf(out, " rate %u.%03u", song->rate / 1000, song->rate % 1000);
    put(out, "\n");

    uint32_t tracks = ctq_track_count(module);
    bool any_off = song->master_off;
    for (uint32_t track = 0; track < tracks; track++)
        any_off |= song->orders[track].off;
    if (any_off) {
        put(out, "mute");
        for (uint32_t track = 0; track < tracks; track++)
            if (song->orders[track].off)
                put_track(out, module, track);
        put(out, song->master_off ? " master\n" : "\n");
    }
    write_effect_columns(out, module, song);
    uint32_t together = song->free_running ? 1 : tracks;
    for (uint32_t track = 0; track < tracks; track += together)
        write_orders(out, module, song, track, together);
}

static void write_cell(ctq_buffer *out, const ctq_chip_kind *kind, uint32_t voice, ctq_cell cell,
                       uint32_t effects) {
    char note[CTQ_NOTE_NAME_SIZE];
    ctq_note_name(&kind->voices[voice], cell.note, note);
    put(out, cell.tie ? " ~" : "  ");
    put(out, note);
    put(out, " ");
    if (cell.instrument == CTQ_NONE)
        put(out, "..");
    else
        put_hex(out, (uint32_t)cell.instrument + kind->tables[CTQ_INSTRUMENTS].first_number, 2);
    if (kind->has_volume)
        put(out, cell.has_volume ? " " : " .");
    if (cell.has_volume)
        put_hex(out, cell.volume, 1);
    for (uint32_t column = 0; column < effects; column++) {
        ctq_effect effect = ctq_cell_effect(cell, column);
        put(out, " ");
        put_command(out, effect.command, effect.argument);
    }
}

// A row with nothing that the reader can do without: "1F C4 3".
static void write_tight_row(ctq_buffer *out, const ctq_chip_kind *kind, uint32_t voice,
                            uint32_t row, ctq_cell cell) {
    if (ctq_cell_is_empty(cell))
        return;
    char note[CTQ_NOTE_NAME_SIZE];
    ctq_note_name(&kind->voices[voice], cell.note, note);
    if (note[1] == '-')
        memmove(&note[1], &note[cell.note == CTQ_NONE ? 3 : 2], cell.note == CTQ_NONE ? 1 : 2);
    put_hex(out, row, 1);
    put(out, cell.tie ? " ~" : " ");
    put(out, note);
    put(out, cell.instrument == CTQ_NONE ? " ." : " ");
    if (cell.instrument != CTQ_NONE)
        put_hex(out, (uint32_t)cell.instrument + kind->tables[CTQ_INSTRUMENTS].first_number, 1);
    if (kind->has_volume)
        put(out, cell.has_volume ? " " : " .");
    if (cell.has_volume)
        put_hex(out, cell.volume, 1);
    for (uint32_t column = 0; column <= kind->more_effects; column++) {
        ctq_effect effect = ctq_cell_effect(cell, column);
        put(out, effect.command ? (char[]){' ', effect.command, 0} : " .");
        if (effect.command)
            put_hex(out, effect.argument, 1);
    }
    while (!out->failed && out->bytes[out->size - 1] == '.')
        out->size -= 2;
    put(out, "\n");
}

// A pattern that voices share is spelled for the first that plays it.
static void write_patterns(ctq_buffer *out, const ctq_module *module, uint32_t track, bool tight) {
    ctq_track at = ctq_track_at(module, track);
    const ctq_pattern *set = ctq_track_patterns(module, track);
    uint8_t voices[CTQ_MAX_PATTERNS];
    pattern_voices(module, track, voices);
    for (uint32_t number = 0; number < CTQ_MAX_PATTERNS; number++) {
        if (set[number].length == 0)
            continue;
        uint32_t voice = at.voice;
        while (voices[number] && !(voices[number] >> voice & 1))
            voice++;
        put(out, "\npattern");
        put_track(out, module, track - at.voice + voice);
        buffer_printf(out, " %02X rows %02X", number, set[number].length);
        buffer_printf(out, set[number].hidden ? " hidden %02X\n" : "\n", set[number].hidden);
        uint32_t effects = ctq_pattern_effects(&set[number]);
        bool empty = ctq_pattern_is_empty(&set[number]);
        for (uint32_t row = 0; !empty && row < pattern_held_rows(&set[number]); row++) {
            if (tight) {
                write_tight_row(out, at.kind, voice, row, set[number].cells[row]);
                continue;
            }
            put(out, "  ");
            put_hex(out, row, 2);
            write_cell(out, at.kind, voice, set[number].cells[row], effects);
            put(out, "\n");
        }
    }
}

static void write_field_names(ctq_buffer *out, const ctq_table_kind *table) {
    uint32_t count = table->coding == CTQ_SEQUENCE ? 0 : table->field_count;
    put(out, count ? "\n  ;   " : "");
    for (uint32_t f = 0; f < count; f++)
        buffer_printf(out, " %*s", (int)ctq_field_digits(&table->fields[f]), table->fields[f].name);
    put(out, "\n");
}

static void put_values(ctq_buffer *out, const ctq_table_kind *table, const ctq_row *row) {
    put(out, " |");
    for (uint32_t f = 0; f < table->field_count; f++) {
        uint32_t digits = ctq_field_digits(&table->fields[f]);
        size_t width = strlen(table->fields[f].name);
        buffer_printf(out, "%*s", (int)(width > digits ? width - digits + 1 : 1), "");
        put_hex(out, row->values[f], digits);
    }
}

static void put_sequence(ctq_buffer *out, const ctq_table_kind *table, const ctq_row *row) {
    char text[CTQ_SEQUENCE_TEXT_SIZE];
    ctq_sequence sequence = ctq_row_sequence(row);
    ctq_sequence_print(table, &sequence, text);
    put(out, text[0] ? " = " : " =");
    put(out, text);
}

// `owner` is NULL for the speed table.
static void write_table(ctq_buffer *out, const char *owner, const ctq_table_kind *table,
                        const ctq_row *rows) {
    bool headed = false;
    for (uint32_t at = 0; at < table->row_count; at++) {
        const ctq_row *row = &rows[at];
        if (ctq_row_is_blank(table, row) && (owner || at > 0))
            continue;
        if (!headed) {
            buffer_printf(out, owner ? "\ntable %s %s" : "\n%s%s", owner ? owner : "", table->name);
            write_field_names(out, table);
            headed = true;
        }
        buffer_printf(out, "  %02X", at + table->first_number);
        if (table->coding != CTQ_SEQUENCE)
            put_values(out, table, row);
        if (table->named && row->name[0])
            put_name(out, row->name);
        if (table->coding == CTQ_SEQUENCE)
            put_sequence(out, table, row);
        put(out, "\n");
    }
}

static void write_samples(ctq_buffer *out, const ctq_bank *bank) {
    for (uint32_t t = 0; t < bank->kind->table_count; t++) {
        const ctq_table_kind *table = &bank->kind->tables[t];
        for (uint32_t at = 0; ctq_table_has_samples(table) && at < table->row_count; at++) {
            const ctq_row *row = &bank->tables[t][at];
            if (row->sample_size == 0)
                continue;
            buffer_printf(out, "\nsample %s %s %02X", bank->kind->name, table->name,
                          at + table->first_number);
            put_bytes(out, row->sample, row->sample_size);
        }
    }
}

// Each is shorter than the one before.
typedef enum { CANONICAL, TIGHT, MUSIC_ALONE } spelling;

static void write_module(const ctq_module *module, const ctq_save_options *options, spelling spelt,
                         ctq_buffer *out) {
    size_t limit = out->size + CTQ_MAX_FILE_SIZE;
    uint32_t version = text_version(module, options);
    write_header(out, module, version);
    write_table(out, NULL, ctq_speed_table_kind(), module->speeds);
    for (uint32_t i = 0; i < module->song_count; i++)
        if (!options->one_song || options->song == i)
            write_song(out, module, module->songs[i], version,
                       i > 0 && i == module->first_song && !options->one_song);
    for (uint32_t chip = 0; chip < module->chip_count; chip++)
        for (uint32_t set = 0;
             out->size <= limit && set < kind_pattern_sets(module->chips[chip].kind); set++)
            write_patterns(out, module, ctq_first_track(module, chip) + set, spelt != CANONICAL);
    for (const ctq_bank *bank = module->banks; bank < module->banks + module->bank_count; bank++)
        for (uint32_t t = 0; t < bank->kind->table_count; t++) {
            ctq_table_kind table = bank->kind->tables[t];
            table.field_count = text_field_count(&table, version);
            write_table(out, bank->kind->name, &table, bank->tables[t]);
        }
    for (uint32_t i = 0; i < module->bank_count; i++)
        write_samples(out, &module->banks[i]);
    for (uint32_t i = 0; i < module->attachment_count; i++) {
        const ctq_attachment *attachment = &module->attachments[i];
        if (attachment->transient || spelt == MUSIC_ALONE)
            continue;
        buffer_printf(out, "\nkeep %s", attachment->name);
        put_bytes(out, attachment->bytes, attachment->size);
    }
    put(out, "\nend\n");
}

// Passes over the spellings that are sure to be too long.
static spelling first_to_try(const ctq_module *module) {
    size_t rows = 0;
    size_t kept = 0;
    const ctq_pattern *pattern = NULL;
    for (uint32_t i = 0; (pattern = module_pattern(module, i)); i++)
        rows += ctq_pattern_is_empty(pattern) ? 0 : pattern_held_rows(pattern);
    for (uint32_t i = 0; i < module->attachment_count; i++)
        kept += module->attachments[i].transient ? 0 : module->attachments[i].size;
    if (2 * kept >= CTQ_MAX_FILE_SIZE)
        return MUSIC_ALONE;
    return rows > CTQ_MAX_FILE_SIZE / strlen("  00  --- .. ...\n") ? TIGHT : CANONICAL;
}

bool text_write_module(const ctq_module *module, const ctq_save_options *options, ctq_buffer *out,
                       ctq_report *report) {
    size_t start = out->size;
    spelling last = module->attachment_count ? MUSIC_ALONE : TIGHT;
    for (spelling spelt = first_to_try(module); spelt <= last; spelt++) {
        out->size = start;
        write_module(module, options, spelt, out);
        if (out->size - start > CTQ_MAX_FILE_SIZE)
            continue;
        if (spelt == MUSIC_ALONE)
            ctq_note_loss(report, "the bytes that the first file had beside its music are left "
                                  "out: they would pass the limit of 64 MiB");
        return true;
    }
    return ctq_fail(report, "the song has too many notes: as a .ctq it passes the limit of 64 MiB");
}
