// Where a VGM file keeps things, and its commands' codes. Each chip has its own in its core_vgm.

#ifndef FORMATS_VGM_LAYOUT_H
#define FORMATS_VGM_LAYOUT_H

enum {
    AT_VERSION = 0x08,
    AT_FIRST_CLOCK = 0x0c,
    AT_TAGS = 0x14,
    AT_LOOP = 0x1c,
    AT_FRAME_RATE = 0x24,
    AT_DATA = 0x34,
    AT_VOLUME = 0x7c,
    AT_LOOP_BASE = 0x7e,
    AT_LOOP_FACTOR = 0x7f,
    AT_EXTRA_HEADER = 0xbc,
    SHORT_HEADER = 0x40,
    TAGS_HEAD = 12,
};
enum {
    CLOCK_BITS = 0x3fffffff,
    TWO_CHIPS = 0x40000000,
};
enum { EXTRA_CLOCKS = 4, EXTRA_VOLUMES = 8 };         // offsets of lists, in the extra header
enum { TAG_TITLE = 0, TAG_GAME = 2, TAG_AUTHOR = 6 }; // each in English, then in its own script

enum {
    WAIT = 0x61,
    WAIT_NTSC = 0x62,
    WAIT_PAL = 0x63,
    END = 0x66,
    DATA_BLOCK = 0x67,
    BANK_COPY = 0x68,
    SHORT_WAITS = 0x70,
    DAC_WAITS = 0x80,
    STREAMS = 0x90,
};
enum { COMPRESSED_BANKS = 0x40, BLOCK_HEAD = 7, BANK_COPY_SIZE = 12 };

#endif
