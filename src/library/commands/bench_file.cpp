// Writes bench.json, and compares two.
#include <fmt/format.h>

#include <cmath>
#include <fstream>
#include <map>
#include <nlohmann/json.hpp>
#include <tuple>

#include "core/files/text_file.hpp"
#include "library/commands/bench_report.hpp"
#include "overwave/error.hpp"
#include "overwave/runtime.hpp"

namespace overwave {
namespace {

using Json = nlohmann::ordered_json;
constexpr int bench_format = 1;

std::string processor_name() {
  std::ifstream file("/proc/cpuinfo");
  for (std::string line; std::getline(file, line);) {
    const std::size_t colon = line.find(": ");
    if (line.rfind("model name", 0) == 0 && colon != std::string::npos)
      return line.substr(colon + 2);
  }
  return "unknown";
}

struct Speeds {
  using Key = std::tuple<std::string, int, int, std::int64_t>;
  std::string machine;
  std::vector<Key> keys;
  std::map<Key, double> points_per_second;
};

Speeds read_speeds(const std::string& file) {
  const char* remedy = "Give a bench.json that `overwave bench` wrote.";
  const std::string text = read_text_file(file, "", std::uintmax_t{16} << 20);
  try {
    const auto shallow = [](int depth, Json::parse_event_t, Json&) { return depth < 8; };
    const Json json = Json::parse(text, shallow);
    if (json.at("format").get<int>() > bench_format) {
      throw InputError(file, "it is of a later format", "Compare it with the later overwave.");
    }
    Speeds speeds;
    speeds.machine = fmt::format(
        "{}, {}, {} precision, {} x {} threads", json.at("processor").get<std::string>(),
        json.at("backend").get<std::string>(), json.at("precision").get<std::string>(),
        json.at("ranks").get<int>(), json.at("threads").get<int>());
    for (const Json& row : json.at("results")) {
      speeds.keys.emplace_back(row.at("kernel").get<std::string>(), row.at("dimension").get<int>(),
                               row.at("order").get<int>(), row.at("size").get<std::int64_t>());
      const double speed = row.at("points_per_second").get<double>();
      if (speed <= 0) throw InputError(file, "a speed is not positive", remedy);
      speeds.points_per_second[speeds.keys.back()] = speed;
    }
    return speeds;
  } catch (const Json::exception& error) {
    const std::string cause = error.what();
    throw InputError(file, "this is no benchmark result: " + cause.substr(cause.find(' ') + 1, 200),
                     remedy);
  }
}

}  // namespace

std::string benchmarks::bench_json(const std::vector<BenchRow>& rows, bool single, int ranks) {
  const BuildInfo build = build_info();
  Json json{{"format", bench_format},
            {"version", version()},
            {"backend", build.backend},
            {"processor", processor_name()},
            {"ranks", ranks},
            {"threads", build.threads},
            {"precision", single ? "single" : "double"}};
  for (const auto& [name, release] : build.libraries) json["libraries"][name] = release;
  for (const BenchRow& row : rows) {
    json["results"].push_back({{"kernel", row.kernel},
                               {"dimension", row.dimension},
                               {"order", row.order},
                               {"size", row.size},
                               {"points", row.points},
                               {"seconds", row.seconds},
                               {"points_per_second", row.points_per_second()},
                               {"bytes_per_point", row.bytes_per_point},
                               {"streams", row.streams},
                               {"stream_share", row.stream_share},
                               {"error", row.error},
                               {"correct", row.correct()}});
  }
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

std::string compare_benchmarks(const std::string& first_file, const std::string& second_file) {
  const Speeds first = read_speeds(first_file);
  const Speeds second = read_speeds(second_file);
  std::string text =
      fmt::format("  A  {}: {}\n  B  {}: {}\n\n  {:<14}{:>4}{:>6}{:>12}{:>14}{:>14}{:>8}\n",
                  first_file, first.machine, second_file, second.machine, "kernel", "dim", "order",
                  "size", "A, Mpoints/s", "B, Mpoints/s", "B / A");
  double log_sum = 0;
  int shared = 0;
  for (const Speeds::Key& key : first.keys) {
    const auto other = second.points_per_second.find(key);
    if (other == second.points_per_second.end()) continue;
    const auto& [kernel, dimension, order, size] = key;
    const double speed = first.points_per_second.at(key);
    text += fmt::format("  {:<14}{:>4}{:>6}{:>12}{:>14.1f}{:>14.1f}{:>8.2f}\n", kernel,
                        dimension > 0 ? std::to_string(dimension) : "",
                        order > 0 ? std::to_string(order) : "", size, speed / 1e6,
                        other->second / 1e6, other->second / speed);
    log_sum += std::log(other->second / speed);
    ++shared;
  }
  if (shared == 0) {
    throw InputError(second_file, "it shares no kernel and size with " + first_file,
                     "Run both benchmarks with the same --sizes.");
  }
  return text +
         fmt::format("\n  B / A has a geometric mean of {:.2f} over the {} rows that both have\n",
                     std::exp(log_sum / shared), shared);
}

}  // namespace overwave
