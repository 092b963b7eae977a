// Songs for tests: typed as .ctq text, saved, traced and rendered. Each fails the test on error.

#ifndef TESTS_HARNESS_SONGS_H
#define TESTS_HARNESS_SONGS_H

#include "chiptrq/file.h"
#include "tests/harness/test.h"

// The text goes between a .ctq's first and last lines. Free the result with ctq_file_free.
CTQ_PRINTF(1) ctq_file test_song(const char *format, ...);
ctq_file test_load(byte_view bytes);
ctq_file test_load_path(const char *path);
ctq_buffer test_save(const ctq_file *file, const char *extension);
ctq_length test_length(const ctq_file *file, uint32_t song);

// Undo, ctq_module_copy and ctq_module_equal share their code, so none can judge another: a field
// that one forgets, all forget. These two also go by the modules' .ctq text.
bool test_same_module(const ctq_module *a, const ctq_module *b); // fails if the two judges differ
ctq_module *test_copy(const ctq_module *module); // fails if the copy is not the same

// A chip's registers as each frame leaves them, and which were written in it.
typedef struct {
    uint16_t value[256];
    bool written[256];
} test_registers;

// One for each frame after the set-up frame. Free it.
test_registers *test_trace(const ctq_file *file, uint32_t song, uint32_t chip, uint32_t frames);
// Left and right pairs at 44,100 Hz. Free it.
float *test_render(const ctq_file *file, uint32_t song, size_t samples);

#endif
