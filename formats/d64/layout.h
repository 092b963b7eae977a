// Where things lie on a 1541 disk.

#ifndef FORMATS_D64_LAYOUT_H
#define FORMATS_D64_LAYOUT_H

#include "formats/d64/disk.h"

enum {
    SECTOR_SIZE = 256,
    PLACE_SIZE = 2, // a track and a sector; or, in the last sector, 0 and the last byte's place
    SECTOR_DATA = SECTOR_SIZE - PLACE_SIZE,
    TRACKS = 35,
    MOST_TRACKS = 40,
    MOST_SECTORS = 768,
    DIRECTORY_TRACK = 18,
    NAME_PADDING = 0xa0,
};

// The first sector of the directory's track. Each track has a count of its free sectors there, and
// three bytes with a bit for each.
enum {
    MAP_TRACK_SIZE = 4,
    MAP_DISK_NAME = 0x90,
    MAP_DISK_ID = 0xa2,
    MAP_DOS_TYPE = 0xa5,
    MAP_NAMES_END = 0xab
};
enum { ENTRY_TYPE = 2, ENTRY_START, ENTRY_NAME = 5, ENTRY_SECTORS = 30, ENTRY_SIZE = 32 };
enum { TYPE_BITS = 0x07, TYPE_LOCKED = 0x40, TYPE_CLOSED = 0x80 };

typedef struct {
    uint8_t track; // from 1
    uint8_t sector;
} d64_place;

// Sectors, by their number in the image.
typedef struct {
    uint16_t sectors[MOST_SECTORS];
    uint32_t count;
} d64_chain;

uint32_t d64_track_sectors(uint32_t track);
uint32_t d64_sector_number(d64_place place);
d64_place d64_place_at(byte_view image, size_t offset);
// Whether the image's error bytes, if it has them, say that the sector could not be read.
bool d64_is_bad(byte_view image, uint32_t sector);
// The sectors up to a fault are left in the chain.
bool d64_follow_directory(byte_view image, d64_chain *chain, ctq_report *report);
bool d64_follow_file(byte_view image, const d64_file *file, d64_chain *chain, ctq_report *report);

#endif
