// A player's tables, from its memory into a module.

#include "formats/jch/song.h"

enum { MUSIC_TABLES = NP_SETTINGS }; // those that the player has as tables

static const char *const table_names[MUSIC_TABLES] = {
    [NP_INSTRUMENTS] = "instruments", [NP_WAVE] = "wave_notes", [NP_PULSE] = "pulse",
    [NP_FILTER] = "filter",           [NP_SUPER] = "super",
};

bool jch_table_address(const jch_code *code, const ctq_chip_kind *kind, uint32_t table,
                       uint32_t row, uint32_t field, uint32_t *address) {
    bool in_columns = table == NP_WAVE;
    const char *name = in_columns && field == NP_WAVE_FORM ? "wave_forms" : table_names[table];
    uint32_t offset = in_columns ? row : row * kind->tables[table].field_count + field;
    *address = (code_value(code, name) + offset) % CODE_MEMORY_SIZE;
    return code_has(code, name);
}

static void read_pitches(const jch_code *code, ctq_module *module, uint32_t first, uint32_t end) {
    for (uint32_t note = first; note < end; note++) {
        uint16_t pitch = (uint16_t)(code_byte(code, "pitches", note * 2) |
                                    code_byte(code, "pitches", note * 2 + 1) << 8);
        jch_row(module, NP_TUNING, note)[NP_TUNING_FREQUENCY] =
            pitch == np_standard_pitch(note) ? 0 : pitch;
    }
}

void jch_read_tables(const jch_code *code, ctq_module *module) {
    const ctq_chip_kind *kind = module->chips[0].kind;
    uint32_t address;
    for (uint32_t table = 0; table < MUSIC_TABLES; table++)
        for (uint32_t row = 0; row < kind->tables[table].row_count; row++)
            for (uint32_t field = 0; field < kind->tables[table].field_count; field++)
                if (jch_table_address(code, kind, table, row, field, &address))
                    jch_row(module, table, row)[field] = code_peek(code, address);

    read_pitches(code, module, 0, NP_NOTES);
    uint16_t *settings = jch_row(module, NP_SETTINGS, 0);
    settings[NP_FIXED_TUNING] = true;
    for (uint32_t voice = 0; voice < NP_VOICES; voice++)
        settings[NP_FINE_TUNE + voice] = code_byte(code, "fine_tunes", voice);
}

void jch_read_high_note_sources(const jch_code *code, const jch_high_note_source *sources,
                                ctq_module *module) {
    read_pitches(code, module, NP_NOTES, NP_PITCHES);
    for (; sources && sources->variable != NP_HIGH_FROM_NOTHING; sources++) {
        bool of_chip = sources->variable >= NP_HIGH_FROM_CLOCK_TO_SOUND &&
                       sources->variable <= NP_HIGH_FROM_VIBRATO_STEP;
        for (uint32_t voice = 0; voice < (of_chip ? 1U : NP_VOICES); voice++) {
            uint32_t byte = code_value(code, sources->name) + voice - code_value(code, "pitches");
            if (byte / 2 >= NP_NOTES && byte / 2 < NP_PITCHES)
                jch_row(module, NP_TUNING, byte / 2)[NP_TUNING_LOW + byte % 2] =
                    np_high_note_byte(sources->variable, voice);
        }
    }
}

// Trimming.

typedef struct {
    const jch_code *code;
    const ctq_module *module;
    bool played[NP_TABLES][NP_WAVE_ROWS];
    bool skewed[NP_TABLES][NP_PROGRAM_ROWS * NP_PROGRAM_SIZE];
} reach;

static void visit(reach *reached, uint32_t table, uint32_t row);

static void follow(reach *reached, ctq_link link, uint32_t value) {
    if (!link.scale || link.table >= NP_TABLES || value < link.base)
        return;
    uint32_t row = (value - link.base) / link.scale;
    uint32_t skew = (value - link.base) % link.scale;
    visit(reached, link.table, row);
    if (!skew || link.scale != NP_PROGRAM_SIZE || row >= NP_PROGRAM_ROWS ||
        reached->skewed[link.table][value])
        return;
    // A pointer between two rows reads from both, and finds its next pointer in another column.
    reached->skewed[link.table][value] = true;
    visit(reached, link.table, row + 1);
    follow(reached, link, code_byte(reached->code, table_names[link.table], value + NP_NEXT));
}

static void visit(reach *reached, uint32_t table, uint32_t row) {
    const ctq_table_kind *kind = &reached->module->chips[0].kind->tables[table];
    if (row >= kind->row_count || row >= NP_WAVE_ROWS || reached->played[table][row])
        return;
    reached->played[table][row] = true;
    const ctq_row *values = &ctq_chip_table(reached->module, 0, table)[row];
    for (uint32_t field = 0; field < kind->field_count; field++)
        follow(reached, ctq_field_link(kind, values, field), values->values[field]);
    if (kind->falls_through && kind->falls_through(values))
        visit(reached, table, (row + 1) % kind->row_count);
    if (table == NP_WAVE && values->values[NP_WAVE_NOTE] == NP_WAVE_STAY)
        visit(reached, table, (row + NP_WAVE_ROWS - 1) % NP_WAVE_ROWS);
}

static void visit_all_played(reach *reached) {
    const ctq_pattern *patterns = ctq_track_patterns(reached->module, 0);
    for (const ctq_pattern *pattern = patterns; pattern < patterns + CTQ_MAX_PATTERNS; pattern++)
        for (uint32_t row = 0; row < pattern->length; row++) {
            visit(reached, NP_INSTRUMENTS, pattern->cells[row].instrument);
            if (pattern->cells[row].command)
                visit(reached, NP_SUPER, pattern->cells[row].argument);
        }
    for (uint32_t row = 0; row < NP_LEFTOVER_ROWS; row++)
        visit(reached, NP_LEFTOVERS, row);
    for (uint32_t table = 0; table < MUSIC_TABLES; table++)
        visit(reached, table, 0);
}

uint32_t jch_table_end(const jch_code *code, uint32_t start) {
    static const char *const things[] = {
        "instruments", "wave_notes", "wave_forms", "pulse",     "filter",        "super",
        "list_1",      "list_2",     "list_3",     "sequences", "sequences_low", "sequences_high"};
    uint32_t end = CODE_MEMORY_SIZE;
    for (size_t i = 0; i < sizeof things / sizeof things[0]; i++) {
        uint32_t address = code_value(code, things[i]);
        if (address > start && address < end)
            end = address;
    }
    return end;
}

static void keep_bytes_past(const reach *reached, ctq_module *module, uint32_t table,
                            np_leftover first) {
    const uint32_t size = NP_PROGRAM_ROWS * NP_PROGRAM_SIZE;
    const bool *skewed = reached->skewed[table];
    if (skewed[size - 1] || skewed[size - 2] || skewed[size - 3])
        for (uint32_t i = 0; i < NP_PROGRAM_SIZE - 1; i++)
            jch_leave(module, first + i, 0, code_byte(reached->code, table_names[table], size + i));
}

void jch_trim_tables(const jch_code *code, ctq_module *module) {
    const ctq_chip_kind *kind = module->chips[0].kind;
    reach reached = {.code = code, .module = module};
    visit_all_played(&reached);
    keep_bytes_past(&reached, module, NP_PULSE, NP_LEFT_PAST_PULSE);
    keep_bytes_past(&reached, module, NP_FILTER, NP_LEFT_PAST_FILTER);
    for (uint32_t table = 0; table < MUSIC_TABLES; table++) {
        uint32_t end = jch_table_end(code, code_value(code, table_names[table]));
        for (uint32_t row = 0; row < kind->tables[table].row_count; row++) {
            uint32_t address;
            jch_table_address(code, kind, table, row, 0, &address);
            if (address >= end && !reached.played[table][row])
                ctq_row_clear(module, &kind->tables[table], &ctq_chip_table(module, 0, table)[row]);
        }
    }
}
