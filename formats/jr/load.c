#include "formats/jr/jr.h"

#include <string.h>
#include <strings.h>

// How many bytes this dialect's program could not have written.
static uint32_t count_oddities(const jr_dialect *dialect, byte_view bytes) {
    uint32_t count = 0;
    for (size_t at = JR_SEQUENCE; at < JR_PATTERNS; at++)
        count += view_u8(bytes, at) > dialect->last_pattern;
    for (size_t at = JR_PATTERNS; at < JR_SIZE; at++) {
        uint32_t column = (uint32_t)(at % dialect->row_size);
        uint8_t byte = view_u8(bytes, at);
        bool manual_rhythm = dialect == &jr_tracker && column == SN_NOISE && byte < SN_PERIODIC;
        if (column >= jr_columns(dialect))
            count += byte != 0;
        else if (!manual_rhythm)
            count += jr_encode(dialect, column, jr_decode(dialect, column, byte)) != byte;
    }
    return count;
}

static const jr_dialect *pick_dialect(byte_view bytes, const char *name) {
    uint32_t first = count_oddities(&jr_tracker, bytes);
    uint32_t second = count_oddities(&jr_tracker2, bytes);
    if (first != second)
        return first < second ? &jr_tracker : &jr_tracker2;
    for (const char *dot = name; dot && (dot = strchr(dot, '.')); dot++)
        if (strncasecmp(dot, ".tr2", 4) == 0 && !strchr(dot, '/'))
            return &jr_tracker2;
    return &jr_tracker;
}

static bool set_up_chips(const jr_dialect *dialect, ctq_module *module, ctq_report *report) {
    if (dialect->chips > 1 && !ctq_module_add_chip(module, &chip_sn76489, report))
        return false;
    for (uint32_t chip = 0; chip < dialect->chips; chip++) {
        module->chips[chip].clock = JR_CLOCK;
        if (dialect->chips > 1)
            module->chips[chip].pan = chip ? CTQ_MAX_PAN : -CTQ_MAX_PAN;
    }
    module->pattern_length = JR_ROWS;
    ctq_chip_table(module, 0, CTQ_INSTRUMENTS)[0].values[SN_VOLUME] = dialect->volume;
    ctq_chip_table(module, 0, SN_SETTINGS)[0].values[SN_STYLE] = dialect->style;
    return true;
}

static void set_tempo(const jr_dialect *dialect, ctq_module *module, uint32_t index,
                      uint32_t tempo) {
    ctq_song *song = module->songs[index];
    uint64_t row_time = jr_row_time(dialect, tempo);
    if (dialect == &jr_tracker) {
        module->speeds[0].values[CTQ_SPEED_VALUE] = JR_FRAMES_A_ROW - 1;
        song->rate = (uint32_t)((JR_FRAMES_A_ROW * CTQ_SECOND * 1000 + row_time / 2) / row_time);
        return;
    }
    song->rate = JR_TICKS_A_SECOND * 1000;
    song->speed_row = (uint8_t)index;
    uint64_t ticks = (row_time * JR_TICKS_A_SECOND + CTQ_SECOND / 2) / CTQ_SECOND;
    module->speeds[index].values[CTQ_SPEED_VALUE] = (uint16_t)(ticks - 1);
    module->speeds[index].values[CTQ_SPEED_NEXT] = (uint16_t)index;
}

// Patterns count from 1, so a song that has none is left with one step of the empty pattern 0.
static bool load_song(const jr_dialect *dialect, ctq_module *module, byte_view bytes,
                      uint32_t index, ctq_report *report) {
    ctq_song *song = index ? ctq_module_add_song(module, report) : module->songs[0];
    if (!song)
        return false;
    jr_song found = jr_find_song(dialect, bytes, index);
    memcpy(song->name, found.name, sizeof song->name);
    set_tempo(dialect, module, index, view_u8(bytes, found.tempo_at));
    ctq_song_set_length(module, song, (uint16_t)(found.length ? found.length : 1), CTQ_NO_LOOP);
    for (uint32_t step = 0; step < found.length; step++) {
        size_t at = found.sequence_at + step;
        uint8_t pattern = view_u8(bytes, at);
        if (pattern > dialect->last_pattern)
            return ctq_fail_at(report, at, "song %u plays pattern %u, but %u is the last", index,
                               pattern, dialect->last_pattern);
        if (jr_cell_at(dialect, pattern + 1U, 0, 0) > bytes.size)
            return ctq_fail_at(report, bytes.size,
                               "the file is cut short: song %u plays pattern %u", index, pattern);
        for (uint32_t track = 0; track < ctq_track_count(module); track++)
            song->orders[track].steps[step].pattern = pattern;
    }
    return true;
}

// Clears, in `rest`, each byte that can be rebuilt from the cell.
static bool load_column(const jr_dialect *dialect, ctq_module *module, uint32_t number,
                        uint32_t column, uint8_t *rest, size_t size) {
    ctq_pattern *pattern = &ctq_track_patterns(module, jr_column_track(dialect, column))[number];
    for (uint32_t row = 0; row < JR_ROWS; row++) {
        size_t at = jr_cell_at(dialect, number, row, column);
        ctq_cell cell = at < size ? jr_decode(dialect, column, rest[at]) : CTQ_EMPTY_CELL;
        if (ctq_cell_is_empty(cell))
            continue;
        if (!ctq_pattern_resize(pattern, JR_ROWS))
            return false;
        pattern->cells[row] = cell;
        if (jr_encode(dialect, column, cell) == rest[at])
            rest[at] = 0;
    }
    return true;
}

static bool load_patterns(const jr_dialect *dialect, ctq_module *module, byte_view bytes) {
    ctq_buffer kept = {0};
    buffer_le32(&kept, (uint32_t)bytes.size);
    buffer_u8(&kept, dialect->chips);
    buffer_put(&kept, bytes.bytes, bytes.size);
    bool good = !kept.failed;
    for (uint32_t number = 1; good && number <= dialect->last_pattern; number++)
        for (uint32_t column = 0; good && column < jr_columns(dialect); column++)
            good =
                load_column(dialect, module, number, column, kept.bytes + JR_KEPT_FILE, bytes.size);
    while (good && kept.bytes[kept.size - 1] == 0)
        kept.size--;
    good = good && ctq_module_attach(module, JR_KEPT, kept.bytes, (uint32_t)kept.size, false);
    ctq_buffer_free(&kept);
    return good;
}

bool jr_load(ctq_file *file, byte_view bytes, const ctq_load_options *options, ctq_report *report) {
    if (bytes.size < JR_PATTERNS)
        return ctq_fail_at(report, bytes.size, "the file is cut short before its patterns");
    const jr_dialect *dialect = pick_dialect(bytes, options->name);
    file->format = dialect->name;
    ctq_module *module = file->module = ctq_module_new(&chip_sn76489);
    if (!module || !set_up_chips(dialect, module, report))
        return ctq_fail_memory(report);
    for (uint32_t song = 0; song < dialect->songs; song++)
        if (!load_song(dialect, module, bytes, song, report))
            return false;
    bool one_name = true; // a file has no title but that of its only named song
    for (uint32_t song = 1; song < dialect->songs; song++)
        one_name &= !module->songs[song]->name[0];
    if (one_name)
        memcpy(module->title, module->songs[0]->name, sizeof module->title);
    return load_patterns(dialect, module, bytes) || ctq_fail_memory(report);
}
