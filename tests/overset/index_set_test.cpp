#include "core/index_set.hpp"

#include <gtest/gtest.h>

#include <random>

namespace overwave {
namespace {

const IndexBox whole{{-9, -5, -4}, {14, 8, 6}};

IndexSet random_set(std::mt19937& random) {
  const auto below = [&](int limit) { return static_cast<int>(random() % limit); };
  std::vector<Span> spans(below(40));
  for (Span& span : spans) {
    span = {below(3) - 1, below(5) - 2, below(12) - 6, 0};
    span.end = span.begin + 1 + below(4);
  }
  return IndexSet(spans);
}

template <class Rule>
void expect_members(const IndexSet& set, const Rule& belongs) {
  std::vector<Index3> expected;
  for_each_node(whole, [&](const Index3& node) {
    ASSERT_EQ(set.contains(node), belongs(node));
    if (belongs(node)) expected.push_back(node);
  });
  std::vector<Index3> visited;
  for_each_node(set, [&](const Index3& node) { visited.push_back(node); });
  EXPECT_EQ(visited, expected);
  EXPECT_EQ(set.size(), static_cast<std::int64_t>(expected.size()));
  EXPECT_EQ(set.spans().size(), IndexSet(expected).spans().size());
}

TEST(IndexSet, OperationsAgreeWithTheirDefinitions) {
  std::mt19937 random(1);
  const IndexBox window{{-2, -1, 0}, {3, 2, 2}};
  for (int trial = 0; trial < 60; ++trial) {
    const IndexSet a = random_set(random);
    const IndexSet b = random_set(random);
    const int axis = trial % 3;
    expect_members(a | b, [&](const Index3& n) { return a.contains(n) || b.contains(n); });
    expect_members(a & b, [&](const Index3& n) { return a.contains(n) && b.contains(n); });
    expect_members(a - b, [&](const Index3& n) { return a.contains(n) && !b.contains(n); });
    expect_members(a.clipped(window),
                   [&](const Index3& n) { return a.contains(n) && window.contains(n); });
    expect_members(a.swept(axis, -1, 2), [&](const Index3& n) {
      return a.contains(shifted(n, axis, 1)) || a.contains(n) || a.contains(shifted(n, axis, -1)) ||
             a.contains(shifted(n, axis, -2));
    });
  }
}

}  // namespace
}  // namespace overwave
