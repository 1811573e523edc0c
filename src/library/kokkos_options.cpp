#include "library/kokkos_options.hpp"

#include <fmt/format.h>

#include <charconv>
#include <limits>
#include <numeric>
#include <sstream>

#include "core/names.hpp"
#include "overwave/error.hpp"

namespace overwave {
namespace {

/// This version brought KOKKOS_VISIBLE_DEVICES, KOKKOS_MAP_DEVICE_ID_BY and strict switches.
constexpr int strict_kokkos = 30700;
constexpr int no_limit = std::numeric_limits<int>::max();

std::optional<int> number_in(const std::string& text, int least, int most) {
  int number = 0;
  const char* end = text.data() + text.size();
  const auto [stop, fault] = std::from_chars(text.data(), end, number);
  if (fault != std::errc() || stop != end || number < least || number > most) return {};
  return number;
}

InputError bad_setting(const char* variable, const char* value, const std::string& wanted) {
  return {variable, "bad value " + in_quotes(value), "Give " + wanted + ", or leave it unset."};
}

void check_settings(int version, const Environment& environment) {
  const char* threads = environment("KOKKOS_NUM_THREADS");
  if (threads != nullptr && !requested_threads(environment)) {
    throw bad_setting("KOKKOS_NUM_THREADS", threads, "a whole number of at least 1");
  }
  if (version < strict_kokkos) return;
  for (const char* variable :
       {"KOKKOS_DISABLE_WARNINGS", "KOKKOS_PRINT_CONFIGURATION", "KOKKOS_TUNE_INTERNALS"}) {
    const char* value = environment(variable);
    if (value != nullptr &&
        !contains({"1", "yes", "true", "0", "no", "false"}, lower_case(value))) {
      throw bad_setting(variable, value, "1 or 0");
    }
  }
  const char* rule = environment("KOKKOS_MAP_DEVICE_ID_BY");
  if (rule != nullptr && !contains({"mpi_rank", "random"}, rule)) {
    throw bad_setting("KOKKOS_MAP_DEVICE_ID_BY", rule, "mpi_rank");
  }
}

/// The vendor's numbers of the GPUs that Kokkos may use. Its device id is a place in this list.
std::vector<int> usable_gpus(int count, int version, const Environment& environment) {
  const char* listed = environment("KOKKOS_VISIBLE_DEVICES");
  std::vector<int> usable;
  if (listed == nullptr || version < strict_kokkos) {
    usable.resize(count);
    std::iota(usable.begin(), usable.end(), 0);
    return usable;
  }
  std::istringstream words(std::string(listed) + ",");
  for (std::string word; std::getline(words >> std::ws, word, ',');) {
    const std::optional<int> gpu = number_in(word, 0, count - 1);
    if (!gpu) {
      throw bad_setting("KOKKOS_VISIBLE_DEVICES", listed,
                        fmt::format("numbers from 0 to {} with commas between them", count - 1));
    }
    usable.push_back(*gpu);
  }
  return usable;
}

std::optional<int> requested_device(int last, const Environment& environment) {
  const char* value = environment("KOKKOS_DEVICE_ID");
  if (value == nullptr) return {};
  if (const std::optional<int> id = number_in(value, 0, last)) return id;
  throw bad_setting("KOKKOS_DEVICE_ID", value,
                    last == no_limit ? "a whole number of at least 0"
                                     : fmt::format("a number from 0 to {}", last));
}

/// No Kokkos runs on a GPU older than it was built for, and before 4.0 none on a later generation.
void check_capability(int capability, int built_for, int version) {
  if (built_for == 0) return;
  if (built_for <= capability && (version >= 40000 || built_for / 10 == capability / 10)) return;
  throw RunError("",
                 fmt::format("this build is for compute capability {:.1f}, but the GPU has {:.1f}",
                             built_for / 10.0, capability / 10.0),
                 "Run scripts/build cuda on a node with this GPU, or use a Kokkos built for it.");
}

}  // namespace

std::optional<int> requested_threads(const Environment& environment) {
  const char* value = environment("KOKKOS_NUM_THREADS");
  return value == nullptr ? std::nullopt : number_in(value, 1, no_limit);
}

std::vector<std::string> kokkos_options(int rank_on_node, const std::optional<Gpus>& gpus,
                                        int version, const Environment& environment) {
  check_settings(version, environment);
  std::vector<std::string> options;
  // Its warnings are about thread binding and counts, which the launcher and the Runtime settle.
  if (environment("KOKKOS_DISABLE_WARNINGS") == nullptr) {
    options.emplace_back("--kokkos-disable-warnings");
  }
  if (!gpus) {
    if (version >= strict_kokkos) requested_device(no_limit, environment);
    return options;
  }
  if (gpus->capabilities.empty()) {
    throw RunError("",
                   "this build needs a GPU, and finds none" +
                       (gpus->why_none.empty() ? "" : ": " + gpus->why_none),
                   "Run on a node that has one, or use the build for CPUs: scripts/build release.");
  }
  const std::vector<int> usable =
      usable_gpus(static_cast<int>(gpus->capabilities.size()), version, environment);
  const auto count = static_cast<int>(usable.size());
  const int id = requested_device(count - 1, environment).value_or(rank_on_node % count);
  check_capability(gpus->capabilities[usable[id]], gpus->built_for, version);
  options.push_back(fmt::format("--kokkos-device-id={}", id));
  return options;
}

}  // namespace overwave
