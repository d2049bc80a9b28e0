#include "api/verify/roms.hpp"

#include "support/input.hpp"
#include "support/text.hpp"

#include <fmt/core.h>
#include <zlib.h>

#include <algorithm>
#include <cstdlib>

namespace vz {
namespace {

namespace fs = std::filesystem;
using machines::Hardware;
using machines::KnownRom;
using machines::Rom;

/// Larger than any known ROM, even as text.
constexpr std::size_t max_rom_file_bytes = 1 << 17;
/// A ROM may be this many folders down, as when each machine has its own.
constexpr int max_folder_depth = 2;

bool knows(const machines::Machine& machine, const Rom& rom) {
    return std::ranges::any_of(machine.hardware().roms, [&](const KnownRom& own) { return &own == rom.known; });
}

/// By the table of machines, and then by that machine's own table.
std::pair<std::ptrdiff_t, const KnownRom*> preference(const Rom& rom) {
    const auto all = machines::all_machines();
    const auto owner =
        std::ranges::find_if(all, [&](const machines::Machine* machine) { return knows(*machine, rom); });
    return {owner - all.begin(), rom.known};
}

std::span<const std::vector<Rom>> places_in(const Roms& roms) {
    return roms.state() != nullptr ? roms.state()->places : std::span<const std::vector<Rom>>{};
}

std::optional<Rom> match(const Hardware& hardware, ByteView image) {
    for (const KnownRom& known : hardware.roms) {
        if (known.size == image.size() && known.crc32 == crc32_z(0, image.data(), image.size())) {
            return Rom{&known, {image.begin(), image.end()}};
        }
    }
    return std::nullopt;
}

std::optional<Rom> identify(ByteView file) {
    for (const machines::Machine* machine : machines::all_machines()) {

        const Hardware& hardware = machine->hardware();
        auto rom = match(hardware, file);
        if (!rom && hardware.unpack_rom != nullptr && file.size() <= max_rom_file_bytes) {
            rom = match(hardware, hardware.unpack_rom(file));
        }
        if (rom) {
            return rom;
        }
    }
    return std::nullopt;
}

std::optional<Rom> identify(const fs::path& path) {
    return identify(open_input(path.string())->read(0, max_rom_file_bytes + 1));
}

std::vector<Rom> roms_in_folder(const fs::path& folder) {
    std::vector<Rom> found;
    std::error_code error;
    for (fs::recursive_directory_iterator entry(folder, fs::directory_options::skip_permission_denied, error), end;
         entry != end; entry.increment(error)) {
        if (entry.depth() >= max_folder_depth) {
            entry.disable_recursion_pending();
        }
        if (!entry->is_regular_file(error) || entry->file_size(error) > max_rom_file_bytes) {
            continue;
        }
        try {
            if (auto rom = identify(entry->path())) {
                found.push_back(std::move(*rom));
            }
        } catch (const Error&) {
            continue; // One file that cannot be read must not hide the ROMs beside it.
        }
    }
    std::ranges::sort(found, {}, preference);
    return found;
}

/// Copies of a Roms share their state, so it is replaced rather than changed.
void add_to(std::shared_ptr<Roms::State>& state, std::span<const Rom> roms) {
    auto grown = std::make_shared<Roms::State>(state ? *state : Roms::State{});
    grown->places.emplace_back(roms.begin(), roms.end());
    state = std::move(grown);
}

std::string_view environment(const char* name) {
    const char* value = std::getenv(name);
    return value != nullptr ? value : "";
}

fs::path installed_folder() {
    const fs::path data = environment("XDG_DATA_HOME");
    return (data.empty() ? fs::path(environment("HOME")) / ".local/share" : data) / "vz/roms";
}

bool serves(const Hardware& hardware, const KnownRom& known, std::string_view socket, const File& file) {
    return known.socket == socket && (hardware.suits == nullptr || hardware.suits(known, file));
}

const Rom* best_of(std::span<const Rom> place, const machines::Machine& machine, std::string_view socket,
                   const File& file) {
    const Rom* best = nullptr;
    for (const Rom& rom : place) {
        if (knows(machine, rom) && serves(machine.hardware(), *rom.known, socket, file)) {
            if (!file.dialect.empty() && rom.known->dialect == file.dialect) {
                return &rom;
            }
            best = best != nullptr ? best : &rom;
        }
    }
    return best;
}

[[noreturn]] void refuse_without(const machines::Machine& machine, std::string_view socket, const File& file) {
    std::string choices;
    for (const KnownRom& known : machine.hardware().roms) {
        if (serves(machine.hardware(), known, socket, file)) {
            add_to_list(choices, fmt::format("{} ({} bytes, CRC-32 {:08x})", known.name, known.size, known.crc32));
        }
    }
    throw Error(Error::Kind::no_rom,
                fmt::format("no {} ROM was found for the machine {}. Known ROMs: {}. Put a copy of yours, under any "
                            "name, in {}, or give its place with --rom or $VZ_ROM_PATH",
                            socket, machine.name, choices, installed_folder().string()));
}

} // namespace

std::size_t Roms::add(const fs::path& path) {
    std::vector<Rom> found;
    if (std::error_code ignored; fs::is_directory(path, ignored)) {
        found = roms_in_folder(path);
    } else if (auto rom = identify(path)) {
        found.push_back(std::move(*rom));
    }
    add_to(state_, found);
    return found.size();
}

bool Roms::add(ByteView image) {
    const auto rom = identify(image);
    if (rom) {
        add_to(state_, {&*rom, 1});
    }
    return rom.has_value();
}

void Roms::add_installed() {
    const auto add_if_there = [&](const fs::path& path) {
        if (std::error_code ignored; fs::exists(path, ignored)) {
            add(path);
        }
    };
    for (std::string_view rest = environment("VZ_ROM_PATH"); !rest.empty();) {
        const std::size_t end = std::min(rest.find(':'), rest.size());
        add_if_there(rest.substr(0, end));
        rest.remove_prefix(std::min(end + 1, rest.size()));
    }
    add_if_there(installed_folder());
}

std::vector<Rom> api::choose_roms(const Roms& roms, const File& file) {
    const machines::Machine& machine = machines::machine_named(file.machine);
    std::vector<Rom> chosen;
    for (const std::string_view socket : machine.hardware().sockets) {
        const Rom* best = nullptr;
        for (const std::vector<Rom>& place : places_in(roms)) {
            best = best != nullptr ? best : best_of(place, machine, socket, file);
        }
        if (best == nullptr) {
            refuse_without(machine, socket, file);
        }
        chosen.push_back(*best);
    }
    return chosen;
}

std::string_view api::first_dialect(const Roms& roms, std::string_view machine) {
    for (const std::vector<Rom>& place : places_in(roms)) {
        for (const Rom& rom : place) {
            if (!rom.known->dialect.empty() && (machine.empty() || knows(machines::machine_named(machine), rom))) {
                return rom.known->dialect;
            }
        }
    }
    return {};
}

std::string api::name_of(std::span<const Rom> roms) {
    std::string name;
    for (const Rom& rom : roms) {
        name += fmt::format("{}{}", name.empty() ? "" : " + ", rom.known->name);
    }
    return name;
}

std::string api::dialect_of(std::span<const Rom> roms) {
    const auto basic = std::ranges::find_if(roms, [](const Rom& rom) { return !rom.known->dialect.empty(); });
    return basic == roms.end() ? "" : std::string(basic->known->dialect);
}

} // namespace vz
