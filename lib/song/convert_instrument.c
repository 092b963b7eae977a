// An instrument on another kind of chip, by the names that the two descriptions share.

#include "chiptrq/edit.h"
#include "lib/song/convert.h"

#include <string.h>

int32_t field_named(const ctq_table_kind *table, const char *name) {
    for (int32_t f = 0; f < table->field_count; f++)
        if (strcmp(table->fields[f].name, name) == 0)
            return f;
    return -1;
}

// Fits a sequence of one table to another. False if it is read in a way that the other lacks.
static bool fit_sequence(ctq_sequence *sequence, const ctq_table_kind *from,
                         const ctq_table_kind *to, ctq_report *report) {
    if (from->modes) {
        const char *name = from->modes[sequence->mode];
        uint8_t mode = 0;
        while (to->modes && to->modes[mode] && strcmp(to->modes[mode], name) != 0)
            mode++;
        if (to->modes ? !to->modes[mode] : sequence->mode != 0)
            return false;
        sequence->mode = mode;
    }
    for (int16_t *value = sequence->values; value < sequence->values + sequence->length; value++) {
        if (*value >= to->lowest && *value <= to->highest)
            continue;
        *value = (int16_t)(*value < to->lowest ? to->lowest : to->highest);
        ctq_note(report, "a %s sequence was brought within %d to %d", to->name, to->lowest,
                 to->highest);
    }
    return true;
}

// False if memory ran out.
static bool convert_field(const ctq_module *module, uint32_t chip, uint32_t instrument,
                          uint32_t field, ctq_module *made, ctq_report *report) {
    const ctq_chip_kind *from = module->chips[chip].kind;
    const ctq_chip_kind *to = made->chips[0].kind;
    const ctq_field *described = &from->tables[CTQ_INSTRUMENTS].fields[field];
    const ctq_table_kind *instruments = &to->tables[CTQ_INSTRUMENTS];
    uint16_t value = ctq_chip_table(module, chip, CTQ_INSTRUMENTS)[instrument].values[field];
    ctq_row *row = ctq_chip_table(made, 0, CTQ_INSTRUMENTS);
    int32_t place = field_named(instruments, described->name);
    const ctq_table_kind *source = ctq_field_sequences(from, field);
    const ctq_table_kind *target = place < 0 ? NULL : ctq_field_sequences(to, (uint32_t)place);
    ctq_sequence sequence = ctq_instrument_sequence(module, chip, instrument, field);
    if (source && target && fit_sequence(&sequence, source, target, report))
        return ctq_set_instrument_sequence(made, 0, 0, (uint32_t)place, &sequence, CTQ_UNSHARE,
                                           NULL);

    bool same_chip = from->core == to->core;
    if (place >= 0 && (same_chip || kind_is_standard(from)) && !described->link.scale &&
        !instruments->fields[place].link.scale && value <= instruments->fields[place].max)
        row->values[place] = value;
    else if (kind_is_standard(from) && value != described->blank)
        ctq_note(report, "%s has no use for an instrument's %s", to->title, described->name);
    return true;
}

ctq_module *convert_instrument(const ctq_module *module, uint32_t chip, uint32_t instrument,
                               const ctq_chip_kind *to, ctq_report *report) {
    const ctq_table_kind *from = &module->chips[chip].kind->tables[CTQ_INSTRUMENTS];
    const ctq_row *source = &ctq_chip_table(module, chip, CTQ_INSTRUMENTS)[instrument];
    ctq_module *made = ctq_module_new(to);
    bool good = made != NULL;
    for (uint32_t f = 0; good && f < from->field_count; f++)
        good = convert_field(module, chip, instrument, f, made, report);
    ctq_row *row = good ? ctq_chip_table(made, 0, CTQ_INSTRUMENTS) : NULL;
    if (row)
        memcpy(row->name, source->name, sizeof row->name);
    if (row && from->coding == to->tables[CTQ_INSTRUMENTS].coding &&
        source->sample_size <= to->tables[CTQ_INSTRUMENTS].max_sample_size)
        good = ctq_row_set_sample(made, row, source->sample, source->sample_size);
    else if (source->sample_size)
        ctq_note(report, "%s has no use for an instrument's sample", to->title);
    if (good)
        return made;
    ctq_module_free(made);
    ctq_fail_memory(report);
    return NULL;
}
