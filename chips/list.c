#include "chips/list.h"

#include <string.h>

#define CORE_ADDRESS(name) &(name),
static const ctq_core *const cores[] = {CHIP_CORES(CORE_ADDRESS)};

const ctq_core *ctq_core_at(uint32_t index) {
    return index < CORE_COUNT ? cores[index] : NULL;
}

const ctq_core *ctq_core_find(const char *name) {
    for (uint32_t i = 0; ctq_core_at(i); i++)
        if (strcmp(ctq_core_at(i)->name, name) == 0)
            return ctq_core_at(i);
    return NULL;
}
