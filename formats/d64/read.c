#include "formats/d64/layout.h"
#include "lib/base/text.h"

#include <string.h>
#include <strings.h>

uint32_t d64_track_sectors(uint32_t track) {
    return track <= 17 ? 21 : track <= 24 ? 19 : track <= 30 ? 18 : 17;
}

uint32_t d64_sector_number(d64_place place) {
    uint32_t number = place.sector;
    for (uint32_t track = 1; track < place.track; track++)
        number += d64_track_sectors(track);
    return number;
}

static size_t sector_count(uint32_t tracks) {
    return d64_sector_number((d64_place){(uint8_t)(tracks + 1), 0});
}

// An image of an odd size has been padded by a transfer, if it has a disk's header.
static uint32_t track_count(byte_view image) {
    uint32_t tracks = image.size < sector_count(MOST_TRACKS) * SECTOR_SIZE ? TRACKS : MOST_TRACKS;
    size_t size = sector_count(tracks) * SECTOR_SIZE;
    bool exact = image.size == size || image.size == size + sector_count(tracks);
    return exact || (image.size > size && d64_has_header(image)) ? tracks : 0;
}

bool d64_is_image(byte_view image) {
    return track_count(image) != 0;
}

bool d64_is_bad(byte_view image, uint32_t sector) {
    enum { NO_ERROR = 1 };
    size_t count = sector_count(track_count(image));
    return image.size == count * (SECTOR_SIZE + 1) &&
           view_u8(image, count * SECTOR_SIZE + sector) > NO_ERROR;
}

bool d64_has_header(byte_view image) {
    size_t map = (size_t)d64_sector_number((d64_place){DIRECTORY_TRACK, 0}) * SECTOR_SIZE;
    return view_matches(image, map,
                        "\x12\x01"
                        "A") &&
           view_matches(image, map + MAP_DOS_TYPE, "2A");
}

d64_place d64_place_at(byte_view image, size_t offset) {
    return (d64_place){view_u8(image, offset), view_u8(image, offset + 1)};
}

// `what` names the chain in an error.
static bool follow(byte_view image, d64_place first, const char *what, d64_chain *chain,
                   ctq_report *report) {
    bool seen[MOST_SECTORS] = {false};
    uint32_t tracks = track_count(image);
    chain->count = 0;
    for (d64_place place = first; place.track;) {
        if (place.track > tracks || place.sector >= d64_track_sectors(place.track))
            return ctq_fail(report, "%s: its sector chain leaves the disk, for track %u, sector %u",
                            what, place.track, place.sector);
        uint32_t number = d64_sector_number(place);
        if (seen[number])
            return ctq_fail(report, "%s: its sector chain loops, at track %u, sector %u", what,
                            place.track, place.sector);
        seen[number] = true;
        chain->sectors[chain->count++] = (uint16_t)number;
        place = d64_place_at(image, (size_t)number * SECTOR_SIZE);
    }
    return true;
}

bool d64_follow_directory(byte_view image, d64_chain *chain, ctq_report *report) {
    return follow(image, (d64_place){DIRECTORY_TRACK, 1}, "the directory", chain, report);
}

bool d64_follow_file(byte_view image, const d64_file *file, d64_chain *chain, ctq_report *report) {
    return follow(image, d64_place_at(image, file->entry + ENTRY_START), file->name, chain, report);
}

// PETSCII's graphic characters and control codes are shown as '?'.
static void read_name(byte_view padded, char *name) {
    size_t length = 0;
    for (; length < padded.size && padded.bytes[length] != NAME_PADDING; length++) {
        uint8_t byte = padded.bytes[length];
        uint8_t character = text_from_petscii(byte);
        bool is_text = character != byte || (byte >= ' ' && byte <= '_');
        name[length] = (char)(is_text ? character : '?');
    }
    name[length] = '\0';
}

bool d64_list(byte_view image, d64_directory *directory, ctq_report *report) {
    d64_chain chain;
    directory->count = 0;
    if (!d64_follow_directory(image, &chain, report))
        return false;
    for (uint32_t i = 0; i < chain.count * (SECTOR_SIZE / ENTRY_SIZE); i++) {
        size_t entry = (size_t)chain.sectors[i * ENTRY_SIZE / SECTOR_SIZE] * SECTOR_SIZE +
                       i * ENTRY_SIZE % SECTOR_SIZE;
        uint8_t type = view_u8(image, entry + ENTRY_TYPE);
        if ((type & TYPE_BITS) == D64_DEL || (type & TYPE_BITS) > D64_REL)
            continue;
        if (directory->count == D64_MAX_FILES)
            return ctq_fail(report, "the directory has more than %d files", D64_MAX_FILES);
        d64_file *file = &directory->files[directory->count++];
        *file = (d64_file){.type = type & TYPE_BITS,
                           .locked = type & TYPE_LOCKED,
                           .closed = type & TYPE_CLOSED,
                           .entry = entry};
        read_name(view_part(image, entry + ENTRY_NAME, D64_NAME_SIZE), file->name);
    }
    return true;
}

const d64_file *d64_find(const d64_directory *directory, const char *name) {
    const d64_file *found = NULL;
    for (const d64_file *file = directory->files; file < directory->files + directory->count;
         file++) {
        if (strcmp(file->name, name) == 0)
            return file;
        if (!found && strcasecmp(file->name, name) == 0)
            found = file;
    }
    return found;
}

bool d64_read(byte_view image, const d64_file *file, ctq_buffer *out, ctq_report *report) {
    d64_chain chain;
    if (!d64_follow_file(image, file, &chain, report))
        return false;
    for (uint32_t i = 0; i < chain.count; i++) {
        size_t at = (size_t)chain.sectors[i] * SECTOR_SIZE;
        d64_place next = d64_place_at(image, at);
        if (d64_is_bad(image, chain.sectors[i]))
            ctq_note(report, "%s: it lies on a sector that is marked bad, and may be damaged",
                     file->name);
        size_t size = next.track ? SECTOR_DATA : next.sector ? next.sector - 1U : 0;
        buffer_put(out, image.bytes + at + PLACE_SIZE, size);
    }
    return !out->failed || ctq_fail_memory(report);
}
