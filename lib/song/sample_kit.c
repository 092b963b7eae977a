#include "lib/song/sample_kit.h"

const ctq_table_kind *sample_kit_table(const ctq_chip_kind *kind) {
    for (uint32_t i = 0; i < kind->table_count; i++)
        if (kind->tables[i].kit)
            return &kind->tables[i];
    return NULL;
}

sample_kit sample_kit_of_chip(const ctq_module *module, uint32_t chip) {
    const ctq_chip_kind *kind = chip < module->chip_count ? module->chips[chip].kind : NULL;
    const ctq_table_kind *table = kind ? sample_kit_table(kind) : NULL;
    if (!table)
        return (sample_kit){0};
    return (sample_kit){table->kit, table,
                        ctq_chip_table(module, chip, (uint32_t)(table - kind->tables))};
}

sample_kit sample_kit_first(const ctq_module *module) {
    sample_kit kit = {0};
    for (uint32_t chip = 0; chip < module->chip_count && !kit.rows; chip++)
        kit = sample_kit_of_chip(module, chip);
    return kit;
}
