#include "src/render/soundfile_ogg.h"

#include <errno.h>
#include <inttypes.h>
#include <ogg/ogg.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

enum {
    PAGE_SERIAL = 14,
    PAGE_SEGMENTS = 26,
    PAGE_HEADER = 27,
    MAX_PAGE = PAGE_HEADER + 255 + 255 * 255,
    COMMENT_PAGE = 1,
    COMMENT_SIZE = 40,
    LOOP_COMMENTS = 2,
    STAND_IN_KEY = 8, // both keys are this long, with their '='
};

typedef struct {
    int kind;
    char stand_in[COMMENT_SIZE];
    char wanted[COMMENT_SIZE];
} loop_comment;

// A stand-in is filled with a control character, which no title holds.
static loop_comment make_comment(const soundfile_spec *spec, uint32_t which) {
    loop_comment comment = {.kind = which ? SF_STR_LICENSE : SF_STR_COMMENT};
    snprintf(comment.wanted, COMMENT_SIZE, which ? "LOOPLENGTH=%" PRIu64 : "LOOPSTART=%" PRIu64,
             which ? spec->loop_length : spec->loop_start);
    memset(comment.stand_in, 1, strlen(comment.wanted));
    memcpy(comment.stand_in, which ? "LICENSE=" : "COMMENT=", STAND_IN_KEY);
    return comment;
}

void ogg_reserve_loop(SNDFILE *sound, const soundfile_spec *spec) {
    for (uint32_t i = 0; i < LOOP_COMMENTS; i++) {
        loop_comment comment = make_comment(spec, i);
        sf_set_string(sound, comment.kind, comment.stand_in + STAND_IN_KEY);
    }
}

static void fill_in_loop(const ogg_page *page, const soundfile_spec *spec) {
    for (uint32_t i = 0; i < LOOP_COMMENTS; i++) {
        loop_comment comment = make_comment(spec, i);
        size_t size = strlen(comment.wanted);
        for (size_t at = 0; at + size <= (size_t)page->body_len; at++)
            if (strncasecmp((char *)page->body + at, comment.stand_in, size) == 0)
                memcpy(page->body + at, comment.wanted, size);
    }
}

bool ogg_patch(int descriptor, const soundfile_spec *spec) {
    static const uint8_t serial[] = {'c', 't', 'r', 'q'};
    uint8_t bytes[MAX_PAGE];
    off_t offset = 0;
    for (uint32_t number = 0;; number++) {
        ssize_t got = pread(descriptor, bytes, sizeof bytes, offset);
        if (got < PAGE_HEADER)
            return got == 0;
        ogg_page page = {.header = bytes, .header_len = PAGE_HEADER + bytes[PAGE_SEGMENTS]};
        page.body = bytes + page.header_len;
        for (long i = PAGE_HEADER; i < page.header_len; i++)
            page.body_len += bytes[i];
        memcpy(bytes + PAGE_SERIAL, serial, sizeof serial);
        if (number == COMMENT_PAGE && spec->loop_length)
            fill_in_loop(&page, spec);
        ogg_page_checksum_set(&page);
        ssize_t size = page.header_len + page.body_len;
        errno = EIO;
        if (size > got || pwrite(descriptor, bytes, (size_t)size, offset) != size)
            return false;
        offset += size;
    }
}
