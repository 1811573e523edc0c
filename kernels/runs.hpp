#pragma once

#include <cstdint>
#include <type_traits>
#include <vector>

#include "kernels/patch_info.hpp"

namespace overwave {

/// Consecutive slots along one row of a patch.
struct Run {
  int start, length, patch;
  int shift = 0;  ///< curved patches: from a slot to its column of coefficients
};

/// The two ways to launch a list of runs. Either works on a CPU, so that tests can try both.
struct ThreadsOverRows {};
struct TeamsOverRows {};
using NativeShape = std::conditional_t<runs_on_host, ThreadsOverRows, TeamsOverRows>;

struct RunViews {
  Values<const Run> runs;
  Values<const int> bundles;
  Values<const PatchInfo> patches;

  KOKKOS_FORCEINLINE_FUNCTION PatchInfo patch_of(const Run& run) const {
    PatchInfo patch = patches(run.patch);
    patch.shift = run.shift;
    return patch;
  }
};

/// A set of points on the device. Holes, bands and implicit regions are just different lists, so
/// no inner loop tests a mask.
template <class Shape>
class BasicRuns {
 public:
  BasicRuns() = default;

  BasicRuns(const std::vector<Run>& runs, const Array<PatchInfo>& patches) : patches_(patches) {
    // A run is one thread's work, or one warp's.
    constexpr int longest = std::is_same_v<Shape, ThreadsOverRows> ? 16384 : 256;
    constexpr int overhead = 16;  // of starting a run, in points
    std::vector<Run> pieces;
    std::int64_t cost = 0;
    for (const Run& run : runs) {
      for (int done = 0; done < run.length; done += longest) {
        pieces.push_back(
            {run.start + done, std::min(longest, run.length - done), run.patch, run.shift});
        cost += pieces.back().length + overhead;
      }
    }
    const int count = std::is_same_v<Shape, ThreadsOverRows> ? Space().concurrency() : 1;
    std::vector<int> bundles{0};
    std::int64_t spent = 0;
    for (int bundle = 1, next = 0; bundle <= count; ++bundle) {
      while (spent < cost * bundle / count) spent += pieces[next++].length + overhead;
      bundles.push_back(next);
    }
    runs_ = upload("overwave::runs", pieces);
    bundles_ = upload("overwave::run_bundles", bundles);
  }

  bool empty() const { return size() == 0; }
  int size() const { return static_cast<int>(runs_.size()); }
  int bundle_count() const { return static_cast<int>(bundles_.size()) - 1; }
  RunViews views() const { return {runs_, bundles_, patches_}; }

 private:
  Array<Run> runs_;
  Array<int> bundles_;  ///< the first run of each thread: equal costs, not equal counts
  Array<PatchInfo> patches_;
};

using Runs = BasicRuns<NativeShape>;

}  // namespace overwave
