#include "z80/disassembler.hpp"

#include "z80/opcode.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace vz::z80 {
namespace {

using Names = std::array<const char*, 8>;

constexpr Names registers = {"B", "C", "D", "E", "H", "L", "(HL)", "A"};
constexpr Names conditions = {"NZ", "Z", "NC", "C", "PO", "PE", "P", "M"};
constexpr Names arithmetic = {"ADD A,", "ADC A,", "SUB ", "SBC A,", "AND ", "XOR ", "OR ", "CP "};
constexpr Names shifts = {"RLC", "RRC", "RL", "RR", "SLA", "SRA", "SLL", "SRL"};
constexpr Names accumulator_changes = {"RLCA", "RRCA", "RLA", "RRA", "DAA", "CPL", "SCF", "CCF"};
constexpr Names specials = {"LD I,A", "LD R,A", "LD A,I", "LD A,R", "RRD", "RLD", "", ""};
constexpr std::array blocks = {"LDI",  "CPI",  "INI",  "OUTI", "LDD",  "CPD",  "IND",  "OUTD",
                               "LDIR", "CPIR", "INIR", "OTIR", "LDDR", "CPDR", "INDR", "OTDR"};

std::string load(bool into_register, const std::string& name, const std::string& place) {
    return into_register ? fmt::format("LD {},({})", name, place) : fmt::format("LD ({}),{}", place, name);
}

/// Reads one instruction. An empty text means that the bytes taken so far are none.
class Decoder {
public:
    Decoder(std::span<const Byte> code, Word address) : code_(code), address_(address) {}

    std::size_t length() const { return length_; }

    std::string instruction() {
        const Byte opcode = next();
        if (opcode != ix_prefix && opcode != iy_prefix) {
            return plain(fields_of(opcode));
        }
        index_ = opcode == ix_prefix ? "IX" : "IY";
        const Byte second = next();
        std::string text = second == extended_prefix ? "" : plain(fields_of(second));
        if (!index_used_) {
            length_ = 1;
            return {};
        }
        return text;
    }

private:
    Byte next() {
        const std::size_t offset = length_++;
        return offset < code_.size() ? code_[offset] : 0;
    }

    std::string byte() { return fmt::format("${:02X}", next()); }

    std::string word() {
        const Byte first = next();
        return fmt::format("${:04X}", join(next(), first));
    }

    std::string relative_target() {
        const auto displacement = static_cast<std::int8_t>(next());
        return fmt::format("${:04X}", static_cast<Word>(address_ + length_ + displacement));
    }

    std::string pointer() {
        index_used_ = true;
        return index_.empty() ? "HL" : index_;
    }

    std::string pair(int p, const char* last = "SP") { return p == 2 ? pointer() : Names{"BC", "DE", "", last}[p]; }

    std::string operand(int r) {
        if (index_.empty() || r < 4 || r == 7) {
            return registers[r];
        }
        if (r != memory_operand) {
            return pointer() + registers[r];
        }
        const int displacement = static_cast<std::int8_t>(next()); // NOLINT(bugprone-signed-char-misuse)
        return fmt::format("({}{}${:02X})", pointer(), displacement < 0 ? '-' : '+', std::abs(displacement));
    }

    std::string plain(Fields op) {
        switch (op.x) {
        case 0:
            return first_quarter(op);
        case 1:
            return move(op.y, op.z);
        case 2:
            return arithmetic[op.y] + operand(op.z);
        default:
            return last_quarter(op);
        }
    }

    std::string first_quarter(Fields op) {
        switch (op.z) {
        case 0:
            if (op.y >= 4) {
                return fmt::format("JR {},{}", conditions[op.y - 4], relative_target());
            }
            return Names{"NOP", "EX AF,AF'", "DJNZ ", "JR "}[op.y] + (op.y >= 2 ? relative_target() : "");
        case 1:
            return op.q == 0 ? "LD " + pair(op.p) + "," + word() : "ADD " + pointer() + "," + pair(op.p);
        case 2:
            return load(op.q == 1, op.p == 2 ? pointer() : "A", op.p < 2 ? pair(op.p) : word());
        case 3:
            return (op.q == 0 ? "INC " : "DEC ") + pair(op.p);
        case 4:
        case 5:
            return (op.z == 4 ? "INC " : "DEC ") + operand(op.y);
        case 6: {
            const std::string target = operand(op.y);
            return "LD " + target + "," + byte();
        }
        default:
            return accumulator_changes[op.y];
        }
    }

    std::string move(int target, int source) {
        if (target == memory_operand && source == memory_operand) {
            return "HALT";
        }
        return fmt::format("LD {},{}", source == memory_operand ? registers[target] : operand(target),
                           target == memory_operand ? registers[source] : operand(source));
    }

    std::string last_quarter(Fields op) {
        switch (op.z) {
        case 0:
            return fmt::format("RET {}", conditions[op.y]);
        case 1:
            return op.q == 0 ? "POP " + pair(op.p, "AF") : return_group(op.p);
        case 2:
        case 4:
            return fmt::format("{} {},{}", op.z == 2 ? "JP" : "CALL", conditions[op.y], word());
        case 3:
            return mixed_group(op.y);
        case 5:
            if (op.q == 0) {
                return "PUSH " + pair(op.p, "AF");
            }
            return op.p == 0 ? "CALL " + word() : op.p == 2 ? extended(fields_of(next())) : "";
        case 6:
            return arithmetic[op.y] + byte();
        default:
            return fmt::format("RST ${:02X}", op.y * 8);
        }
    }

    std::string return_group(int p) {
        if (p < 2) {
            return p == 0 ? "RET" : "EXX";
        }
        return p == 2 ? "JP (" + pointer() + ")" : "LD SP," + pointer();
    }

    std::string mixed_group(int y) {
        switch (y) {
        case 0:
            return "JP " + word();
        case 1:
            return bits();
        case 2:
            return "OUT (" + byte() + "),A";
        case 3:
            return "IN A,(" + byte() + ")";
        case 4:
            return "EX (SP)," + pointer();
        default:
            return Names{"EX DE,HL", "DI", "EI"}[y - 5];
        }
    }

    std::string bits() {
        std::string target = index_.empty() ? "" : operand(memory_operand);
        const Fields op = fields_of(next());
        if (index_.empty()) {
            target = registers[op.z];
        } else if (op.z != memory_operand && op.x != 1) {
            target += fmt::format(",{}", registers[op.z]);
        }
        if (op.x == 0) {
            return fmt::format("{} {}", shifts[op.y], target);
        }
        return fmt::format("{} {},{}", Names{"", "BIT", "RES", "SET"}[op.x], op.y, target);
    }

    std::string extended(Fields op) {
        if (op.x != 1) {
            return op.x == 2 && op.y >= 4 && op.z < 4 ? blocks[(op.y - 4) * 4 + op.z] : "";
        }
        switch (op.z) {
        case 0:
            return fmt::format("IN {},(C)", op.y == memory_operand ? "F" : registers[op.y]);
        case 1:
            return fmt::format("OUT (C),{}", op.y == memory_operand ? "0" : registers[op.y]);
        case 2:
            return (op.q == 0 ? "SBC HL," : "ADC HL,") + pair(op.p);
        case 3:
            return load(op.q == 1, pair(op.p), word());
        case 4:
            return "NEG";
        case 5:
            return op.y == 1 ? "RETI" : "RETN";
        case 6:
            return fmt::format("IM {}", interrupt_mode_of(op.y));
        default:
            return specials[op.y];
        }
    }

    std::span<const Byte> code_;
    Word address_;
    std::size_t length_ = 0;
    std::string index_;
    bool index_used_ = false;
};

} // namespace

Disassembly disassemble(std::span<const Byte> code, Word address) {
    Decoder decoder(code, address);
    std::string text = decoder.instruction();
    const std::size_t length = std::min(decoder.length(), code.size());
    if (text.empty() || length < decoder.length()) {
        text.clear();
        for (const Byte byte : code.first(length)) {
            text += fmt::format("{}${:02X}", text.empty() ? "DB " : ",", byte);
        }
    }
    return {text, length};
}

} // namespace vz::z80
