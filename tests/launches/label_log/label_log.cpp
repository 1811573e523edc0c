// A Kokkos tool that appends the label of each kernel and array, once, to the file that
// OVERWAVE_LABEL_LOG names. With it, scripts/rehearse shows that its tests reach every kernel.
#include <cstdint>
#include <cstdlib>
#include <fstream>
#include <set>
#include <string>

namespace {

struct SpaceHandle {
  char name[64];
};

void note(const char* label) {
  static auto& seen = *new std::set<std::string, std::less<>>;  // it outlives every array
  const char* file = std::getenv("OVERWAVE_LABEL_LOG");
  if (file == nullptr || seen.count(label) > 0) return;
  seen.insert(label);
  std::ofstream(file, std::ios::app) << std::string(label) + '\n';
}

}  // namespace

extern "C" {

void kokkosp_begin_parallel_for(const char* label, std::uint32_t /*device*/,
                                std::uint64_t* /*id*/) {
  note(label);
}

void kokkosp_begin_parallel_reduce(const char* label, std::uint32_t /*device*/,
                                   std::uint64_t* /*id*/) {
  note(label);
}

void kokkosp_allocate_data(SpaceHandle /*space*/, const char* label, const void* /*start*/,
                           std::uint64_t /*bytes*/) {
  note(label);
}
}
