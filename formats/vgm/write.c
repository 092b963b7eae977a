#include "formats/vgm/write.h"

#include "formats/format.h"
#include "formats/replay/recording.h"
#include "formats/vgm/layout.h"
#include "formats/vgm/read_log.h"
#include "lib/base/text.h"

#include <string.h>

enum {
    AT_SIZE = 0x04,
    AT_SAMPLES = 0x18,
    AT_LOOP_SAMPLES = 0x20,
    HEADER_SIZE = 0x100,
    VERSION = 0x161
};
enum { MAX_SHORT_WAIT = 16, TAG_CONVERTER = 9, TAG_COUNT = 11, TAG_SYSTEM = 4 };

typedef struct {
    const recording *take;
    ctq_buffer log;
    bool second[CTQ_MAX_CHIPS]; // of two chips of its kind
    uint64_t time;              // of the frame's start
    uint64_t samples;           // waited for so far
} log_writer;

static void set_field(ctq_buffer *log, size_t field, uint64_t value) {
    for (uint32_t i = 0; i < 4 && !log->failed; i++)
        log->bytes[field + i] = (uint8_t)(value >> 8 * i);
}

static void point_here(ctq_buffer *log, size_t field) {
    set_field(log, field, log->size - field);
}

// The chips.

// `first` is the first chip of its kind, whose settings a second one shares.
static void put_header_fields(ctq_buffer *log, const ctq_wiring *first, bool two) {
    const core_vgm *vgm = first->core->vgm;
    set_field(log, vgm->clock_field, first->clock | (two ? TWO_CHIPS : 0));
    if (vgm->write_header && !log->failed)
        vgm->write_header(first, log->bytes);
}

static bool put_chips(log_writer *writer, const ctq_rig *rig, ctq_report *report) {
    char names[VGM_NAMES_SIZE];
    vgm_name_kinds(true, names, sizeof names);
    bool fits = true;
    for (uint32_t i = 0; i < rig->count; i++) {
        const ctq_wiring *chip = &rig->chips[i];
        const ctq_wiring *first = chip;
        uint32_t before = 0; // chips of its kind
        for (uint32_t other = 0; other < i; other++)
            if (rig->chips[other].core == chip->core && before++ == 0)
                first = &rig->chips[other];
        if (!chip->core->vgm || before >= 2) {
            fits = format_misfit(report, "chip %u (%s) does not fit", i + 1,
                                 ctq_core_name(chip->core));
            ctq_fail(report, "a VGM holds up to %s, and no other chip", names);
            continue;
        }
        if (first->clock != chip->clock) {
            fits = format_misfit(report, "chip %u has a clock of its own", i + 1);
            ctq_fail(report, "two chips of a kind share one clock in a VGM");
        }
        writer->second[i] = before > 0;
        put_header_fields(&writer->log, first, writer->second[i]);
    }
    return fits;
}

// Samples that come later go in a bank, from which they are copied in their frames.
static void put_samples(log_writer *writer) {
    const recording *take = writer->take;
    if (take->uploads.size > 0) {
        const recorded_upload *first = (const void *)take->uploads.bytes;
        buffer_put(
            &writer->log,
            (const uint8_t[]){DATA_BLOCK, END, take->rig.chips[first->chip].core->vgm->bank_block},
            3);
        buffer_le32(&writer->log, (uint32_t)take->upload_bytes.size);
        buffer_put(&writer->log, take->upload_bytes.bytes, take->upload_bytes.size);
    }
    for (uint32_t chip = 0; chip < take->rig.count; chip++) {
        const ctq_core *core = take->rig.chips[chip].core;
        recorded_samples samples = recording_samples(take, chip);
        if (!samples.reached)
            continue;
        buffer_put(&writer->log, (const uint8_t[]){DATA_BLOCK, END, core->vgm->memory_block}, 3);
        buffer_le32(&writer->log,
                    (2 + samples.end - samples.start) | (uint32_t)writer->second[chip] << 31);
        buffer_le16(&writer->log, core->samples->address + samples.start);
        buffer_put(&writer->log, samples.memory + samples.start, samples.end - samples.start);
    }
}

static void put_uploads(log_writer *writer, uint32_t frame) {
    uint32_t count;
    for (const recorded_upload *upload = recording_uploads(writer->take, frame, &count); count > 0;
         upload++, count--) {
        const ctq_core *core = writer->take->rig.chips[upload->chip].core;
        const uint32_t fields[] = {upload->offset, core->samples->address + upload->address,
                                   upload->size};
        buffer_put(&writer->log, (const uint8_t[]){BANK_COPY, END}, 2);
        buffer_u8(&writer->log,
                  core->vgm->bank_block | (uint32_t)writer->second[upload->chip] << 7);
        for (size_t i = 0; i < sizeof fields / sizeof *fields; i++) {
            buffer_le16(&writer->log, fields[i]);
            buffer_u8(&writer->log, fields[i] >> 16);
        }
    }
}

// The log.

static void put_write(log_writer *writer, ctq_write write) {
    const core_vgm *vgm = writer->take->rig.chips[write.chip].core->vgm;
    vgm->write_command((vgm_chip_write){.second = writer->second[write.chip],
                                        .reg = write.reg,
                                        .value = write.value},
                       &writer->log);
}

static uint64_t samples_at(uint64_t time) {
    return (time * VGM_RATE + CTQ_SECOND / 2) / CTQ_SECOND;
}

static void put_frame(log_writer *writer, const ctq_frame *frame) {
    for (uint32_t i = 0; i < frame->write_count; i++) {
        uint32_t time =
            frame->writes[i].time < frame->duration ? frame->writes[i].time : frame->duration;
        for (uint64_t due = samples_at(writer->time + time); writer->samples < due;) {
            uint64_t wait =
                due - writer->samples < MAX_SHORT_WAIT ? due - writer->samples : MAX_SHORT_WAIT;
            buffer_u8(&writer->log, SHORT_WAITS + (uint32_t)wait - 1);
            writer->samples += wait;
        }
        put_write(writer, frame->writes[i]);
    }
    writer->time += frame->duration;
    uint32_t wait = (uint32_t)(samples_at(writer->time) - writer->samples);
    writer->samples += wait;
    buffer_u8(&writer->log, wait == VGM_RATE / 60   ? WAIT_NTSC
                            : wait == VGM_RATE / 50 ? WAIT_PAL
                                                    : WAIT);
    if (wait != VGM_RATE / 60 && wait != VGM_RATE / 50)
        buffer_le16(&writer->log, wait);
}

static bool find_loop(const recording *take, repeat *loop, ctq_report *report) {
    ctq_buffer marks = {0};
    for (uint32_t i = 0; i < take->frame_count; i++) {
        ctq_frame frame = recording_frame(take, i);
        uint32_t mark = 0;
        for (const ctq_write *write = frame.writes; frame.write_count-- > 0; write++)
            mark = repeat_mark(mark, (uint32_t)write->chip << 24 | (uint32_t)write->reg << 16 |
                                         write->value);
        uint32_t count;
        for (const recorded_upload *upload = recording_uploads(take, i, &count); count-- > 0;
             upload++)
            mark = repeat_mark(mark, upload->offset);
        buffer_put(&marks, &mark, sizeof mark);
    }
    bool searched = recording_exact_loop(take, &marks, loop);
    ctq_buffer_free(&marks);
    if (!loop->period && take->length.ending == CTQ_LOOPS) {
        ctq_note(report, "the loop differs on every pass");
        recording_explain_difference(report);
    }
    // Writes may repeat sooner than the song does, but a player shows the log's length.
    if (!loop->period ||
        (loop->start <= take->plain.start && take->plain.period % loop->period == 0))
        *loop = take->plain;
    else if (take->plain.period % loop->period == 0)
        loop->period = take->plain.period;
    return searched || ctq_fail_memory(report);
}

// A song that stops is kept up to the last write of its release.
static uint32_t frames_until_still(const recording *take) {
    uint32_t end = take->plain.start;
    while (end > 1 + take->length.frames && recording_frame(take, end - 1).write_count == 0)
        end--;
    return end;
}

static bool put_frames(log_writer *writer, ctq_report *report) {
    const recording *take = writer->take;
    repeat loop = {0};
    if (take->length.ending == CTQ_STOPS)
        loop.start = frames_until_still(take);
    else if (!find_loop(take, &loop, report))
        return false;
    uint64_t intro = 0;
    for (uint32_t i = 0; i < loop.start + loop.period; i++) {
        if (i == loop.start) {
            point_here(&writer->log, AT_LOOP);
            intro = writer->samples;
        }
        ctq_frame frame = recording_frame(take, i);
        put_uploads(writer, i);
        put_frame(writer, &frame);
    }
    buffer_u8(&writer->log, END);
    set_field(&writer->log, AT_SAMPLES, writer->samples);
    set_field(&writer->log, AT_LOOP_SAMPLES, loop.period ? writer->samples - intro : 0);
    return true;
}

// The tags.

static void put_utf16(ctq_buffer *out, const char *text) {
    for (size_t at = 0, length = strlen(text); at < length;) {
        uint32_t point = text_decode((const uint8_t *)text, length, &at);
        if (point >= 0x10000)
            buffer_le16(out, 0xd800 | (point - 0x10000) >> 10);
        buffer_le16(out, point >= 0x10000 ? 0xdc00 | (point & 0x3ff) : point);
    }
    buffer_le16(out, 0);
}

// A named song is a track of the module, as a game's tracks are of the game.
static void put_tags(ctq_buffer *log, const ctq_file *file, uint32_t song, const ctq_rig *rig) {
    const char *name =
        file->module && ctq_file_song_count(file) > 1 ? ctq_file_song_name(file, song) : "";
    const char *tags[TAG_COUNT] = {
        [TAG_TITLE] = name[0] ? name : ctq_file_title(file),
        [TAG_GAME] = name[0] ? ctq_file_title(file) : "",
        [TAG_SYSTEM] = rig->chips[0].core->vgm->system,
        [TAG_AUTHOR] = ctq_file_author(file),
        [TAG_CONVERTER] = "chiptrq",
    };
    point_here(log, AT_TAGS);
    buffer_put(log, "Gd3 ", 4);
    buffer_le32(log, 0x100);
    buffer_le32(log, 0);
    size_t start = log->size;
    for (uint32_t i = 0; i < TAG_COUNT; i++)
        put_utf16(log, tags[i] ? tags[i] : "");
    set_field(log, start - 4, log->size - start);
}

static bool write_log(const ctq_file *file, const ctq_save_options *options, bool gzip,
                      ctq_buffer *out, ctq_report *report) {
    uint32_t song = recording_song(file, options);
    ctq_rig rig = ctq_file_rig(file);
    log_writer writer = {0};
    buffer_put(&writer.log, "Vgm ", 4);
    buffer_extend(&writer.log, HEADER_SIZE - 4);
    set_field(&writer.log, AT_VERSION, VERSION);
    set_field(&writer.log, AT_FRAME_RATE, rig.chips[0].region == CTQ_PAL ? 50 : 60);
    point_here(&writer.log, AT_DATA);
    recording *take = put_chips(&writer, &rig, report) ? recording_new(file, song, report) : NULL;
    writer.take = take;
    if (take)
        put_samples(&writer);
    if (take && take->uneven)
        recording_explain_unevenness(song, report);
    bool written = take && put_frames(&writer, report);
    recording_free(take);
    if (written)
        put_tags(&writer.log, file, song, &rig);
    point_here(&writer.log, AT_SIZE);
    if (written && writer.log.failed)
        written = ctq_fail_memory(report);
    if (written && gzip)
        written = format_gzip(buffer_view(&writer.log), out, report);
    else if (written)
        buffer_put(out, writer.log.bytes, writer.log.size);
    ctq_buffer_free(&writer.log);
    return written;
}

bool vgm_write(const ctq_file *file, const ctq_save_options *options, ctq_buffer *out,
               ctq_report *report) {
    return write_log(file, options, false, out, report);
}

bool vgm_write_gzipped(const ctq_file *file, const ctq_save_options *options, ctq_buffer *out,
                       ctq_report *report) {
    return write_log(file, options, true, out, report);
}
