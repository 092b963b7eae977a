#include "tests/harness/exercise.h"

#include "chiptrq/edit.h"
#include "chiptrq/mixer.h"
#include "formats/format.h"

#include <math.h>
#include <string.h>
#include <zlib.h>

enum { RATE = 8000, BLOCK = 512, MAX_WRITES = 20000 };
enum { FRAMES = 48, MANY_FRAMES = 600, HEARD_FRAMES = 12 };

// Every input is loaded and sequenced. What is slower is done for one input in so many.
enum {
    UNPACK_ODDS = 4,
    HEAR_ODDS = 4,
    SAVE_ODDS = 8,
    TEXT_ODDS = 16,
    PLAY_ON_ODDS = 16,
    LENGTH_ODDS = 128,
    EXPORT_ODDS = 512,
};

// The dice are seeded from the input, so the same input always takes the same path.
static bool one_in(uint64_t *dice, uint32_t odds) {
    *dice = *dice * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (*dice >> 33) % odds == 0;
}

static bool sounds_sane(ctq_mixer *mixer, const ctq_frame *frame) {
    float block[2 * BLOCK];
    bool sane = true;
    ctq_mixer_feed(mixer, frame);
    for (size_t count = BLOCK; count == BLOCK;) {
        count = ctq_mixer_read(mixer, block, BLOCK);
        for (size_t i = 0; i < 2 * count; i++)
            sane &= fabsf(block[i]) < 100;
    }
    return sane;
}

static const char *play(const ctq_file *file, uint32_t song, uint64_t *dice) {
    uint32_t frames = one_in(dice, PLAY_ON_ODDS) ? MANY_FRAMES : FRAMES;
    ctq_source *source = ctq_file_open(file, song, NULL);
    bool heard = source && one_in(dice, HEAR_ODDS);
    ctq_mixer *mixer = heard ? ctq_mixer_new(&source->rig, RATE, NULL) : NULL;
    const char *fault = heard && !mixer ? "a song that loads has chips that cannot be mixed" : NULL;
    ctq_frame frame;
    for (uint32_t at = 0, writes = 0; source && !fault && at < frames && writes < MAX_WRITES;
         at++) {
        if (source->next(source, &frame, NULL) == CTQ_FAILED)
            break;
        writes += frame.write_count;
        if (frame.duration > CTQ_SECOND)
            fault = "a frame lasts over a second";
        else if (mixer && at < HEARD_FRAMES && !sounds_sane(mixer, &frame))
            fault = "a sample is out of all range";
    }
    ctq_mixer_free(mixer);
    ctq_source_free(source);
    return fault;
}

static const char *save(const ctq_file *file, const char *extension) {
    bool is_text = strcmp(extension, "ctq") == 0;
    ctq_buffer bytes = {0};
    ctq_file back = {0};
    const char *fault = NULL;
    if (!ctq_file_save(file, extension, NULL, &bytes, NULL))
        fault = is_text ? "a song cannot be saved as .ctq" : NULL;
    else if (strcmp(extension, "mid") != 0 &&
             !ctq_file_load(&back, bytes.bytes, bytes.size, NULL, NULL))
        fault = "what was saved does not load";
    else if (is_text && !file->module->attachment_count &&
             !ctq_module_equal(file->module, back.module))
        fault = "a song changes on its way through .ctq";
    ctq_file_free(&back);
    ctq_buffer_free(&bytes);
    return fault;
}

static bool is_clean(const char *text) {
    char clean[CTQ_LINE_SIZE];
    ctq_clean_text(clean, sizeof clean, text, strlen(text));
    return strcmp(clean, text) == 0;
}

static const char *use(const ctq_file *file, uint64_t *dice) {
    uint32_t song = (uint32_t)(*dice >> 40) % ctq_file_song_count(file);
    if (!is_clean(ctq_file_title(file)) || !is_clean(ctq_file_author(file)) ||
        !is_clean(ctq_file_song_name(file, song)))
        return "a name is not clean text";
    const char *fault = play(file, song, dice);
    if (!file->module)
        return fault;
    const char *own = ctq_file_extension(file);
    if (!fault && own && one_in(dice, SAVE_ODDS))
        fault = save(file, own);
    if (!fault && one_in(dice, TEXT_ODDS))
        fault = save(file, "ctq");
    ctq_length length;
    if (!fault && one_in(dice, LENGTH_ODDS) && !ctq_file_length(file, song, &length, NULL))
        fault = "a song cannot be measured";
    for (uint32_t i = 0; !fault && format_at(i); i++)
        if (format_at(i)->save && one_in(dice, EXPORT_ODDS))
            fault = save(file, format_at(i)->extension);
    return fault;
}

const char *exercise_file(byte_view bytes, bool *loaded) {
    uint64_t dice = crc32(0, bytes.bytes, (uInt)bytes.size);
    ctq_load_options options = {.want_module = one_in(&dice, UNPACK_ODDS)};
    ctq_report report = {0};
    ctq_file file;
    *loaded = ctq_file_load(&file, bytes.bytes, bytes.size, &options, &report);
    if (!*loaded)
        return report.error[0] && is_clean(report.error) ? NULL : "a refusal gives no clear cause";
    const char *fault =
        ctq_file_song_count(&file) ? use(&file, &dice) : "a file loads with no song";
    ctq_file_free(&file);
    return fault;
}
