// The rows of tables, and their samples.

#include "lib/song/parts.h"

#include <stdlib.h>
#include <string.h>

ctq_row *ctq_chip_table(const ctq_module *module, uint32_t chip, uint32_t table) {
    if (table == CTQ_SPEEDS)
        return (ctq_row *)module->speeds;
    return module_bank(module, module->chips[chip].kind)->tables[table];
}

void ctq_row_clear(ctq_module *module, const ctq_table_kind *table, ctq_row *row) {
    module->sample_edits += row->sample && table->coding != CTQ_SEQUENCE;
    free(row->sample);
    *row = (ctq_row){0};
    for (uint32_t field = 0; field < table->field_count; field++)
        row->values[field] = table->fields[field].blank;
}

bool ctq_row_is_blank(const ctq_table_kind *table, const ctq_row *row) {
    for (uint32_t field = 0; field < table->field_count; field++)
        if (row->values[field] != table->fields[field].blank)
            return false;
    return !row->name[0] && row->sample_size == 0;
}

bool samples_equal(const ctq_row *a, const ctq_row *b) {
    return a->sample_size == b->sample_size &&
           (a->sample_size == 0 || memcmp(a->sample, b->sample, a->sample_size) == 0);
}

bool ctq_row_set_sample(ctq_module *module, ctq_row *row, const uint8_t *bytes, uint32_t size) {
    uint8_t *copy = NULL;
    if (size) {
        copy = malloc(size);
        if (!copy)
            return false;
        memcpy(copy, bytes, size);
    }
    free(row->sample);
    row->sample = copy;
    row->sample_size = size;
    module->sample_edits++;
    return true;
}
