#include "formats/machines/kernal.h"

#include <string.h>

enum { TIME = 0xa0 }; // in IRQs, high byte first
enum { IS_PAL = 0x02a6, USER_IRQ = 0x0314, USER_NMI = 0x0318, DEFAULT_VECTORS = 0xfd30 };

// The addresses are the real ROM's, since tunes jump to them.
enum {
    IRQ_SERVICE = 0xea31, // the clock, and then on to the next
    IRQ_KEYBOARD = 0xea7b,
    IRQ_ACKNOWLEDGE = 0xea7e,
    IRQ_EXIT = 0xea81,
    NMI_ENTRY = 0xfe43,
    NMI_SERVICE = 0xfe47,
    BRK_SERVICE = 0xfe66, // is missing
    NMI_EXIT = 0xfebc,
    IRQ_ENTRY = 0xff48,
    READ_KEY = 0xffe4,
    COUNT_TIME = 0xffea,
    TIME_COUNTER = 0xf69b,
};

#define WORD(address) ((address)&0xff), ((address) >> 8)
#define SAVE_REGISTERS 0x48, 0x8a, 0x48, 0x98, 0x48    // pha, txa, pha, tya, pha
#define RESTORE_REGISTERS 0x68, 0xa8, 0x68, 0xaa, 0x68 // pla, tay, pla, tax, pla
#define PIECE(address, ...)                          \
    {                                                \
        address, sizeof((uint8_t[]){__VA_ARGS__}), { \
            __VA_ARGS__                              \
        }                                            \
    }

enum { AND = 0x29, BEQ = 0xf0, BIT = 0x2c, JMP = 0x4c, JMP_THROUGH = 0x6c, LDA = 0xa9 };
enum { BNE = 0xd0, INC = 0xe6, JSR = 0x20 };
enum { LDA_FROM = 0xad, LDA_X = 0xbd, RTI = 0x40, RTS = 0x60, SEI = 0x78, TSX = 0xba };

static const struct {
    uint16_t address;
    uint8_t size;
    uint8_t bytes[19];
} pieces[] = {
    PIECE(IRQ_ENTRY, SAVE_REGISTERS, TSX, LDA_X, WORD(CPU_STACK + 4), AND, CPU_BREAK, BEQ, 3,
          JMP_THROUGH, WORD(KERNAL_USER_BRK), JMP_THROUGH, WORD(USER_IRQ)),
    PIECE(COUNT_TIME, JMP, WORD(TIME_COUNTER)),
    PIECE(TIME_COUNTER, INC, TIME + 2, BNE, 6, INC, TIME + 1, BNE, 2, INC, TIME, RTS),
    PIECE(IRQ_SERVICE, JSR, WORD(TIME_COUNTER), JMP, WORD(IRQ_ACKNOWLEDGE)),
    PIECE(IRQ_KEYBOARD, JMP, WORD(IRQ_ACKNOWLEDGE), LDA_FROM, WORD(0xdc0d), RESTORE_REGISTERS, RTI),
    PIECE(NMI_ENTRY, SEI, JMP_THROUGH, WORD(USER_NMI), BIT, WORD(0xdd0d), RTI),
    PIECE(NMI_EXIT, RESTORE_REGISTERS, RTI),
    PIECE(READ_KEY, LDA, 0, RTS), // none was pressed
    PIECE(DEFAULT_VECTORS, WORD(IRQ_SERVICE), WORD(BRK_SERVICE), WORD(NMI_SERVICE)),
    PIECE(KERNAL_NMI_VECTOR, WORD(NMI_ENTRY), WORD(0xfce2), WORD(IRQ_ENTRY)),
};

// The screen, the keyboard, and resets of what a tune goes on to set for itself.
static const uint16_t skipped_routines[] = {
    0xe518, 0xe536, 0xe544, 0xe566, 0xe716, 0xea87, 0xfd15, 0xfda3,
    0xff5b, 0xff81, 0xff84, 0xff8a, 0xff9f, 0xffd2, 0xfff0,
};

void kernal_reset(uint8_t rom[KERNAL_SIZE], uint8_t *ram, bool is_pal) {
    memset(rom, KERNAL_MISSING, KERNAL_SIZE);
    for (size_t i = 0; i < sizeof pieces / sizeof *pieces; i++)
        memcpy(rom + pieces[i].address - KERNAL_START, pieces[i].bytes, pieces[i].size);
    for (size_t i = 0; i < sizeof skipped_routines / sizeof *skipped_routines; i++)
        rom[skipped_routines[i] - KERNAL_START] = RTS;
    memcpy(ram + USER_IRQ, rom + DEFAULT_VECTORS - KERNAL_START, USER_NMI + 2 - USER_IRQ);
    ram[IS_PAL] = is_pal;
}

bool kernal_ends_irq(uint16_t address) {
    return address == IRQ_SERVICE || address == IRQ_SERVICE + 3 || address == IRQ_KEYBOARD ||
           address == IRQ_ACKNOWLEDGE || address == IRQ_EXIT || address == NMI_EXIT;
}
