// What each 6502 instruction does, by its data sheet name. For cpu.c alone.
//
// All of it is inlined into one loop, over a copy of the registers that never leaves that loop,
// so that the compiler keeps them in the registers of the real processor.

#ifndef FORMATS_MACHINES_OPERATIONS_H
#define FORMATS_MACHINES_OPERATIONS_H

#include "formats/machines/cpu.h"
#include "lib/base/inline.h"

typedef struct {
    cpu *owner;
    int64_t ahead; // cycles left until the deadline
    uint16_t pc;
    uint8_t a, x, y, s;
    uint8_t modes; // the flags that seldom change: overflow, decimal and interrupt
    uint8_t carry;
    uint16_t result; // Z if its low byte is 0; N if bit 7 or 8 is set
    cpu_stop stop;
} registers;

// Memory.

enum { FIRST_TRAPPED = 0x200 };

INLINE uint8_t load(registers *r, uint16_t address) {
    cpu *owner = r->owner;
    if (__builtin_expect(address < FIRST_TRAPPED || !(owner->traps[address >> 8] & CPU_TRAP_READ),
                         1))
        return owner->memory[address];
    owner->cycle = owner->deadline - (uint64_t)r->ahead;
    uint8_t value = owner->read(owner, address);
    r->ahead = (int64_t)(owner->deadline - owner->cycle);
    return value;
}

INLINE bool write_is_trapped(const registers *r, uint16_t address) {
    return __builtin_expect(
        address >= FIRST_TRAPPED && r->owner->traps[address >> 8] & CPU_TRAP_WRITE, 0);
}

INLINE void store(registers *r, uint16_t address, uint8_t value) {
    cpu *owner = r->owner;
    if (!write_is_trapped(r, address)) {
        owner->memory[address] = value;
        return;
    }
    owner->cycle = owner->deadline - (uint64_t)r->ahead;
    owner->write(owner, address, value);
    r->ahead = (int64_t)(owner->deadline - owner->cycle);
}

// The double write: an instruction that changes memory first writes the old value back.
// `inc $d019` acknowledges a raster interrupt that way.
INLINE uint8_t load_to_change(registers *r, uint16_t address) {
    uint8_t value = load(r, address);
    if (write_is_trapped(r, address))
        store(r, address, value);
    return value;
}

INLINE uint8_t fetch(registers *r) {
    return r->owner->memory[r->pc++];
}

INLINE void push(registers *r, uint8_t value) {
    r->owner->memory[CPU_STACK + r->s--] = value;
}

INLINE uint8_t pull(registers *r) {
    return r->owner->memory[CPU_STACK + ++r->s];
}

// The page wrap: a pointer's high byte comes from the same page as its low byte.
INLINE uint16_t pointer_at(const registers *r, uint16_t address) {
    const uint8_t *memory = r->owner->memory;
    return (uint16_t)(memory[address] | memory[(address & 0xff00) | (uint8_t)(address + 1)] << 8);
}

// Addressing modes. `toll` is the cycles that crossing a page costs.

INLINE uint16_t indexed(registers *r, uint16_t base, uint8_t index, int toll) {
    r->ahead -= (((base & 0xff) + index) >> 8) * toll;
    return (uint16_t)(base + index);
}

INLINE uint16_t fetch_word(registers *r) {
    const uint8_t *at = r->owner->memory + r->pc;
    uint16_t word =
        (uint16_t)(__builtin_expect(r->pc == UINT16_MAX, 0) ? at[0] | r->owner->memory[0] << 8
                                                            : at[0] | at[1] << 8);
    r->pc += 2;
    return word;
}

#define ADDRESS_imm(r, toll) ((r)->pc++)
#define ADDRESS_zp(r, toll) fetch(r)
#define ADDRESS_zpx(r, toll) (uint8_t)(fetch(r) + (r)->x)
#define ADDRESS_zpy(r, toll) (uint8_t)(fetch(r) + (r)->y)
#define ADDRESS_abs(r, toll) fetch_word(r)
#define ADDRESS_abx(r, toll) indexed(r, fetch_word(r), (r)->x, toll)
#define ADDRESS_aby(r, toll) indexed(r, fetch_word(r), (r)->y, toll)
#define ADDRESS_izx(r, toll) pointer_at(r, ADDRESS_zpx(r, toll))
#define ADDRESS_izy(r, toll) indexed(r, pointer_at(r, fetch(r)), (r)->y, toll)

// Flags.

INLINE uint8_t tested(registers *r, int value) {
    r->result = (uint8_t)value;
    return (uint8_t)value;
}

INLINE bool is_zero(const registers *r) {
    return (uint8_t)r->result == 0;
}

INLINE bool is_negative(const registers *r) {
    return r->result & 0x180;
}

INLINE void set_zero_and_negative(registers *r, bool zero, bool negative) {
    r->result = (uint16_t)(negative << 8 | !zero);
}

INLINE void set_mode(registers *r, uint8_t flag, bool on) {
    r->modes = (uint8_t)(on ? r->modes | flag : r->modes & ~flag);
}

INLINE uint8_t status(const registers *r) {
    return (uint8_t)(r->modes | r->carry | CPU_ALWAYS | (is_zero(r) ? CPU_ZERO : 0) |
                     (is_negative(r) ? CPU_NEGATIVE : 0));
}

INLINE void set_status(registers *r, uint8_t value) {
    r->modes = value & (CPU_OVERFLOW | CPU_DECIMAL | CPU_NO_IRQ);
    r->carry = value & CPU_CARRY;
    set_zero_and_negative(r, value & CPU_ZERO, value & CPU_NEGATIVE);
}

// Arithmetic.

INLINE bool in_decimal(const registers *r) {
    return __builtin_expect(r->modes & CPU_DECIMAL && r->owner->has_decimal, 0);
}

INLINE void add_binary(registers *r, uint8_t value) {
    int sum = r->a + value + r->carry;
    set_mode(r, CPU_OVERFLOW, (r->a ^ sum) & (value ^ sum) & 0x80);
    r->carry = (uint8_t)(sum >> 8);
    r->a = tested(r, sum);
}

// Z comes from the binary sum; N and V from the sum before its high digit is corrected.
INLINE void add_decimal(registers *r, uint8_t value) {
    int low = (r->a & 15) + (value & 15) + r->carry;
    int sum = (r->a & 0xf0) + (value & 0xf0) + (low > 9 ? ((low + 6) & 15) + 0x10 : low);
    set_zero_and_negative(r, (uint8_t)(r->a + value + r->carry) == 0, sum & 0x80);
    set_mode(r, CPU_OVERFLOW, (r->a ^ sum) & (value ^ sum) & 0x80);
    r->carry = sum >= 0xa0;
    r->a = (uint8_t)(r->carry ? sum + 0x60 : sum);
}

INLINE void add(registers *r, uint8_t value) {
    if (in_decimal(r))
        add_decimal(r, value);
    else
        add_binary(r, value);
}

// The flags are the binary ones in either mode.
INLINE void subtract(registers *r, uint8_t value) {
    int low = (r->a & 15) - (value & 15) - !r->carry;
    int high = (r->a & 0xf0) - (value & 0xf0);
    add_binary(r, (uint8_t)~value);
    if (in_decimal(r)) {
        int rest = high + (low < 0 ? ((low - 6) & 15) - 0x10 : low);
        r->a = (uint8_t)(rest < 0 ? rest - 0x60 : rest);
    }
}

INLINE uint8_t compare(registers *r, uint8_t left, uint8_t right) {
    r->carry = left >= right;
    return tested(r, left - right);
}

INLINE uint8_t shift_left(registers *r, uint8_t value, uint8_t in) {
    r->carry = value >> 7;
    return tested(r, value << 1 | in);
}

INLINE uint8_t shift_right(registers *r, uint8_t value, uint8_t in) {
    r->carry = value & 1;
    return tested(r, value >> 1 | in << 7);
}

INLINE void test_bits(registers *r, uint8_t value) {
    set_zero_and_negative(r, !(r->a & value), value & CPU_NEGATIVE);
    set_mode(r, CPU_OVERFLOW, value & CPU_OVERFLOW);
}

// ARR: an AND and a ROR that pass through the adder, and take its flags and decimal correction.
INLINE void and_rotate(registers *r, uint8_t value) {
    uint8_t both = r->a & value;
    r->a = shift_right(r, both, r->carry);
    r->carry = both >> 7;
    set_mode(r, CPU_OVERFLOW, (both ^ r->a) & 0x40);
    if (!in_decimal(r))
        return;
    if ((both & 15) + (both & 1) > 5)
        r->a = (uint8_t)((r->a & 0xf0) | ((r->a + 6) & 15));
    r->carry = (both & 0xf0) + (both & 0x10) > 0x50;
    r->a = (uint8_t)(r->a + r->carry * 0x60);
}

// Control.

// Ends the run by bringing the deadline here, so that the loop has only one thing to test.
INLINE void halt(registers *r, cpu_stop stop) {
    r->owner->deadline -= (uint64_t)r->ahead;
    r->ahead = 0;
    r->stop = stop;
}

INLINE void halt_at_opcode(registers *r, cpu_stop stop) {
    r->pc--;
    halt(r, stop);
}

INLINE void branch(registers *r, bool taken) {
    int8_t offset = (int8_t)fetch(r);
    if (taken) {
        uint16_t target = (uint16_t)(r->pc + offset);
        r->ahead -= (target ^ r->pc) >> 8 ? 2 : 1;
        r->pc = target;
    }
}

INLINE void go_to(registers *r, uint16_t address) {
    r->pc = address;
    if (address == CPU_HOME)
        halt(r, CPU_RETURNED);
    else if (r->owner->traps[address >> 8] & CPU_TRAP_JUMP)
        halt(r, CPU_JUMPED);
}

INLINE void jump(registers *r) {
    uint16_t here = (uint16_t)(r->pc - 1);
    go_to(r, fetch_word(r));
    if (r->pc == here)
        halt(r, CPU_SPINNING);
}

INLINE void call(registers *r) {
    uint8_t low = fetch(r);
    push(r, (uint8_t)(r->pc >> 8));
    push(r, (uint8_t)r->pc);
    go_to(r, (uint16_t)(low | fetch(r) << 8));
}

INLINE uint16_t pull_word(registers *r) {
    uint8_t low = pull(r);
    return (uint16_t)(low | pull(r) << 8);
}

INLINE void restore_status(registers *r, uint8_t value) {
    if (r->modes & ~value & CPU_NO_IRQ)
        halt(r, CPU_UNMASKED);
    set_status(r, value);
}

// clang-format off
INLINE void op_lda(registers *r, uint8_t m) { r->a = tested(r, m); }
INLINE void op_ldx(registers *r, uint8_t m) { r->x = tested(r, m); }
INLINE void op_ldy(registers *r, uint8_t m) { r->y = tested(r, m); }
INLINE void op_ora(registers *r, uint8_t m) { r->a = tested(r, r->a | m); }
INLINE void op_and(registers *r, uint8_t m) { r->a = tested(r, r->a & m); }
INLINE void op_eor(registers *r, uint8_t m) { r->a = tested(r, r->a ^ m); }
INLINE void op_adc(registers *r, uint8_t m) { add(r, m); }
INLINE void op_sbc(registers *r, uint8_t m) { subtract(r, m); }
INLINE void op_cmp(registers *r, uint8_t m) { compare(r, r->a, m); }
INLINE void op_cpx(registers *r, uint8_t m) { compare(r, r->x, m); }
INLINE void op_cpy(registers *r, uint8_t m) { compare(r, r->y, m); }
INLINE void op_bit(registers *r, uint8_t m) { test_bits(r, m); }
INLINE void op_lax(registers *r, uint8_t m) { r->a = r->x = tested(r, m); }
INLINE void op_las(registers *r, uint8_t m) { r->a = r->x = r->s = tested(r, m & r->s); }
INLINE void op_lxa(registers *r, uint8_t m) { op_lax(r, m & (r->a | 0xee)); } // stable for m = 0
INLINE void op_anc(registers *r, uint8_t m) { op_and(r, m); r->carry = r->a >> 7; }
INLINE void op_alr(registers *r, uint8_t m) { r->a = shift_right(r, r->a & m, 0); }
INLINE void op_arr(registers *r, uint8_t m) { and_rotate(r, m); }
INLINE void op_sbx(registers *r, uint8_t m) { r->x = compare(r, r->a & r->x, m); }
INLINE void op_ign(registers *r, uint8_t m) { (void)r; (void)m; }

INLINE uint8_t op_sta(const registers *r) { return r->a; }
INLINE uint8_t op_stx(const registers *r) { return r->x; }
INLINE uint8_t op_sty(const registers *r) { return r->y; }
INLINE uint8_t op_sax(const registers *r) { return r->a & r->x; }

INLINE uint8_t op_asl(registers *r, uint8_t m) { return shift_left(r, m, 0); }
INLINE uint8_t op_rol(registers *r, uint8_t m) { return shift_left(r, m, r->carry); }
INLINE uint8_t op_lsr(registers *r, uint8_t m) { return shift_right(r, m, 0); }
INLINE uint8_t op_ror(registers *r, uint8_t m) { return shift_right(r, m, r->carry); }
INLINE uint8_t op_inc(registers *r, uint8_t m) { return tested(r, m + 1); }
INLINE uint8_t op_dec(registers *r, uint8_t m) { return tested(r, m - 1); }
INLINE uint8_t op_slo(registers *r, uint8_t m) { m = op_asl(r, m); op_ora(r, m); return m; }
INLINE uint8_t op_rla(registers *r, uint8_t m) { m = op_rol(r, m); op_and(r, m); return m; }
INLINE uint8_t op_sre(registers *r, uint8_t m) { m = op_lsr(r, m); op_eor(r, m); return m; }
INLINE uint8_t op_rra(registers *r, uint8_t m) { m = op_ror(r, m); op_adc(r, m); return m; }
INLINE uint8_t op_dcp(registers *r, uint8_t m) { m = op_dec(r, m); op_cmp(r, m); return m; }
INLINE uint8_t op_isc(registers *r, uint8_t m) { m = op_inc(r, m); op_sbc(r, m); return m; }

INLINE bool op_bpl(const registers *r) { return !is_negative(r); }
INLINE bool op_bmi(const registers *r) { return is_negative(r); }
INLINE bool op_bvc(const registers *r) { return !(r->modes & CPU_OVERFLOW); }
INLINE bool op_bvs(const registers *r) { return r->modes & CPU_OVERFLOW; }
INLINE bool op_bcc(const registers *r) { return !r->carry; }
INLINE bool op_bcs(const registers *r) { return r->carry; }
INLINE bool op_bne(const registers *r) { return !is_zero(r); }
INLINE bool op_beq(const registers *r) { return is_zero(r); }

INLINE void op_tax(registers *r) { r->x = tested(r, r->a); }
INLINE void op_tay(registers *r) { r->y = tested(r, r->a); }
INLINE void op_txa(registers *r) { r->a = tested(r, r->x); }
INLINE void op_tya(registers *r) { r->a = tested(r, r->y); }
INLINE void op_tsx(registers *r) { r->x = tested(r, r->s); }
INLINE void op_txs(registers *r) { r->s = r->x; }
INLINE void op_inx(registers *r) { r->x = tested(r, r->x + 1); }
INLINE void op_iny(registers *r) { r->y = tested(r, r->y + 1); }
INLINE void op_dex(registers *r) { r->x = tested(r, r->x - 1); }
INLINE void op_dey(registers *r) { r->y = tested(r, r->y - 1); }
INLINE void op_clc(registers *r) { r->carry = 0; }
INLINE void op_sec(registers *r) { r->carry = 1; }
INLINE void op_cli(registers *r) { restore_status(r, status(r) & (uint8_t)~CPU_NO_IRQ); }
INLINE void op_sei(registers *r) { set_mode(r, CPU_NO_IRQ, true); }
INLINE void op_cld(registers *r) { set_mode(r, CPU_DECIMAL, false); }
INLINE void op_sed(registers *r) { set_mode(r, CPU_DECIMAL, true); }
INLINE void op_clv(registers *r) { set_mode(r, CPU_OVERFLOW, false); }
INLINE void op_pha(registers *r) { push(r, r->a); }
INLINE void op_php(registers *r) { push(r, status(r) | CPU_BREAK); }
INLINE void op_pla(registers *r) { r->a = tested(r, pull(r)); }
INLINE void op_plp(registers *r) { restore_status(r, pull(r)); }
INLINE void op_jmp(registers *r) { jump(r); }
INLINE void op_jmi(registers *r) { go_to(r, pointer_at(r, fetch_word(r))); }
INLINE void op_jsr(registers *r) { call(r); }
INLINE void op_rts(registers *r) { go_to(r, (uint16_t)(pull_word(r) + 1)); }
INLINE void op_rti(registers *r) { op_plp(r); go_to(r, pull_word(r)); }
INLINE void op_nop(registers *r) { (void)r; }
INLINE void op_brk(registers *r) { halt_at_opcode(r, CPU_AT_BRK); }
INLINE void op_jam(registers *r) { halt_at_opcode(r, CPU_JAMMED); }
INLINE void op_odd(registers *r) { halt_at_opcode(r, CPU_UNSTABLE); }
// clang-format on

#endif
