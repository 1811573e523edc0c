#include "overset/bounds_tree.hpp"

#include <algorithm>
#include <numeric>

namespace overwave {

BoundsTree::BoundsTree(const std::vector<Bounds>& boxes) {
  std::vector<int> order(boxes.size());
  std::iota(order.begin(), order.end(), 0);
  if (!order.empty()) add_node(boxes, order.data(), order.data() + order.size());
}

void BoundsTree::add_node(const std::vector<Bounds>& boxes, int* first, int* last) {
  Bounds all = boxes[*first];
  Bounds centers{all.center(), all.center()};
  std::for_each(first, last, [&](int box) {
    all.include(boxes[box].min);
    all.include(boxes[box].max);
    centers.include(boxes[box].center());
  });
  const std::size_t self = nodes_.size();
  nodes_.push_back({all, last - first == 1 ? *first : -1, static_cast<int>(self) + 1});
  if (last - first == 1) return;

  // The boxes are halved along the axis on which their centres spread the most.
  const Vec3 spread = centers.max - centers.min;
  const auto axis =
      static_cast<int>(std::max_element(spread.data(), spread.data() + 3) - spread.data());
  int* const middle = first + (last - first) / 2;
  std::nth_element(first, middle, last,
                   [&](int a, int b) { return boxes[a].center()[axis] < boxes[b].center()[axis]; });
  add_node(boxes, first, middle);
  add_node(boxes, middle, last);
  nodes_[self].after = static_cast<int>(nodes_.size());
}

}  // namespace overwave
