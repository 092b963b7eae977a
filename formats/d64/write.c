#include "formats/d64/layout.h"

#include <ctype.h>
#include <string.h>

// The drive's own, for the speed of loading.
enum { FILE_INTERLEAVE = 10, DIRECTORY_INTERLEAVE = 3 };

typedef struct {
    ctq_buffer *image;
    // Disks that were put together by other programs often have a map that is wrong.
    bool in_a_file[MOST_SECTORS];
} disk;

static uint8_t *sector_at(const ctq_buffer *image, d64_place place) {
    return image->bytes + (size_t)d64_sector_number(place) * SECTOR_SIZE;
}

static uint8_t *map_of(const ctq_buffer *image, uint32_t track) {
    return sector_at(image, (d64_place){DIRECTORY_TRACK, 0}) + track * MAP_TRACK_SIZE;
}

static bool is_free(const ctq_buffer *image, d64_place place) {
    return map_of(image, place.track)[1 + place.sector / 8] >> place.sector % 8 & 1;
}

static void set_free(ctq_buffer *image, d64_place place, bool free) {
    if (place.track > TRACKS || is_free(image, place) == free) // the map ends at track 35
        return;
    uint8_t *map = map_of(image, place.track);
    map[0] = (uint8_t)(map[0] + (free ? 1 : -1));
    map[1 + place.sector / 8] ^= (uint8_t)(1U << place.sector % 8);
}

static d64_place place_of(uint32_t number) {
    uint8_t track = 1;
    for (; number >= d64_track_sectors(track); track++)
        number -= d64_track_sectors(track);
    return (d64_place){track, (uint8_t)number};
}

// Takes the track's first free sector from `*place` on, going round.
static bool take_on_track(disk *on, d64_place *place) {
    uint32_t sectors = d64_track_sectors(place->track);
    for (uint32_t i = 0; i < sectors; i++) {
        d64_place next = {place->track, (uint8_t)((place->sector + i) % sectors)};
        if (!is_free(on->image, next) || on->in_a_file[d64_sector_number(next)] ||
            d64_is_bad(buffer_view(on->image), d64_sector_number(next)))
            continue;
        set_free(on->image, next, false);
        memset(sector_at(on->image, next), 0, SECTOR_SIZE);
        *place = next;
        return true;
    }
    return false;
}

// Outwards from the directory: first down to track 1, then up.
static bool take_sector(disk *on, d64_place *place) {
    place->sector += FILE_INTERLEAVE;
    for (uint32_t i = 1; i < TRACKS; i++) {
        place->track = (uint8_t)(i < DIRECTORY_TRACK ? DIRECTORY_TRACK - i : i + 1);
        if (take_on_track(on, place))
            return true;
    }
    return false;
}

static void put_name(uint8_t *out, const char *name) {
    memset(out, NAME_PADDING, D64_NAME_SIZE);
    for (size_t i = 0; i < D64_NAME_SIZE && name[i]; i++)
        out[i] = (uint8_t)toupper((unsigned char)name[i]);
}

void d64_format(ctq_buffer *out, const char *name) {
    if (!buffer_extend(out, (size_t)d64_sector_number((d64_place){TRACKS + 1, 0}) * SECTOR_SIZE))
        return;
    for (uint32_t track = 1; track <= TRACKS; track++)
        for (uint32_t sector = track == DIRECTORY_TRACK ? 2 : 0; sector < d64_track_sectors(track);
             sector++)
            set_free(out, (d64_place){(uint8_t)track, (uint8_t)sector}, true);
    uint8_t *map = sector_at(out, (d64_place){DIRECTORY_TRACK, 0});
    static const uint8_t head[] = {DIRECTORY_TRACK, 1, 'A'};
    static const uint8_t id_and_dos[] = {'0', '1', NAME_PADDING, '2', 'A'};
    memcpy(map, head, sizeof head);
    memset(map + MAP_DISK_NAME, NAME_PADDING, MAP_NAMES_END - MAP_DISK_NAME);
    put_name(map + MAP_DISK_NAME, name);
    memcpy(map + MAP_DISK_ID, id_and_dos, sizeof id_and_dos);
    sector_at(out, (d64_place){DIRECTORY_TRACK, 1})[1] = SECTOR_SIZE - 1;
}

static bool check_name(const char *name, ctq_report *report) {
    if (!name[0] || strlen(name) > D64_NAME_SIZE)
        return ctq_fail(report, "a name on a disk has 1 to %d characters", D64_NAME_SIZE);
    for (; *name; name++) {
        int capital = toupper((unsigned char)*name);
        if (capital < ' ' || capital > ']' || strchr("\"*,:=?\\", capital))
            return ctq_fail(report, "a name on a disk has letters, digits and plain signs only");
    }
    return true;
}

// An entry that is not in use, in a new sector of the directory if need be. NULL if it is full.
static uint8_t *take_entry(disk *on, const d64_chain *directory) {
    uint8_t *sector = NULL;
    for (uint32_t i = 0; i < directory->count; i++) {
        sector = on->image->bytes + (size_t)directory->sectors[i] * SECTOR_SIZE;
        for (uint8_t *entry = sector; entry < sector + SECTOR_SIZE; entry += ENTRY_SIZE)
            if (entry[ENTRY_TYPE] == 0)
                return entry;
    }
    d64_place place = {DIRECTORY_TRACK, (uint8_t)(1 + directory->count * DIRECTORY_INTERLEAVE)};
    if (!sector || !take_on_track(on, &place))
        return NULL;
    memcpy(sector, &place, PLACE_SIZE);
    sector_at(on->image, place)[1] = SECTOR_SIZE - 1;
    return sector_at(on->image, place);
}

static void mark(disk *on, const d64_chain *chain) {
    for (uint32_t i = 0; i < chain->count; i++)
        on->in_a_file[chain->sectors[i]] = true;
}

static bool free_file(disk *on, const d64_file *file, ctq_report *report) {
    d64_chain chain;
    if (file->locked)
        return ctq_fail(report, "%s: it is locked", file->name);
    if (!d64_follow_file(buffer_view(on->image), file, &chain, report))
        return false;
    for (uint32_t i = 0; i < chain.count; i++)
        if (!on->in_a_file[chain.sectors[i]])
            set_free(on->image, place_of(chain.sectors[i]), true);
    return true;
}

static bool write_chain(disk *on, uint8_t *entry, byte_view bytes, ctq_report *report) {
    uint8_t *next = entry + ENTRY_START;
    d64_place place = {0};
    uint32_t count = 0;
    for (size_t at = 0; at < bytes.size; at += SECTOR_DATA, count++) {
        if (!take_sector(on, &place))
            return ctq_fail(report, "the disk is full");
        memcpy(next, &place, PLACE_SIZE);
        byte_view part = view_part(bytes, at, SECTOR_DATA);
        next = sector_at(on->image, place);
        next[1] = (uint8_t)(part.size + 1);
        memcpy(next + PLACE_SIZE, part.bytes, part.size);
    }
    entry[ENTRY_SECTORS] = (uint8_t)count;
    entry[ENTRY_SECTORS + 1] = (uint8_t)(count >> 8);
    return true;
}

bool d64_write(ctq_buffer *image, const d64_directory *directory, const d64_file *file,
               const char *name, byte_view bytes, ctq_report *report) {
    disk on = {.image = image};
    d64_chain chain;
    for (const d64_file *other = directory->files; other < directory->files + directory->count;
         other++)
        if (other != file) {
            d64_follow_file(buffer_view(image), other, &chain, NULL);
            mark(&on, &chain);
        }
    if (!d64_follow_directory(buffer_view(image), &chain, report))
        return false;
    mark(&on, &chain);
    uint32_t map = d64_sector_number((d64_place){DIRECTORY_TRACK, 0});
    on.in_a_file[map] = true;
    for (uint32_t i = 0; i <= chain.count; i++)
        if (d64_is_bad(buffer_view(image), i < chain.count ? chain.sectors[i] : map))
            return ctq_fail(report, "the directory lies on a sector that is marked bad");

    if (file) {
        image->bytes[file->entry + ENTRY_TYPE] |= TYPE_CLOSED;
        return free_file(&on, file, report) &&
               write_chain(&on, image->bytes + file->entry, bytes, report);
    }
    if (!check_name(name, report))
        return false;
    uint8_t *entry = take_entry(&on, &chain);
    if (!entry)
        return ctq_fail(report, "the directory is full");
    memset(entry + ENTRY_TYPE, 0, ENTRY_SIZE - ENTRY_TYPE);
    entry[ENTRY_TYPE] = TYPE_CLOSED | D64_PRG;
    put_name(entry + ENTRY_NAME, name);
    return write_chain(&on, entry, bytes, report);
}
