// The NMOS 6502, and the 2A03's copy of it: every documented opcode and the stable undocumented
// ones, with their cycle counts.
//
// Memory is one flat 64 KiB. The machine around the processor marks the pages that are more than
// RAM, and only those cost a call. Pages 0 and 1 are always RAM.

#ifndef FORMATS_MACHINES_CPU_H
#define FORMATS_MACHINES_CPU_H

#include <stdbool.h>
#include <stdint.h>

enum { CPU_MEMORY_SIZE = 0x10000, CPU_PAGES = 0x100, CPU_STACK = 0x100 };

enum { CPU_TRAP_READ = 1, CPU_TRAP_WRITE = 2, CPU_TRAP_JUMP = 4 };

enum {
    CPU_CARRY = 0x01,
    CPU_ZERO = 0x02,
    CPU_NO_IRQ = 0x04,
    CPU_DECIMAL = 0x08,
    CPU_BREAK = 0x10,
    CPU_ALWAYS = 0x20,
    CPU_OVERFLOW = 0x40,
    CPU_NEGATIVE = 0x80,
};

typedef enum {
    CPU_AT_DEADLINE,
    CPU_RETURNED, // from cpu_call
    CPU_JUMPED,   // into a page with CPU_TRAP_JUMP
    CPU_UNMASKED, // it may have let in an IRQ that was waiting
    CPU_SPINNING, // on a JMP to itself
    // After these three, `pc` is at the opcode.
    CPU_AT_BRK,
    CPU_JAMMED,
    CPU_UNSTABLE, // an opcode whose result differs from one chip to the next
} cpu_stop;

// A machine puts this first in a struct of its own.
typedef struct cpu cpu;
struct cpu {
    uint16_t pc;
    uint8_t a, x, y, s, p;
    bool has_decimal;  // the 2A03 has the flag, but not the arithmetic
    uint64_t cycle;    // during a trap, that of the instruction's end
    uint64_t deadline; // a trap may bring it forward
    uint8_t (*read)(cpu *processor, uint16_t address);
    void (*write)(cpu *processor, uint16_t address, uint8_t value);
    uint8_t traps[CPU_PAGES];
    uint8_t memory[CPU_MEMORY_SIZE];
};

// Runs whole instructions until the deadline is reached, or something else stops it.
cpu_stop cpu_run(cpu *processor);

// Enters a subroutine on an empty stack, or on the stack as it is.
void cpu_call(cpu *processor, uint16_t address);
void cpu_call_nested(cpu *processor, uint16_t address);
// Enters a handler as an IRQ or NMI does; with CPU_BREAK for `flags`, as a BRK does.
void cpu_interrupt(cpu *processor, uint16_t handler, uint8_t flags);

uint16_t cpu_word(const cpu *processor, uint16_t address);

// Where cpu_call's routine returns to. No program runs here: on a C64 it is the processor's port.
enum { CPU_HOME = 0x0000 };

#endif
