// libFuzzer's entry into the reader that OVERWAVE_FUZZ names. A reader may accept its input or
// throw InputError; anything else is a fault.
#include <sys/mman.h>
#include <unistd.h>

#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <map>
#include <string>

#include "case/expression.hpp"
#include "case/read_case.hpp"
#include "core/files/text_file.hpp"
#include "geometry/bodies/mesh_file.hpp"
#include "geometry/outline/place_outline.hpp"
#include "geometry/plot3d/read_plot3d.hpp"
#include "overset/bodies/mend.hpp"
#include "overwave/error.hpp"
#include "physics/excitation.hpp"
#include "physics/pulse.hpp"

namespace overwave {
namespace {

void require(bool promise) {
  if (!promise) std::abort();
}

/// The case that results record must read back as itself.
void fuzz_case(const std::string& bytes) {
  const std::string resolved = parse_case(bytes).resolved;
  try {
    parse_case(resolved);
  } catch (const InputError&) {
    std::abort();
  }
}

void fuzz_expression(const std::string& bytes) {
  const Expression expression(bytes, "fuzz", {{"k", 2.5}}, Variables::wall);
  expression({0.5, -1, 0, 2, 1, 0, 0});
  expression({1e300, 1e-300, -0.0, 0, 0, 0, 1});
}

void fuzz_outline(const std::string& bytes) {
  std::vector<std::string> warnings;
  for (const curve::Point z : curve::parse_outline(decode_text(bytes, "fuzz"), "fuzz", warnings)) {
    require(std::isfinite(z.real()) && std::isfinite(z.imag()));
  }
}

void fuzz_plot3d(const std::string& bytes) {
  std::size_t nodes = 0;
  for (const Plot3dBlock& block : parse_plot3d(bytes, "fuzz").blocks) {
    nodes += block.table.points.size();
    for (const Vec3& x : block.table.points) require(std::isfinite(norm(x)));
  }
  require(nodes <= 3 * bytes.size() + 64);
}

/// The first byte picks the format. What is accepted must be a solid.
void fuzz_mesh(const std::string& bytes) {
  if (bytes.empty()) return;
  const char* const name = bytes[0] == 's' ? "fuzz.stl" : bytes[0] == 'p' ? "fuzz.ply" : "fuzz.obj";
  require(std::isfinite(mend(parse_mesh(bytes, name), name).volume()));
}

void fuzz_signal(const std::string& bytes) {
  static const int file = memfd_create("signal", 0);
  require(ftruncate(file, 0) == 0 &&
          pwrite(file, bytes.data(), bytes.size(), 0) == static_cast<ssize_t>(bytes.size()));
  const FunctionPtr signal = sampled_signal(1, "/proc/self/fd/" + std::to_string(file), "fuzz");
  for (const double t : {-1.0, 0.0, 0.25, 1.0, 1e9}) checked_value(*signal, t, 1e9);
}

}  // namespace
}  // namespace overwave

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace overwave;
  static const std::map<std::string, void (*)(const std::string&)> readers{
      {"case", fuzz_case},       {"expression", fuzz_expression}, {"mesh", fuzz_mesh},
      {"outline", fuzz_outline}, {"plot3d", fuzz_plot3d},         {"signal", fuzz_signal}};
  static const char* const name = std::getenv("OVERWAVE_FUZZ");
  require(name != nullptr);
  try {
    readers.at(name)({data, data + size});
  } catch (const InputError&) {
    // A refusal is a right answer.
  }
  return 0;
}
