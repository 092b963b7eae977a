// UTF-8 and PETSCII, one character at a time.

#ifndef BASE_TEXT_H
#define BASE_TEXT_H

#include <stddef.h>
#include <stdint.h>

enum { TEXT_MAX_BYTES = 4 };

// The character at `*at`, which is below `length` and is moved past it. A byte that starts no
// valid sequence is read as Latin-1.
uint32_t text_decode(const uint8_t *text, size_t length, size_t *at);
// Returns how many bytes it took.
size_t text_encode(uint32_t character, uint8_t out[TEXT_MAX_BYTES]);

// PETSCII has ASCII's digits, signs and capitals. This turns its shifted letters into small ones
// and its shifted space into a plain one, and leaves any other byte as it is.
uint8_t text_from_petscii(uint8_t byte);

#endif
