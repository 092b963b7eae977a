#include "tests/harness/specimens.h"

#include "formats/archive.h"
#include "formats/format.h"

#include <glob.h>
#include <stdio.h>

typedef uint64_t format_set; // bit i stands for format_at(i)

static format_set format_of(byte_view bytes) {
    for (uint32_t i = 0; format_at(i); i++)
        if (format_at(i)->test && format_at(i)->test(bytes))
            return (format_set)1 << i;
    return 0;
}

static format_set visit_seed_files(const char *extension, specimen_visitor *visit) {
    format_set visited = 0;
    char pattern[CTQ_NAME_SIZE];
    snprintf(pattern, sizeof pattern, "tests/fuzz/seeds/*.%s*", extension);
    glob_t found;
    CHECK_THAT(glob(pattern, 0, NULL, &found) == 0, "no file matches %s", pattern);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        char *path = found.gl_pathv[i];
        char inner[CTQ_NAME_SIZE];
        ctq_buffer bytes = test_read(path);
        ctq_buffer plain = {0};
        if (archive_test(buffer_view(&bytes))) {
            CHECK(archive_open(buffer_view(&bytes), &plain, inner, NULL));
            *strrchr(path, '.') = 0;
        }
        byte_view seed = buffer_view(plain.size ? &plain : &bytes);
        visit(strrchr(path, '/') + 1, seed);
        visited |= format_of(seed);
        ctq_buffer_free(&plain);
        ctq_buffer_free(&bytes);
    }
    globfree(&found);
    return visited;
}

void visit_seeds(const char *extension, specimen_visitor *visit) {
    visit_seed_files(extension, visit);
}

// Visits a short song in each of the formats that can hold it, and returns those formats.
static format_set visit_written(const ctq_chip_kind *chip, bool two_chips, format_set wanted,
                                specimen_visitor *visit) {
    ctq_file file =
        test_song("title \"" SPECIMEN_TITLE "\"\nrows 4\nchip %s\npattern %s 00\n00 C-4 01\n02 E-4",
                  chip->name, chip->voices[0].label);
    CHECK(!two_chips || ctq_module_add_chip(file.module, chip, NULL));
    format_set visited = 0;
    for (uint32_t i = 0; format_at(i); i++) {
        const file_format *format = format_at(i);
        if (!(wanted >> i & 1) || !format->save || strcmp(format->extension, "mid") == 0 ||
            (format->declines && format->declines(&file, &(ctq_save_options){0})))
            continue;
        char name[CTQ_NAME_SIZE];
        snprintf(name, sizeof name, "%s.%s", chip->name, format->extension);
        ctq_buffer bytes = {0};
        if (ctq_file_save(&file, format->extension, NULL, &bytes, NULL)) {
            visit(name, buffer_view(&bytes));
            visited |= (format_set)1 << i;
        }
        ctq_buffer_free(&bytes);
    }
    ctq_file_free(&file);
    return visited;
}

static bool is_first_of_its_core(uint32_t kind) {
    for (uint32_t i = 0; i < kind; i++)
        if (ctq_chip_kind_at(i)->core == ctq_chip_kind_at(kind)->core)
            return false;
    return true;
}

void visit_specimens(specimen_visitor *visit) {
    static const char *const seeds[] = {"work", "d64", "dump", "mod", "sng",
                                        "ins",  "ftm", "fti",  "nsfe"};
    format_set visited = 0;
    for (size_t i = 0; i < sizeof seeds / sizeof seeds[0]; i++)
        visited |= visit_seed_files(seeds[i], visit);
    for (uint32_t i = 0; ctq_chip_kind_at(i); i++)
        if (is_first_of_its_core(i))
            visited |= visit_written(ctq_chip_kind_at(i), false, UINT64_MAX, visit);
    visited |= visit_written(ctq_chip_kind_find("sn76489"), true, ~visited, visit); // for .tr2
    for (uint32_t i = 0; format_at(i); i++)
        CHECK_THAT(!format_at(i)->test || visited >> i & 1,
                   "there is no specimen of a %s: its save failed, or it needs a seed",
                   format_at(i)->title);
}
