#include "src/render/soundfile_ogg.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum {
    PAGE_SERIAL = 14,
    PAGE_SEGMENTS = 26,
    PAGE_HEADER = 27,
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

bool ogg_library_load(ogg_library *ogg, ctq_report *report) {
    return LIBRARY_LOAD(OGG_LIBRARY, OGG_FUNCTIONS, ogg, report);
}

// A stand-in is filled with a control character, which no title holds.
static loop_comment make_comment(const soundfile_spec *spec, uint32_t which) {
    loop_comment comment = {.kind = which ? SF_STR_LICENSE : SF_STR_COMMENT};
    snprintf(comment.wanted, COMMENT_SIZE, which ? "LOOPLENGTH=%" PRIu64 : "LOOPSTART=%" PRIu64,
             which ? spec->loop_length : spec->loop_start);
    memset(comment.stand_in, 1, strlen(comment.wanted));
    memcpy(comment.stand_in, which ? "LICENSE=" : "COMMENT=", STAND_IN_KEY);
    return comment;
}

void ogg_reserve_loop(const sound_library *sf, SNDFILE *sound, const soundfile_spec *spec) {
    for (uint32_t i = 0; i < LOOP_COMMENTS; i++) {
        loop_comment comment = make_comment(spec, i);
        sf->set_string(sound, comment.kind, comment.stand_in + STAND_IN_KEY);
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

size_t ogg_patch(const ogg_library *ogg, ctq_buffer *bytes, const soundfile_spec *spec) {
    static const uint8_t serial[] = {'c', 't', 'r', 'q'};
    byte_view view = buffer_view(bytes);
    for (size_t at = 0;;) {
        size_t header = PAGE_HEADER + (size_t)view_u8(view, at + PAGE_SEGMENTS), body = 0;
        for (size_t i = PAGE_HEADER; i < header; i++)
            body += view_u8(view, at + i);
        if (!view_has(view, at, header + body))
            return at;
        ogg_page page = {bytes->bytes + at, (long)header, bytes->bytes + at + header, (long)body};
        memcpy(page.header + PAGE_SERIAL, serial, sizeof serial);
        if (ogg->page_pageno(&page) == COMMENT_PAGE && spec->loop_length)
            fill_in_loop(&page, spec);
        ogg->page_checksum_set(&page);
        at += header + body;
    }
}
