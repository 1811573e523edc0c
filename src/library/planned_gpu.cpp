#include "library/planned_gpu.hpp"

#include <algorithm>
#include <cstdlib>
#include <string>

#include "core/names.hpp"
#include "library/device/device.hpp"
#include "overwave/error.hpp"

namespace overwave {
namespace {

std::optional<GpuPrices> chosen_prices() {
  const char* asked = std::getenv("OVERWAVE_PLAN_FOR");
  const char* own = gpu_lanes() == 0 ? "cpu" : gpu_lanes() == 64 ? "mi250x" : "a100";
  const std::string name = lower_case(asked != nullptr && *asked != '\0' ? asked : own);
  if (name == "cpu") return std::nullopt;
  if (name == "a100") return a100;
  if (name == "mi250x") return mi250x;
  throw InputError("OVERWAVE_PLAN_FOR", "there are no prices for " + in_quotes(name),
                   suggest(name, {"cpu", "a100", "mi250x"}));
}

double memory_limit() {
  const char* asked = std::getenv("OVERWAVE_DEVICE_MEMORY");
  if (asked == nullptr || *asked == '\0') return HUGE_VAL;
  char* end = nullptr;
  const double bytes = std::strtod(asked, &end);
  if (*end == '\0' && bytes > 0) return bytes;
  throw InputError("OVERWAVE_DEVICE_MEMORY", in_quotes(asked) + " is not a positive number",
                   "Give the bytes that a rank may use, such as 8e9.");
}

}  // namespace

std::optional<Gpu> planned_gpu(const Communicator& world) {
  std::optional<GpuPrices> prices;
  double limit = 0;
  world.together([&] {
    prices = chosen_prices();
    limit = memory_limit();
  });
  if (!prices && gpu_lanes() == 0) return std::nullopt;
  const DeviceInUse device = kokkos_is_running() ? device_in_use() : DeviceInUse();
  const double own = std::min(limit, device.free_bytes / world.ranks_on_node(device.address));
  // The ranks get about equal shares of a case, so the one with the least room decides.
  return Gpu{prices, -world.max(-own) * world.size()};
}

}  // namespace overwave
