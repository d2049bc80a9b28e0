#include "decode/saves.hpp"

#include "machines/locate.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>
#include <utility>

namespace vz::decode {
namespace {

constexpr std::size_t longest_series = 8;
/// Time enough to type the command again.
constexpr double longest_wait_for_repeat_seconds = 60;
constexpr double poor_doubt = 1;

double length_of(const TimeSpan& time) {
    return time.end_seconds - time.start_seconds;
}

double overlap_of(const TimeSpan& a, const TimeSpan& b) {
    return std::min(a.end_seconds, b.end_seconds) - std::max(a.start_seconds, b.start_seconds);
}

bool is_clean(const Find& find) {
    return find.copy.doubt < poor_doubt;
}

bool is_better(const Find& a, const Find& b) {
    return a.copy.claim != b.copy.claim ? a.copy.claim > b.copy.claim : a.copy.doubt < b.copy.doubt;
}

bool same_file(const Find& a, const Find& b) {
    return a.machine == b.machine && a.machine->tape_format().same_file(a.copy, b.copy);
}

/// The two tracks of a tape may hold different files, so being read at the same time is not quite enough.
bool is_other_channel_of(const Find& find, const Find& best) {
    constexpr double slack_seconds = 1;
    const TimeSpan& a = find.copy.time;
    const TimeSpan& b = best.copy.time;
    if (find.machine != best.machine || find.reception.channel == best.reception.channel ||
        2 * overlap_of(a, b) < std::min(length_of(a), length_of(b))) {
        return false;
    }
    const bool in_step = std::abs(a.start_seconds - b.start_seconds) < slack_seconds &&
                         std::abs(a.end_seconds - b.end_seconds) < slack_seconds;
    return same_file(best, find) || (in_step && find.copy.claim == best.copy.claim && find.copy.doubt > poor_doubt);
}

/// Headers can be spelled by chance in another machine's signal. A save that was read whole leaves no room for them.
bool rules_out(const Find& best, const Find& find) {
    return find.copy.claim != machines::Claim::certain ||
           (best.machine != find.machine && best.reception.channel == find.reception.channel && is_clean(best));
}

/// Another machine's file, read cleanly and with as good a claim, goes on well beyond it.
bool is_inside_a_rival(const Find& find, std::span<const Find> finds) {
    return std::ranges::any_of(finds, [&](const Find& rival) {
        const double length = length_of(find.copy.time);
        return rival.machine != find.machine && rival.copy.claim >= find.copy.claim && is_clean(rival) &&
               2 * overlap_of(find.copy.time, rival.copy.time) > length && length_of(rival.copy.time) > length + 1 &&
               rival.reception.channel == find.reception.channel;
    });
}

/// Unclear bytes with no header are a misreading of a far clearer file, or one with a better claim, among them.
bool is_misreading_of(const Find& find, const Find& best) {
    constexpr double far_clearer = 10;
    return find.copy.claim != machines::Claim::certain && !is_clean(find) && best.machine != find.machine &&
           best.reception.channel == find.reception.channel &&
           (far_clearer * best.copy.doubt < find.copy.doubt || best.copy.claim > find.copy.claim) &&
           2 * overlap_of(find.copy.time, best.copy.time) > length_of(best.copy.time);
}

bool is_overruled(const Find& find, std::span<const Save> saves) {
    double covered = 0;
    for (const Save& save : saves) {
        if (is_misreading_of(find, save.front())) {
            return true;
        }
        if (rules_out(save.front(), find)) {
            covered += std::max(0.0, overlap_of(find.copy.time, save.front().copy.time));
        }
    }
    return 2 * covered > length_of(find.copy.time);
}

std::vector<Save> sorted_into_saves(std::vector<Find> finds) {
    std::stable_sort(finds.begin(), finds.end(), is_better);
    std::vector<bool> inside;
    inside.reserve(finds.size());
    for (const Find& find : finds) {
        inside.push_back(is_inside_a_rival(find, finds));
    }
    std::vector<Save> saves;
    for (Find& find : finds) {
        if (inside[&find - finds.data()]) {
            continue;
        }
        const auto own = std::find_if(saves.begin(), saves.end(),
                                      [&](const Save& save) { return is_other_channel_of(find, save.front()); });
        if (own != saves.end()) {
            own->push_back(std::move(find));
        } else if (!is_overruled(find, saves)) {
            saves.emplace_back().push_back(std::move(find));
        }
    }
    std::sort(saves.begin(), saves.end(), [](const Save& a, const Save& b) {
        return a.front().copy.time.start_seconds < b.front().copy.time.start_seconds;
    });
    return saves;
}

/// Where nothing was read, no symbol was there to be unsure.
void mark_holes(std::span<const Fault> faults, std::vector<Probe>& profile) {
    for (const Fault& fault : faults) {
        if (fault.kind == FaultKind::missing && fault.length > 0 && fault.time) {
            const auto after = std::ranges::upper_bound(profile, fault.time->start_seconds, {}, &Probe::seconds);
            if (after != profile.begin()) {
                after[-1].confidence = 0;
            }
        }
    }
}

/// `lead` comes first, so that the faults have its times.
Reading assembled(const Find& lead, std::span<const Save> saves) {
    std::vector<const machines::Copy*> copies{&lead.copy};
    for (const Save& save : saves) {
        for (const Find& find : save) {
            if (&find != &lead) {
                copies.push_back(&find.copy);
            }
        }
    }
    std::stable_sort(copies.begin() + 1, copies.end(),
                     [](const machines::Copy* a, const machines::Copy* b) { return a->doubt < b->doubt; });
    Reading reading = lead.machine->tape_format().assemble(copies);
    if (reading.status == Status::damaged && copies.size() > 1) {
        if (Reading alone = lead.machine->tape_format().assemble(std::span(copies).first(1));
            alone.status != Status::damaged) {
            reading = std::move(alone);
            reading.notes.emplace_back("its other copies are damaged and at odds with this one, and were left out");
        }
    }
    reading.file.machine = lead.machine->name;
    reading.reception = lead.reception;
    reading.reception->copies = static_cast<int>(saves.size());
    mark_holes(reading.faults, reading.reception->profile);
    machines::locate_faults(reading);
    return reading;
}

/// Files of one name and address may be copies that damage has kept apart, so each names the others.
void note_namesakes(std::span<Reading> readings) {
    constexpr std::size_t most_named = 4;
    const auto key = [](const Reading& one) {
        return std::tie(one.file.machine, one.file.type, one.file.name, one.file.start);
    };
    for (Reading& reading : readings) {
        std::string places;
        std::size_t count = 0;
        for (const Reading& other : readings) {
            if (&other != &reading && key(other) == key(reading) && other.reception &&
                (reading.status == Status::damaged || other.status == Status::damaged) && ++count <= most_named) {
                add_to_list(places, fmt::format("at {:.0f} s in recording {}", other.reception->time.start_seconds,
                                                other.reception->source + 1));
            }
        }
        if (count > 0) {
            reading.notes.push_back(fmt::format(
                "not merged with the file of the same name and address {}{}: they differ, or have too little in common",
                places, count > most_named ? fmt::format(" and {} more", count - most_named) : ""));
        }
    }
}

} // namespace

Reading reading_of(std::span<const Save> saves) {
    const auto best = std::min_element(saves.begin(), saves.end(),
                                       [](const Save& a, const Save& b) { return is_better(a.front(), b.front()); });
    return assembled(best->front(), saves);
}

void SaveSorter::add(std::vector<Find> finds) {
    std::move(finds.begin(), finds.end(), std::back_inserter(waiting_));
}

std::vector<Save> SaveSorter::take(double settled_seconds) {
    // Files that follow each other closely may overlap a little without being rivals.
    const auto core_end = [](const Find& find) {
        return find.copy.time.end_seconds - std::min(0.5, length_of(find.copy.time) / 4);
    };
    std::stable_sort(waiting_.begin(), waiting_.end(),
                     [&](const Find& a, const Find& b) { return core_end(a) < core_end(b); });
    auto ready_end = waiting_.end();
    while (ready_end != waiting_.begin() && core_end(ready_end[-1]) > settled_seconds) {
        --ready_end;
        settled_seconds = std::min(settled_seconds, ready_end->copy.time.start_seconds);
    }
    std::vector<Find> ready(std::make_move_iterator(waiting_.begin()), std::make_move_iterator(ready_end));
    waiting_.erase(waiting_.begin(), ready_end);
    return sorted_into_saves(std::move(ready));
}

double SaveSorter::settled_seconds(double readers_settled_seconds) const {
    for (const Find& find : waiting_) {
        readers_settled_seconds = std::min(readers_settled_seconds, find.copy.time.start_seconds);
    }
    return readers_settled_seconds;
}

std::vector<Reading> RepeatFiller::take(double settled_seconds) {
    const bool is_over = !series_.empty() && settled_seconds - series_.back().front().copy.time.end_seconds >
                                                 longest_wait_for_repeat_seconds;
    return is_over ? finish() : std::vector<Reading>();
}

std::vector<Reading> RepeatFiller::add(Save save) {
    const bool repeats = save.front().machine->tape_format().repeats_fill_gaps;
    const bool continues = repeats && !series_.empty() && series_.size() < longest_series &&
                           same_file(series_.back().front(), save.front());
    std::vector<Reading> readings = continues ? std::vector<Reading>() : finish();
    series_.push_back(std::move(save));
    held_.push_back(reading_of(std::span(series_).last(1)));
    bool waiting = false;
    for (std::size_t index = 0; index < held_.size() && repeats; ++index) {
        if (held_[index].status == Status::damaged && series_.size() > 1) {
            held_[index] = assembled(series_[series_.size() - held_.size() + index].front(), series_);
        }
        waiting |= held_[index].status == Status::damaged;
    }
    if (!waiting) {
        std::move(held_.begin(), held_.end(), std::back_inserter(readings));
        held_.clear();
    }
    return readings;
}

std::vector<Reading> RepeatFiller::finish() {
    series_.clear();
    return std::exchange(held_, {});
}

std::vector<Reading> merged(std::vector<Save> saves) {
    // The better copies choose first, so that a scrap cannot tie two different files together.
    std::vector<std::size_t> order(saves.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(),
                     [&](std::size_t a, std::size_t b) { return is_better(saves[a].front(), saves[b].front()); });
    std::vector<std::pair<std::size_t, std::vector<Save>>> files; // each with the index of its earliest save
    for (const std::size_t index : order) {
        auto file = std::find_if(files.begin(), files.end(), [&](const auto& known) {
            return same_file(known.second.front().front(), saves[index].front());
        });
        if (file == files.end()) {
            file = files.insert(file, {index, std::vector<Save>()});
        }
        file->first = std::min(file->first, index);
        file->second.push_back(std::move(saves[index]));
    }
    std::sort(files.begin(), files.end(), [](const auto& a, const auto& b) { return a.first < b.first; });
    std::vector<Reading> readings;
    readings.reserve(files.size());
    for (const auto& file : files) {
        readings.push_back(reading_of(file.second));
    }
    note_namesakes(readings);
    return readings;
}

} // namespace vz::decode
