// Every kind: a chip with a driver. New ones go last, since ctq_chip_kind_at shows the order.
// Of those with one core, the first names the voices of a program that plays on it.

#ifndef DRIVERS_LIST_H
#define DRIVERS_LIST_H

#include "chips/list.h"
#include "chiptrq/chip.h"

#define CHIP_KINDS(X)   \
    X(chip_2a03)        \
    X(chip_sid)         \
    X(chip_sn76489)     \
    X(chip_paula)       \
    X(chip_sid_20g4)    \
    X(chip_sid_21g5)    \
    X(chip_sid_224x)    \
    X(chip_sid_23fx)    \
    X(chip_sid_241x)    \
    X(chip_2a03_std)    \
    X(chip_vrc6)        \
    X(chip_mmc5)        \
    X(chip_sid_std)     \
    X(chip_sn76489_std) \
    X(chip_paula_std)   \
    X(chip_sid_goat)

#define DECLARE_KIND(name) extern const ctq_chip_kind name;
CHIP_KINDS(DECLARE_KIND)
#undef DECLARE_KIND

#endif
