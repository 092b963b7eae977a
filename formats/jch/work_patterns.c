// Patterns, into a work file's sequences.

#include "formats/jch/work.h"
#include "lib/song/parts.h"

#include <string.h>

// How the songs use a pattern.
typedef struct {
    uint32_t rows;  // 0 if they do not
    uint8_t gates;  // a bit for each jch_gate that it is entered with
    bool stretched; // it is played at more than one length
} usage;

static void note_uses(const ctq_module *module, const ctq_song *song, uint32_t track,
                      jch_manner manner, usage *uses) {
    const ctq_order *order = &song->orders[track];
    const ctq_pattern *patterns = ctq_track_patterns(module, track);
    jch_gate gate = JCH_GATE_SHUT;
    for (uint32_t pass = 0; pass < 2; pass++)
        for (uint32_t step = pass ? order->loop : 0; step < order->length; step++) {
            const ctq_pattern *pattern = &patterns[order->steps[step].pattern];
            usage *use = &uses[order->steps[step].pattern];
            uint32_t rows = ctq_step_rows(module, song, track, step);
            use->stretched |= use->rows && use->rows != rows;
            use->rows = rows;
            use->gates |= (uint8_t)(1U << gate);
            for (uint32_t row = 0; row < pattern->length; row++)
                gate = jch_gate_after(gate, pattern->cells[row], manner);
        }
}

static bool runs_super_row(const ctq_module *module, uint32_t entry) {
    const ctq_pattern *patterns = ctq_track_patterns(module, 0);
    for (const ctq_pattern *pattern = patterns; pattern < patterns + CTQ_MAX_PATTERNS; pattern++)
        for (uint32_t row = 0; row < pattern->length; row++)
            if (pattern->cells[row].command == NP_SUPER_KEY &&
                pattern->cells[row].argument == entry)
                return true;
    return false;
}

// The JCH editor keeps every command in its super table. False if that is full.
static bool move_into_super_table(ctq_module *module, ctq_cell *cell) {
    np_super super;
    if (cell->command == NP_SUPER_KEY ||
        !np_cell_super(ctq_chip_table(module, 0, NP_SUPER), *cell, &super))
        return true;
    for (uint32_t pass = 0; pass < 2; pass++)
        for (uint32_t row = 1; row < NP_SUPER_ROWS; row++) {
            uint16_t *entry = jch_row(module, NP_SUPER, row);
            bool same = entry[NP_SUPER_COMMAND] == super.command &&
                        entry[NP_SUPER_ARGUMENT] == super.argument;
            bool spare = pass && !entry[NP_SUPER_COMMAND] && !entry[NP_SUPER_ARGUMENT] &&
                         !runs_super_row(module, row);
            if (!same && !spare)
                continue;
            entry[NP_SUPER_COMMAND] = super.command;
            entry[NP_SUPER_ARGUMENT] = super.argument;
            cell->command = NP_SUPER_KEY;
            cell->argument = (uint8_t)row;
            return true;
        }
    return false;
}

// What keeps a cell from being a row, or NULL.
static const char *put_row(ctq_module *module, ctq_cell *cell, jch_gate gate, uint8_t *out) {
    if (cell->tie + (cell->instrument != CTQ_NONE) + (cell->command != 0) > 1)
        return "a row holds only one of a tie, an instrument and a command";
    if (cell->note <= CTQ_LAST_NOTE && (cell->note == JCH_REST || cell->note >= JCH_HOLD))
        return "the note is out of the editor's range, which starts at C#0";
    if (cell->note == CTQ_NONE && gate == JCH_GATE_UNKNOWN)
        return "it follows both held and released notes, so it needs a note, OFF or +++";
    if (!move_into_super_table(module, cell))
        return "the super table has no room for its command";
    out[0] = (uint8_t)(cell->command                  ? JCH_SUPER + cell->argument
                       : cell->instrument != CTQ_NONE ? JCH_INSTRUMENT + cell->instrument
                       : cell->tie                    ? JCH_TIE
                                                      : JCH_PLAIN);
    out[1] = cell->note <= CTQ_LAST_NOTE ? cell->note : gate == JCH_GATE_OPEN ? JCH_HOLD : JCH_REST;
    return NULL;
}

// Starts a sequence of this many rests, with the header that the editor keeps before it.
static uint8_t *begin_sequence(work_file *work, uint32_t number, uint32_t rows) {
    uint8_t *sequence = &work->memory[work_sequence(work, number)];
    sequence[-2] = code_byte(&work->code, "sequences", 0);
    sequence[-1] = (uint8_t)((rows - 1) * 2);
    sequence[0] = sequence[1] = JCH_PLAIN;
    uint8_t *first_row = sequence + WORK_FIRST_ROW;
    for (uint32_t row = 0; row < rows; row++) {
        first_row[row * 2] = JCH_PLAIN;
        first_row[row * 2 + 1] = JCH_REST;
    }
    first_row[rows * 2] = JCH_END_OF_SEQUENCE;
    return first_row;
}

// The file ends with its last sequence, so a later one needs blank ones up to it.
static bool make_room(work_file *work, uint32_t last) {
    uint32_t first_page = code_value(&work->code, "sequences");
    for (uint32_t number = 0; number <= last; number++) {
        uint32_t page = work_sequence(work, number) - (uint32_t)WORK_SEQUENCE_HEADER;
        if (page < WORK_INIT || page < first_page || page > CODE_MEMORY_SIZE - WORK_SEQUENCE_SIZE)
            return false;
        if (page >= work->end)
            begin_sequence(work, number, 1);
        if (page + WORK_SEQUENCE_SIZE > work->end)
            work->end = page + WORK_SEQUENCE_SIZE;
    }
    return true;
}

static bool write_sequence(work_file *work, ctq_module *module, uint32_t number, usage use,
                           ctq_report *report) {
    ctq_pattern *pattern = &ctq_track_patterns(module, 0)[number];
    uint32_t rows = use.rows ? use.rows : pattern->length ? pattern->length : 1;
    if (number >= WORK_SEQUENCES || !make_room(work, number))
        return format_misfit(report, "pattern %02X: the editor's last sequence is %02X", number,
                             WORK_SEQUENCES - 1);
    if (rows > WORK_ROWS)
        return format_misfit(report, "pattern %02X: a sequence has at most %d rows", number,
                             WORK_ROWS);
    if (use.stretched)
        return format_misfit(report, "pattern %02X: it is played at more than one length", number);

    uint8_t *out = begin_sequence(work, number, rows);
    bool after_open = use.gates >> JCH_GATE_OPEN & 1;
    bool after_shut = use.gates >> JCH_GATE_SHUT & 1;
    jch_gate gate = !after_open ? JCH_GATE_SHUT : after_shut ? JCH_GATE_UNKNOWN : JCH_GATE_OPEN;
    bool fits = true;
    for (uint32_t row = 0; row < rows; row++) {
        ctq_cell empty = CTQ_EMPTY_CELL;
        ctq_cell *cell = row < pattern->length ? &pattern->cells[row] : &empty;
        gate = jch_gate_after(gate, *cell, work->manner);
        const char *trouble = put_row(module, cell, gate, out + row * 2);
        if (!trouble)
            continue;
        fits = format_misfit(report, "pattern %02X, row %02X: %s", number, row, trouble);
        gate = gate == JCH_GATE_UNKNOWN ? JCH_GATE_SHUT : gate; // once is enough
    }
    return fits;
}

bool work_write_sequences(work_file *work, ctq_module *module, const ctq_module *before,
                          ctq_report *report) {
    usage uses[CTQ_MAX_PATTERNS] = {0};
    for (uint32_t song = 0; song < module->song_count; song++)
        for (uint32_t track = 0; track < NP_VOICES; track++)
            note_uses(module, module->songs[song], track, work->manner, uses);

    bool fits = true;
    for (uint32_t number = 0; number < CTQ_MAX_PATTERNS; number++) {
        const ctq_pattern *pattern = &ctq_track_patterns(module, 0)[number];
        usage use = uses[number];
        bool as_it_was = patterns_equal(pattern, &ctq_track_patterns(before, 0)[number]) &&
                         !use.stretched && (!use.rows || use.rows == pattern->length);
        bool spare = !use.rows && number >= WORK_SEQUENCES && ctq_pattern_is_empty(pattern);
        if (!as_it_was && !spare)
            fits &= write_sequence(work, module, number, use, report);
    }
    return fits;
}
