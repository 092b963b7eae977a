#include "formats/machines/cpu.h"

#include "formats/machines/opcodes.h"
#include "formats/machines/operations.h"

enum { INTERRUPT_CYCLES = 7 };

// Each opcode jumps to the next by itself, which the processor that we run on predicts better than
// one jump shared by all.
#define NEXT_OPCODE    \
    if (r->ahead <= 0) \
        goto stopped;  \
    goto *opcodes[fetch(r)];

#define OPCODE(code, cycles, action)  \
    at_##code : r->ahead -= (cycles); \
    action;                           \
    NEXT_OPCODE

#define LABEL(code, name, mode, cycles) [code] = &&at_##code,
#define READS(code, name, mode, cycles) \
    OPCODE(code, cycles, op_##name(r, load(r, ADDRESS_##mode(r, 1))))
#define WRITES(code, name, mode, cycles) \
    OPCODE(code, cycles, store(r, ADDRESS_##mode(r, 0), op_##name(r)))
#define MODIFIES(code, name, mode, cycles)               \
    OPCODE(code, cycles, address = ADDRESS_##mode(r, 0); \
           store(r, address, op_##name(r, load_to_change(r, address))))
#define ACCUMULATES(code, name, mode, cycles) OPCODE(code, cycles, r->a = op_##name(r, r->a))
#define BRANCHES(code, name, mode, cycles) OPCODE(code, cycles, branch(r, op_##name(r)))
#define IMPLIES(code, name, mode, cycles) OPCODE(code, cycles, op_##name(r))

// NOLINTNEXTLINE(readability-function-size): it is the table of opcodes
cpu_stop cpu_run(cpu *processor) {
    static const void *const opcodes[] = {OPCODES(LABEL, LABEL, LABEL, LABEL, LABEL, LABEL)};
    registers copy = {
        .owner = processor,
        .ahead = (int64_t)(processor->deadline - processor->cycle),
        .pc = processor->pc,
        .a = processor->a,
        .x = processor->x,
        .y = processor->y,
        .s = processor->s,
        .stop = CPU_AT_DEADLINE,
    };
    registers *const r = &copy;
    uint16_t address;
    set_status(r, processor->p);
    NEXT_OPCODE
    OPCODES(READS, WRITES, MODIFIES, ACCUMULATES, BRANCHES, IMPLIES)
stopped:
    processor->cycle = processor->deadline - (uint64_t)r->ahead;
    processor->pc = r->pc;
    processor->a = r->a;
    processor->x = r->x;
    processor->y = r->y;
    processor->s = r->s;
    processor->p = status(r);
    return r->stop;
}

static void push_byte(cpu *processor, uint8_t value) {
    processor->memory[CPU_STACK + processor->s--] = value;
}

uint16_t cpu_word(const cpu *processor, uint16_t address) {
    return (uint16_t)(processor->memory[address] | processor->memory[(uint16_t)(address + 1)] << 8);
}

static void enter(cpu *processor, uint16_t address, uint16_t way_back) {
    push_byte(processor, (uint8_t)(way_back >> 8));
    push_byte(processor, (uint8_t)way_back);
    processor->pc = address;
}

void cpu_call(cpu *processor, uint16_t address) {
    processor->s = 0xff;
    cpu_call_nested(processor, address);
}

void cpu_call_nested(cpu *processor, uint16_t address) {
    enter(processor, address, (uint16_t)(CPU_HOME - 1));
}

void cpu_interrupt(cpu *processor, uint16_t handler, uint8_t flags) {
    enter(processor, handler, processor->pc);
    push_byte(processor, processor->p | CPU_ALWAYS | flags);
    processor->p |= CPU_NO_IRQ;
    processor->cycle += INTERRUPT_CYCLES;
}
