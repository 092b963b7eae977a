#include "drivers/list.h"

#include <string.h>

#define KIND_ADDRESS(name) &(name),
static const ctq_chip_kind *const kinds[] = {CHIP_KINDS(KIND_ADDRESS)};

const ctq_chip_kind *ctq_chip_kind_at(uint32_t index) {
    return index < sizeof kinds / sizeof kinds[0] ? kinds[index] : NULL;
}

const ctq_chip_kind *ctq_chip_kind_find(const char *name) {
    for (uint32_t i = 0; ctq_chip_kind_at(i); i++)
        if (strcmp(ctq_chip_kind_at(i)->name, name) == 0)
            return ctq_chip_kind_at(i);
    return NULL;
}
