// NTRQ's values in words, for the hint line. See ctq_table_kind, ctq_command and ctq_voice.

#ifndef DRIVERS_NTRQ_HINTS_H
#define DRIVERS_NTRQ_HINTS_H

#include "chiptrq/chip.h"

void ntrq_explain_instrument(const ctq_row *row, uint32_t field, char *out, size_t size);
void ntrq_explain_pitch(const ctq_row *row, uint32_t field, char *out, size_t size);
void ntrq_explain_effect(const ctq_row *row, uint32_t field, char *out, size_t size);
void ntrq_explain_duty(const ctq_row *row, uint32_t field, char *out, size_t size);
void ntrq_explain_rate(const ctq_row *row, uint32_t field, char *out, size_t size);
void ntrq_explain_slot(const ctq_row *row, uint32_t field, char *out, size_t size);

void ntrq_explain_slide(uint8_t argument, uint32_t voice, char *out, size_t size);
void ntrq_explain_effect_command(uint8_t argument, uint32_t voice, char *out, size_t size);
void ntrq_explain_pitch_command(uint8_t argument, uint32_t voice, char *out, size_t size);
void ntrq_explain_volume(uint8_t argument, uint32_t voice, char *out, size_t size);
void ntrq_explain_note_volume(uint8_t argument, uint32_t voice, char *out, size_t size);
void ntrq_explain_duty_command(uint8_t argument, uint32_t voice, char *out, size_t size);
void ntrq_explain_speed(uint8_t argument, uint32_t voice, char *out, size_t size);
void ntrq_explain_delay(uint8_t argument, uint32_t voice, char *out, size_t size);

void ntrq_explain_noise_note(uint8_t note, char *out, size_t size);
void ntrq_explain_dpcm_note(uint8_t note, char *out, size_t size);
void ntrq_explain_dpcm_bank(uint8_t instrument, char *out, size_t size);

ctq_gist ntrq_gist(char command, ctq_row *const *tables, uint8_t argument, int32_t pitch);

#endif
