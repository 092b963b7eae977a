// What older versions of the format wrote otherwise.

#include "formats/goattracker/sng.h"

// Before version 3 there was no speed table. Gives the number of a row with these sides, or 0 if
// the table is full.
static uint8_t speed_row(ctq_module *module, uint32_t left, uint32_t right) {
    ctq_row *rows = ctq_chip_table(module, 0, GT_SPEED);
    for (uint32_t i = 0; i < GT_TABLE_ROWS; i++) {
        uint16_t *sides = rows[i].values;
        if (!sides[GT_LEFT] && !sides[GT_RIGHT]) {
            sides[GT_LEFT] = (uint16_t)left;
            sides[GT_RIGHT] = (uint16_t)right;
        }
        if (sides[GT_LEFT] == left && sides[GT_RIGHT] == right)
            return (uint8_t)(i + 1);
    }
    return 0;
}

// Turns a command's own value into a pointer. False if the speed table is full.
static bool move_to_speed_table(ctq_module *module, gt_command command, uint8_t *argument) {
    uint32_t value = *argument;
    if (value == 0 || command == GT_NO_COMMAND || (command > GT_VIBRATO && command != GT_FUNKTEMPO))
        return true;
    if (command == GT_VIBRATO) // the top bit is half a step of depth
        *argument = speed_row(module, value >> 4 & 7, (value & 0x0f) << 4 | (value & 0x80) >> 4);
    else if (command == GT_FUNKTEMPO)
        *argument = speed_row(module, value >> 4, value & 0x0f);
    else
        *argument = speed_row(module, value * 4 >> 8, value * 4 & 0xff);
    return *argument > 0;
}

static bool make_speed_table(ctq_module *module) {
    bool fits = true;
    ctq_row *rows = ctq_chip_table(module, 0, GT_INSTRUMENTS);
    for (ctq_row *row = rows; row < rows + GT_INSTRUMENT_ROWS; row++) {
        uint8_t vibrato = (uint8_t)row->values[GT_VIBRATO_DELAY]; // the two changed places
        fits &= move_to_speed_table(module, GT_VIBRATO, &vibrato);
        row->values[GT_VIBRATO_DELAY] = row->values[GT_VIBRATO_POINTER];
        row->values[GT_VIBRATO_POINTER] = vibrato;
    }
    for (uint32_t chip = 0; chip < module->chip_count; chip++) {
        const ctq_pattern *set = module->chips[chip].patterns[0];
        for (const ctq_pattern *pattern = set; pattern < set + SNG_PATTERNS; pattern++)
            for (uint32_t i = 0; i < pattern->length; i++)
                fits &= move_to_speed_table(module, gt_command_for(pattern->cells[i].command),
                                            &pattern->cells[i].argument);
    }
    return fits;
}

// Before version 4, a pulse sweep's step counted double.
static void double_pulse_steps(ctq_row *rows) {
    for (ctq_row *row = rows; row < rows + GT_TABLE_ROWS; row++) {
        int32_t step = 2 * (int8_t)row->values[GT_RIGHT];
        step = step > INT8_MAX ? INT8_MAX : step < INT8_MIN ? INT8_MIN : step;
        if (row->values[GT_LEFT] < GT_SET)
            row->values[GT_RIGHT] = (uint8_t)step;
    }
}

// Before version 5, the first waveform's top bit meant no hard restart, and 0 meant legato.
static void move_gate_flags(ctq_row *rows) {
    for (ctq_row *row = rows; row < rows + GT_INSTRUMENT_ROWS; row++) {
        row->values[GT_GATE_TIMER] |= row->values[GT_FIRST_WAVE] & GT_NO_HARD_RESTART;
        row->values[GT_FIRST_WAVE] &= GT_NO_HARD_RESTART - 1;
        if (row->values[GT_FIRST_WAVE] == 0)
            row->values[GT_GATE_TIMER] |= GT_LEGATO;
    }
}

bool sng_upgrade(ctq_module *module, uint32_t version, ctq_report *report) {
    if (version < 3 && !make_speed_table(module))
        return ctq_fail(report, "its slides and vibratos need more than the speed table's %d rows",
                        GT_TABLE_ROWS);
    if (version < 4)
        double_pulse_steps(ctq_chip_table(module, 0, GT_PULSE));
    if (version < 5)
        move_gate_flags(ctq_chip_table(module, 0, GT_INSTRUMENTS));
    return true;
}
