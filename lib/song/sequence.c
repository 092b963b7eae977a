// Sequences, kept in a row's sample at two bytes a value, the low one first.

#include "chiptrq/song.h"

#include <stdlib.h>

uint32_t ctq_sequence_length(const ctq_row *row) {
    return row->sample_size / 2 < CTQ_MAX_SEQUENCE ? row->sample_size / 2 : CTQ_MAX_SEQUENCE;
}

int16_t ctq_sequence_value(const ctq_row *row, uint32_t index) {
    if (index >= ctq_sequence_length(row))
        return 0;
    return (int16_t)(row->sample[2 * index] | row->sample[2 * index + 1] << 8);
}

ctq_sequence ctq_row_sequence(const ctq_row *row) {
    ctq_sequence sequence = {.length = (uint8_t)ctq_sequence_length(row),
                             .loop = (uint8_t)row->values[CTQ_SEQUENCE_LOOP],
                             .release = (uint8_t)row->values[CTQ_SEQUENCE_RELEASE],
                             .mode = (uint8_t)row->values[CTQ_SEQUENCE_MODE]};
    for (uint32_t i = 0; i < sequence.length; i++)
        sequence.values[i] = ctq_sequence_value(row, i);
    return sequence;
}

bool ctq_row_set_sequence(ctq_row *row, const ctq_sequence *sequence) {
    uint32_t size = 2U * sequence->length;
    uint8_t *bytes = size ? malloc(size) : NULL;
    if (size && !bytes)
        return false;
    for (uint32_t i = 0; i < size; i++)
        bytes[i] = (uint8_t)((uint16_t)sequence->values[i / 2] >> i % 2 * 8);
    free(row->sample);
    row->sample = bytes;
    row->sample_size = size;
    row->values[CTQ_SEQUENCE_LOOP] = sequence->loop;
    row->values[CTQ_SEQUENCE_RELEASE] = sequence->release;
    row->values[CTQ_SEQUENCE_MODE] = sequence->mode;
    return true;
}

static uint32_t mode_count(const ctq_table_kind *table) {
    uint32_t count = 0;
    while (table->modes && table->modes[count])
        count++;
    return count;
}

bool ctq_sequence_check(const ctq_table_kind *table, const ctq_sequence *sequence,
                        ctq_report *report) {
    for (uint32_t i = 0; i < sequence->length; i++)
        if (sequence->values[i] < table->lowest || sequence->values[i] > table->highest)
            return ctq_fail(report, "%d is outside %d to %d", sequence->values[i], table->lowest,
                            table->highest);
    if (sequence->loop > sequence->length || sequence->release > sequence->length)
        return ctq_fail(report, "the loop or the release is past the sequence's end");
    if (sequence->mode && sequence->mode >= mode_count(table))
        return ctq_fail(report, "the sequence has no mode %u", sequence->mode);
    return true;
}
