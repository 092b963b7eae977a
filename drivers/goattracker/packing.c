// GoatTracker's packer leaves out what no song plays, sorts the instruments, and keeps one copy of
// programs that are alike. A few quirks of the player make that heard, so it is worked out here.

#include "drivers/goattracker/player.h"
#include "lib/song/parts.h"

typedef struct {
    gt_player player;
    bool instruments[GT_INSTRUMENT_ROWS + 1];
    bool rows[GT_SPEED][GT_TABLE_ROWS + 2];
} parts_in_use;

// What is played.

static void use_command(parts_in_use *used, gt_command command, uint8_t argument);

static void use_program(parts_in_use *used, uint32_t table, uint32_t row) {
    while (row > 0 && row <= GT_TABLE_ROWS && !used->rows[table][row]) {
        uint8_t left = gt_value(used->player, table, row, GT_LEFT);
        uint8_t right = gt_value(used->player, table, row, GT_RIGHT);
        used->rows[table][row] = true;
        if (table == GT_WAVE && left >= GT_WAVE_COMMAND)
            use_command(used, (gt_command)(left - GT_WAVE_COMMAND), right);
        row = left == GT_JUMP ? right : row + 1;
    }
}

static void use_command(parts_in_use *used, gt_command command, uint8_t argument) {
    if (command >= GT_RUN_WAVE && command <= GT_RUN_FILTER)
        use_program(used, GT_WAVE + command - GT_RUN_WAVE, argument);
}

static void use_instrument(parts_in_use *used, uint32_t number) {
    used->instruments[number] = true;
    for (uint32_t i = 0; i <= GT_FILTER - GT_WAVE; i++)
        use_program(used, GT_WAVE + i,
                    gt_value(used->player, GT_INSTRUMENTS, number, GT_WAVE_POINTER + i));
}

static void use_patterns(parts_in_use *used, uint32_t chip) {
    const ctq_module *module = used->player.context->module;
    uint8_t voices[CTQ_MAX_PATTERNS];
    pattern_voices(module, ctq_first_track(module, chip), voices);
    for (uint32_t i = 0; i < CTQ_MAX_PATTERNS; i++) {
        const ctq_pattern *pattern = &module->chips[chip].patterns[0][i];
        for (uint32_t row = 0; voices[i] && row < pattern->length; row++) {
            const ctq_cell *cell = &pattern->cells[row];
            if (cell->instrument < GT_INSTRUMENT_ROWS)
                use_instrument(used, cell->instrument + 1U);
            use_command(used, gt_command_for(cell->command), cell->argument);
        }
    }
}

// Instruments are sorted into those with a hard restart, those without, and the legato ones.
// Quirk, the first instrument: voices start on the first in that order.
// Quirk, multispeed legato: with several calls a frame, the first legato one shuts the gate.
static void sort_instruments(const parts_in_use *used, gt_packing *packing) {
    enum { WITH_RESTART, WITHOUT, LEGATO, GROUPS };
    uint8_t firsts[GROUPS] = {0};
    for (uint8_t number = GT_INSTRUMENT_ROWS; number > 0; number--) {
        uint8_t timer = gt_value(used->player, GT_INSTRUMENTS, number, GT_GATE_TIMER);
        uint32_t group = timer & GT_LEGATO            ? LEGATO
                         : timer & GT_NO_HARD_RESTART ? WITHOUT
                                                      : WITH_RESTART;
        if (used->instruments[number])
            firsts[group] = number;
    }
    for (uint32_t group = GROUPS; group-- > 0;)
        if (firsts[group])
            packing->first_instrument = firsts[group];
    packing->gated_legato = used->player.context->calls > 1 ? firsts[LEGATO] : 0;
}

// Tables.

typedef struct {
    gt_player player;
    uint32_t table;
    bool *kept;
} table_view;

// The row that a row jumps to, or -1 if it is no jump.
static int32_t target_of(table_view view, uint32_t row) {
    if (gt_value(view.player, view.table, row, GT_LEFT) != GT_JUMP)
        return -1;
    return gt_value(view.player, view.table, row, GT_RIGHT);
}

static uint32_t next_jump(table_view view, uint32_t row) {
    while (row < GT_TABLE_ROWS && target_of(view, row) < 0)
        row++;
    return row;
}

// Whether all the rows from here to the next jump are kept, and no jump leads in or out.
static bool stands_alone(table_view view, uint32_t first) {
    uint32_t last = next_jump(view, first);
    for (uint32_t row = 1; row <= GT_TABLE_ROWS; row++) {
        bool inside = row >= first && row <= last;
        int32_t target = view.kept[row] ? target_of(view, row) : -1;
        bool leads_inside = target >= (int32_t)first && target <= (int32_t)last;
        if ((inside && !view.kept[row]) || (target > 0 && inside != leads_inside))
            return false;
    }
    return last > first;
}

static bool are_alike(table_view view, uint32_t one, uint32_t other) {
    for (; other <= GT_TABLE_ROWS; one++, other++) {
        int32_t target = target_of(view, one);
        if (target >= 0)
            return target_of(view, other) == (target ? target + (int32_t)(other - one) : 0);
        for (uint32_t side = 0; side < GT_SIDES; side++)
            if (gt_value(view.player, view.table, one, side) !=
                gt_value(view.player, view.table, other, side))
                return false;
    }
    return false;
}

static void number_rows(table_view view, uint8_t numbers[GT_TABLE_ROWS + 1]) {
    uint8_t count = 0;
    uint8_t originals[GT_TABLE_ROWS + 1] = {0}; // of the rows that are copies
    for (uint32_t row = 1; row <= GT_TABLE_ROWS; row++) {
        numbers[row] = view.kept[row] ? ++count : numbers[originals[row]];
        if (!view.kept[row] || !stands_alone(view, row))
            continue;
        uint32_t last = next_jump(view, row);
        for (uint32_t copy = last + 1; copy <= GT_TABLE_ROWS; copy = next_jump(view, copy) + 1) {
            if (!are_alike(view, row, copy) || !stands_alone(view, copy))
                continue;
            for (uint32_t i = 0; i <= last - row; i++) {
                view.kept[copy + i] = false;
                originals[copy + i] = (uint8_t)(row + i);
            }
        }
    }
}

void gt_find_packing(gt_player player, gt_packing *packing) {
    const ctq_module *module = player.context->module;
    parts_in_use used = {.player = player};
    use_instrument(&used, 1);
    for (uint32_t chip = 0; chip < module->chip_count; chip++)
        if (module->chips[chip].kind == player.context->kind)
            use_patterns(&used, chip);
    sort_instruments(&used, packing);
    for (uint32_t table = GT_WAVE; table <= GT_FILTER; table++)
        number_rows((table_view){player, table, used.rows[table]}, packing->numbers[table]);
}

uint8_t gt_packed_below(const gt_packing *packing, uint32_t table, uint8_t row) {
    const uint8_t *numbers = packing->numbers[table];
    for (uint32_t other = 1; numbers[row] && other <= GT_TABLE_ROWS; other++)
        if (numbers[other] == numbers[row] + 1)
            return (uint8_t)other;
    return 0;
}
