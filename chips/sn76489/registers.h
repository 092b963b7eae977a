// The SN76489's registers, as the write stream numbers them, and its two models.
//
//     register  0 2 4    tone period, 10 bits: the pitch is clock / (32 * period)
//               1 3 5 7  attenuation in steps of 2 dB; 15 is off
//               6        noise: bit 2 white, bits 0-1 rate; a write restarts the shift register
//               8        Game Gear stereo: voices on the left in bits 4-7, on the right in 0-3

#ifndef CHIPS_SN76489_REGISTERS_H
#define CHIPS_SN76489_REGISTERS_H

enum { PSG_TONE_3 = 4, PSG_NOISE = 6, PSG_STEREO = 8, PSG_REGISTERS };
enum { PSG_OFF = 15 }; // an attenuation
enum { PSG_TI, PSG_SEGA };

#endif
