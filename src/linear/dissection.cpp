#include "linear/dissection.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

namespace overwave {
namespace {

/// The fewest vertices that touch every edge from one half of a graph to the other. By Koenig's
/// theorem they follow from a largest matching of those edges. One interpolation point with many
/// donors across a cut thus costs one vertex, whichever side it is on.
class SmallestCover {
 public:
  /// Row n lists the neighbours of vertex n in the second half, if it is in the first.
  explicit SmallestCover(const SparseRows& crossing)
      : crossing_(crossing), mates_(crossing.rows(), -1), seen_(crossing.rows()) {
    for (bool grew = true; grew;) {
      grew = false;
      ++round_;
      for (int n = 0; n < crossing.rows(); ++n)
        grew |= mates_[n] < 0 && starts_edges(n) && match(n);
    }
  }

  bool contains(int n) const { return starts_edges(n) != (seen_[n] == round_); }

 private:
  bool starts_edges(int n) const { return crossing_.starts[n + 1] > crossing_.starts[n]; }

  /// Finds a mate for a vertex of the first half: a free one, or else one whose mate can move.
  bool match(int vertex) {
    seen_[vertex] = round_;
    const auto first = crossing_.columns.begin() + crossing_.starts[vertex];
    const auto last = crossing_.columns.begin() + crossing_.starts[vertex + 1];
    auto mate = std::find_if(first, last, [&](int other) { return mates_[other] < 0; });
    if (mate == last) {
      mate = std::find_if(first, last, [&](int other) {
        return std::exchange(seen_[other], round_) != round_ && match(mates_[other]);
      });
    }
    if (mate == last) return false;
    mates_[vertex] = *mate;
    mates_[*mate] = vertex;
    return true;
  }

  const SparseRows& crossing_;
  std::vector<int> mates_;
  std::vector<int> seen_;  ///< the last round in which a search reached each vertex
  int round_ = 0;
};

class Dissector {
 public:
  explicit Dissector(const SparseRows& matrix)
      : graph_(rows_of_entries(matrix.rows(),
                               [&](const auto& visit) {
                                 for_each_entry(matrix, [&](int row, int column, double weight) {
                                   visit(row, column, weight);
                                   visit(column, row, weight);
                                 });
                               })),
        places_(matrix.rows(), -1) {
    graph_.weights = std::vector<double>();
    Part all(matrix.rows());
    std::iota(all.begin(), all.end(), 0);
    add_fronts(all);
  }

  Dissection result() && { return std::move(result_); }

 private:
  using Part = std::vector<int>;     ///< rows, rising
  using Keys = std::vector<double>;  ///< one for each place in a part

  struct Cut {
    std::array<Part, 2> halves;
    Part separator;
  };

  /// Calls visit(place) for the neighbours within the part that is being cut.
  template <class Visit>
  void for_each_neighbour(int row, const Visit& visit) const {
    for (auto n = graph_.starts[row]; n < graph_.starts[row + 1]; ++n) {
      if (const int place = places_[graph_.columns[n]]; place >= 0) visit(place);
    }
  }

  /// The steps from a place to each other one, or the size of the part if there is no path. It
  /// moves `place` to the farthest that it reaches.
  Keys distances(const Part& part, int& place) const {
    const auto unreached = static_cast<double>(part.size());
    Keys steps(part.size(), unreached);
    std::vector<int> queue{place};
    steps[place] = 0;
    for (std::size_t n = 0; n < queue.size(); ++n) {
      place = queue[n];
      for_each_neighbour(part[place], [&](int next) {
        if (steps[next] != unreached) return;
        steps[next] = steps[place] + 1;
        queue.push_back(next);
      });
    }
    return steps;
  }

  /// Averages each key with its neighbours a few times, which flattens the cuts along them.
  void smooth(const Part& part, Keys& keys) const {
    for (int sweep = 0; sweep < 8; ++sweep) {
      for (std::size_t n = 0; n < part.size(); ++n) {
        double sum = keys[n], count = 1;
        for_each_neighbour(part[n], [&](int other) {
          sum += keys[other];
          ++count;
        });
        keys[n] = sum / count;
      }
    }
  }

  /// Halves the part by its keys.
  Cut cut_by(const Part& part, const Keys& keys) const {
    std::vector<int> ranked(part.size());
    std::iota(ranked.begin(), ranked.end(), 0);
    const auto middle = ranked.begin() + static_cast<std::ptrdiff_t>(part.size() / 2);
    std::nth_element(ranked.begin(), middle, ranked.end(),
                     [&](int a, int b) { return std::pair(keys[a], a) < std::pair(keys[b], b); });
    std::vector<unsigned char> half(part.size());
    std::for_each(middle, ranked.end(), [&](int place) { half[place] = 1; });
    SparseRows crossing;
    for (std::size_t n = 0; n < part.size(); ++n) {
      if (half[n] == 0) {
        for_each_neighbour(part[n], [&](int other) {
          if (half[other] == 1) crossing.add(other, 1);
        });
      }
      crossing.end_row();
    }
    const SmallestCover cover(crossing);
    Cut cut;
    for (int n = 0; n < crossing.rows(); ++n) {
      (cover.contains(n) ? cut.separator : cut.halves[half[n]]).push_back(part[n]);
    }
    return cut;
  }

  /// The best of three cuts: in the order of the rows, which follows a grid's slowest axis; at a
  /// fixed distance from one end of the part; and midway between its two ends.
  Cut bisect(const Part& part) {
    for (std::size_t n = 0; n < part.size(); ++n) places_[part[n]] = static_cast<int>(n);
    int end = 0;
    distances(part, end);
    const Keys from_one = distances(part, end);
    Keys between = distances(part, end);
    for (std::size_t n = 0; n < part.size(); ++n) between[n] = from_one[n] - between[n];
    smooth(part, between);
    std::array<Cut, 3> cuts{cut_by(part, Keys(part.size())), cut_by(part, from_one),
                            cut_by(part, between)};
    for (const int row : part) places_[row] = -1;
    return std::move(*std::min_element(cuts.begin(), cuts.end(), [](const Cut& a, const Cut& b) {
      return a.separator.size() < b.separator.size();
    }));
  }

  /// Returns the highest fronts of the part: several if it falls apart with no separator.
  std::vector<int> add_fronts(const Part& part) {
    Part own;
    std::vector<int> children;
    const auto add_child = [&](const Part& child) {
      for (const int front : add_fronts(child)) children.push_back(front);
    };
    if (part.size() <= Dissection::leaf_size) {
      own = part;
    } else {
      const Cut cut = bisect(part);
      own = cut.separator;
      for (const Part& half : cut.halves) {
        if (half.size() <= Dissection::leaf_size || cut.separator.size() >= Dissection::short_cut) {
          add_child(half);
          continue;
        }
        const Cut second = bisect(half);
        own.insert(own.end(), second.separator.begin(), second.separator.end());
        for (const Part& quarter : second.halves) add_child(quarter);
      }
    }
    if (own.empty()) return children;
    int height = 0;
    for (const int child : children) height = std::max(height, result_.fronts[child].height + 1);
    result_.fronts.push_back({static_cast<int>(result_.order.size()), static_cast<int>(own.size()),
                              height, std::move(children)});
    result_.order.insert(result_.order.end(), own.begin(), own.end());
    return {static_cast<int>(result_.fronts.size()) - 1};
  }

  SparseRows graph_;
  std::vector<int> places_;  ///< of each row in the part that is being cut, or -1
  Dissection result_;
};

}  // namespace

Dissection dissect(const SparseRows& matrix) { return Dissector(matrix).result(); }

}  // namespace overwave
