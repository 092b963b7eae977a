// Advice that holds for several drivers, for ctq_chip_kind.how_to.

#ifndef DRIVERS_HOW_TO_H
#define DRIVERS_HOW_TO_H

#define HOW_TO_SWING                                                                            \
    "Make two rows of the speed table lead to each other: 06 01 in row 00 and 04 00 in row 01 " \
    "give rows of 7 and 5 frames by turns."

#define HOW_TO_FADE_THE_SONG " The master command F fades the whole song."

#endif
