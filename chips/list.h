// Every chip. A program or a log plays on one directly, with no driver.

#ifndef CHIPS_LIST_H
#define CHIPS_LIST_H

#include "lib/player/core.h"

#define CHIP_CORES(X) \
    X(core_2a03)      \
    X(core_sid)       \
    X(core_sn76489)   \
    X(core_paula)     \
    X(core_vrc6)      \
    X(core_mmc5)

#define DECLARE_CORE(name) extern const ctq_core name;
CHIP_CORES(DECLARE_CORE)
#undef DECLARE_CORE

#define CORE_INDEX(name) INDEX_OF_##name,
enum { CHIP_CORES(CORE_INDEX) CORE_COUNT };
#undef CORE_INDEX

#endif
