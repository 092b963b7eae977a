#include "formats/archive.h"

#include "formats/format.h"

#include <string.h>
#include <strings.h>
#define ZLIB_CONST
#include <zlib.h>

enum {
    GZIP_WINDOW = MAX_WBITS + 16,
    RAW_WINDOW = -MAX_WBITS,
    BLOCK = 1 << 16,
    MAX_TRIED = 16, // files of a zip

    // The record at a zip's end.
    END_ENTRIES = 10,
    END_DIRECTORY = 16,
    END_SIZE = 22,
    // Zip64 puts a locator before that, which leads to a record with wider fields.
    LOCATOR_END = 8,
    LOCATOR_SIZE = 20,
    END64_ENTRIES = 32,
    END64_DIRECTORY = 48,
    EXTRA_ZIP64 = 1,
    // An entry of its directory.
    ENTRY_FLAGS = 8,
    ENTRY_METHOD = 10,
    ENTRY_CRC = 16,
    ENTRY_PACKED_SIZE = 20,
    ENTRY_FULL_SIZE = 24,
    ENTRY_NAME_SIZE = 28,
    ENTRY_EXTRA_SIZE = 30,
    ENTRY_COMMENT_SIZE = 32,
    ENTRY_HEADER = 42,
    ENTRY_NAME = 46,
    // The header before a file's bytes.
    HEADER_NAME_SIZE = 26,
    HEADER_EXTRA_SIZE = 28,
    HEADER_NAME = 30,

    FLAG_ENCRYPTED = 1,
    METHOD_STORED = 0,
    METHOD_DEFLATED = 8,
};

bool archive_is_gzip(byte_view bytes) {
    return view_matches(bytes, 0, "\x1f\x8b\x08");
}

bool archive_test(byte_view bytes) {
    return archive_is_gzip(bytes) || view_matches(bytes, 0, "PK\3\4");
}

static bool too_large(ctq_report *report) {
    return ctq_fail(report, "it unpacks to more than the limit of 64 MiB");
}

// Goes through the stream, and stores it only if `out` is given.
static bool run_inflate(byte_view bytes, int window, ctq_buffer *out, ctq_report *report) {
    z_stream stream = {.next_in = bytes.bytes, .avail_in = (uInt)bytes.size};
    if (inflateInit2(&stream, window) != Z_OK)
        return ctq_fail_memory(report);
    uint8_t block[BLOCK];
    size_t total = 0;
    int status = Z_OK;
    while (status == Z_OK && total <= CTQ_MAX_FILE_SIZE) {
        stream.next_out = block;
        stream.avail_out = BLOCK;
        status = inflate(&stream, Z_NO_FLUSH);
        total += BLOCK - stream.avail_out;
        if (out)
            buffer_put(out, block, BLOCK - stream.avail_out);
        if (status == Z_STREAM_END && window == GZIP_WINDOW &&
            archive_is_gzip((byte_view){stream.next_in, stream.avail_in}))
            status = inflateReset(&stream); // gzip files may be joined end to end
    }
    size_t used = bytes.size - stream.avail_in;
    inflateEnd(&stream);
    if (total > CTQ_MAX_FILE_SIZE)
        return too_large(report);
    if (status == Z_MEM_ERROR || (out && out->failed))
        return ctq_fail_memory(report);
    return status == Z_STREAM_END || ctq_fail_at(report, used, "the packed data is %s",
                                                 status == Z_BUF_ERROR ? "cut short" : "damaged");
}

// Deflate packs about a thousand to one at best. What might be a bomb is measured first, so that
// refusing it takes no memory.
static bool unpack(byte_view bytes, int window, ctq_buffer *out, ctq_report *report) {
    bool might_be_bomb = bytes.size > CTQ_MAX_FILE_SIZE / 1100;
    return (!might_be_bomb || run_inflate(bytes, window, NULL, report)) &&
           run_inflate(bytes, window, out, report);
}

// Folders, and what archivers and release groups put beside a file.
static bool is_clutter(const char *path) {
    static const char *const endings[] = {"/", ".txt", ".nfo", ".diz", "Thumbs.db"};
    const char *slash = strrchr(path, '/');
    size_t length = strlen(path);
    for (size_t i = 0; i < sizeof endings / sizeof endings[0]; i++)
        if (length >= strlen(endings[i]) &&
            strcasecmp(path + length - strlen(endings[i]), endings[i]) == 0)
            return true;
    return (slash ? slash[1] : path[0]) == '.' || strncmp(path, "__MACOSX/", 9) == 0;
}

typedef struct {
    size_t at; // in the directory
    char name[CTQ_NAME_SIZE];
} zip_entry;

// A size or an offset of the entry. One that is all ones stands in its Zip64 field instead, after
// those before it that are so too.
static size_t entry_number(byte_view zip, size_t entry, size_t field) {
    if (view_le32(zip, entry + field) != UINT32_MAX)
        return view_le32(zip, entry + field);
    size_t place =
        field != ENTRY_FULL_SIZE && view_le32(zip, entry + ENTRY_FULL_SIZE) == UINT32_MAX;
    place += field == ENTRY_HEADER && view_le32(zip, entry + ENTRY_PACKED_SIZE) == UINT32_MAX;
    byte_view extra = view_part(zip, entry + ENTRY_NAME + view_le16(zip, entry + ENTRY_NAME_SIZE),
                                view_le16(zip, entry + ENTRY_EXTRA_SIZE));
    size_t at = 0;
    while (at < extra.size && view_le16(extra, at) != EXTRA_ZIP64)
        at += 4U + view_le16(extra, at + 2);
    at += 4 + 8 * place;
    return view_le32(extra, at + 4) ? UINT32_MAX : view_le32(extra, at);
}

// Counts the files that are no clutter, and keeps the first MAX_TRIED of them.
static bool list_entries(byte_view zip, zip_entry found[MAX_TRIED], uint32_t *count,
                         ctq_report *report) {
    size_t end = zip.size >= END_SIZE ? zip.size - END_SIZE : 0;
    while (end > 0 && !view_matches(zip, end, "PK\5\6"))
        end--;
    if (end == 0)
        return ctq_fail_at(report, zip.size, "the zip is cut short");
    uint32_t entries = view_le16(zip, end + END_ENTRIES);
    size_t at = view_le32(zip, end + END_DIRECTORY);
    if (end >= LOCATOR_SIZE && view_matches(zip, end - LOCATOR_SIZE, "PK\6\7")) {
        size_t end64 = view_le32(zip, end - LOCATOR_SIZE + LOCATOR_END);
        entries = view_le32(zip, end64 + END64_ENTRIES);
        at = view_le32(zip, end64 + END64_DIRECTORY);
    }
    for (uint32_t i = 0; i < entries; i++) {
        if (!view_matches(zip, at, "PK\1\2"))
            return ctq_fail_at(report, at, "the zip's directory is damaged");
        size_t name_size = view_le16(zip, at + ENTRY_NAME_SIZE);
        size_t skipped = name_size < CTQ_NAME_SIZE ? 0 : name_size - (CTQ_NAME_SIZE - 1);
        zip_entry entry = {.at = at};
        view_text(zip, at + ENTRY_NAME + skipped, name_size - skipped, entry.name);
        if ((entries == 1 || !is_clutter(entry.name)) && (*count)++ < MAX_TRIED)
            found[*count - 1] = entry;
        at += ENTRY_NAME + name_size + view_le16(zip, at + ENTRY_EXTRA_SIZE) +
              view_le16(zip, at + ENTRY_COMMENT_SIZE);
    }
    return true;
}

static bool unpack_entry(byte_view zip, size_t entry, ctq_buffer *out, ctq_report *report) {
    uint32_t method = view_le16(zip, entry + ENTRY_METHOD);
    if (view_le16(zip, entry + ENTRY_FLAGS) & FLAG_ENCRYPTED)
        return ctq_fail(report, "the zip needs a password; unpack it first");
    if (method != METHOD_STORED && method != METHOD_DEFLATED)
        return ctq_fail(report, "the zip is packed by method %u; unpack it first", method);
    if (entry_number(zip, entry, ENTRY_FULL_SIZE) > CTQ_MAX_FILE_SIZE)
        return too_large(report);

    size_t header = entry_number(zip, entry, ENTRY_HEADER);
    size_t start = header + HEADER_NAME + view_le16(zip, header + HEADER_NAME_SIZE) +
                   view_le16(zip, header + HEADER_EXTRA_SIZE);
    byte_view packed = view_part(zip, start, entry_number(zip, entry, ENTRY_PACKED_SIZE));
    if (method == METHOD_STORED)
        buffer_put(out, packed.bytes, packed.size);
    else if (!unpack(packed, RAW_WINDOW, out, report))
        return false;
    if (out->failed)
        return ctq_fail_memory(report);
    return crc32(0, out->bytes, (uInt)out->size) == view_le32(zip, entry + ENTRY_CRC) ||
           ctq_fail_at(report, start, "the file in the zip is damaged: its checksum is wrong");
}

static bool is_song(byte_view bytes) {
    for (uint32_t i = 0; format_at(i); i++)
        if (format_at(i)->test && format_at(i)->test(bytes))
            return true;
    return archive_is_gzip(bytes);
}

// Of a few files, keeps those that are songs by their content.
static bool keep_songs(byte_view zip, zip_entry *entries, uint32_t *count, ctq_report *report) {
    uint32_t songs = 0;
    size_t total = 0;
    for (uint32_t i = 0; i < *count; i++) {
        ctq_buffer bytes = {0};
        bool good = unpack_entry(zip, entries[i].at, &bytes, report);
        if (good && is_song(buffer_view(&bytes)))
            entries[songs++] = entries[i];
        total += bytes.size;
        ctq_buffer_free(&bytes);
        if (!good || total > CTQ_MAX_FILE_SIZE)
            return good && too_large(report);
    }
    *count = songs;
    return true;
}

static bool open_zip(byte_view zip, ctq_buffer *out, char name[CTQ_NAME_SIZE], ctq_report *report) {
    zip_entry entries[MAX_TRIED] = {0};
    uint32_t count = 0;
    if (!list_entries(zip, entries, &count, report) ||
        (count > 1 && count <= MAX_TRIED && !keep_songs(zip, entries, &count, report)))
        return false;
    if (count == 0)
        return ctq_fail(report, "the zip holds no song");
    if (count > 1)
        return ctq_fail(report, "the zip holds %u files; unpack it and pick one", count);
    memcpy(name, entries[0].name, CTQ_NAME_SIZE);
    return unpack_entry(zip, entries[0].at, out, report);
}

bool archive_open(byte_view bytes, ctq_buffer *out, char name[CTQ_NAME_SIZE], ctq_report *report) {
    if (!archive_is_gzip(bytes))
        return open_zip(bytes, out, name, report);
    name[0] = 0;
    return unpack(bytes, GZIP_WINDOW, out, report);
}

size_t archive_peek_zlib(byte_view bytes, uint8_t *out, uint32_t size) {
    enum { ZLIB_MARK = 0x78 };
    z_stream stream = {
        .next_in = bytes.bytes, .avail_in = (uInt)bytes.size, .next_out = out, .avail_out = size};
    if (view_u8(bytes, 0) != ZLIB_MARK || inflateInit(&stream) != Z_OK)
        return 0;
    inflate(&stream, Z_NO_FLUSH);
    inflateEnd(&stream);
    return size - stream.avail_out;
}

bool format_gzip(byte_view bytes, ctq_buffer *out, ctq_report *report) {
    z_stream stream = {.next_in = bytes.bytes, .avail_in = (uInt)bytes.size};
    if (deflateInit2(&stream, Z_BEST_COMPRESSION, Z_DEFLATED, GZIP_WINDOW, MAX_MEM_LEVEL,
                     Z_DEFAULT_STRATEGY) != Z_OK)
        return ctq_fail_memory(report);
    stream.avail_out = (uInt)deflateBound(&stream, bytes.size);
    stream.next_out = buffer_extend(out, stream.avail_out);
    bool packed = stream.next_out && deflate(&stream, Z_FINISH) == Z_STREAM_END;
    if (packed)
        out->size -= stream.avail_out;
    deflateEnd(&stream);
    return packed || ctq_fail_memory(report);
}
