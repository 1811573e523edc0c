#include "core/index_set.hpp"

#include <algorithm>
#include <tuple>

namespace overwave {
namespace {

bool same_row(const Span& a, const Span& b) { return a.k == b.k && a.j == b.j; }

bool starts_before(const Span& a, const Span& b) {
  return std::tie(a.k, a.j, a.begin) < std::tie(b.k, b.j, b.begin);
}

bool wholly_before(const Span& a, const Span& b) {
  return std::tie(a.k, a.j, a.end) <= std::tie(b.k, b.j, b.begin);
}

std::vector<Span> unit_spans(const std::vector<Index3>& nodes) {
  std::vector<Span> spans;
  spans.reserve(nodes.size());
  for (const Index3& node : nodes) spans.push_back({node[2], node[1], node[0], node[0] + 1});
  return spans;
}

}  // namespace

IndexSet::IndexSet(const IndexBox& box) {
  if (box.empty()) return;
  for (int k = box.lo[2]; k < box.hi[2]; ++k) {
    for (int j = box.lo[1]; j < box.hi[1]; ++j) spans_.push_back({k, j, box.lo[0], box.hi[0]});
  }
}

IndexSet::IndexSet(std::vector<Span> spans) {
  const auto before = [](const Span& a, const Span& b) { return starts_before(a, b); };
  if (!std::is_sorted(spans.begin(), spans.end(), before))
    std::sort(spans.begin(), spans.end(), before);
  for (const Span& span : spans) append(span);
}

IndexSet::IndexSet(const std::vector<Index3>& nodes) : IndexSet(unit_spans(nodes)) {}

void IndexSet::append(const Span& span) {
  if (span.length() <= 0) return;
  if (!spans_.empty() && same_row(spans_.back(), span) && span.begin <= spans_.back().end) {
    spans_.back().end = std::max(spans_.back().end, span.end);
  } else {
    spans_.push_back(span);
  }
}

std::int64_t IndexSet::size() const {
  std::int64_t count = 0;
  for (const Span& span : spans_) count += span.length();
  return count;
}

bool IndexSet::contains(const Index3& node) const {
  const Span point{node[2], node[1], node[0], node[0] + 1};
  const auto span = std::lower_bound(spans_.begin(), spans_.end(), point, wholly_before);
  return span != spans_.end() && !wholly_before(point, *span);
}

IndexBox IndexSet::bounds() const {
  if (empty()) return {{0, 0, 0}, {0, 0, 0}};
  IndexBox box{spans_[0].first(), spans_[0].first()};
  for (const Span& span : spans_) {
    const Index3 past{span.end, span.j + 1, span.k + 1};
    for (int axis = 0; axis < 3; ++axis) {
      box.lo[axis] = std::min(box.lo[axis], span.first()[axis]);
      box.hi[axis] = std::max(box.hi[axis], past[axis]);
    }
  }
  return box;
}

IndexSet IndexSet::shifted(const Index3& by) const {
  IndexSet moved = *this;
  for (Span& s : moved.spans_) s = {s.k + by[2], s.j + by[1], s.begin + by[0], s.end + by[0]};
  return moved;
}

IndexSet IndexSet::clipped(const IndexBox& box) const {
  IndexSet part;
  for (int k = box.lo[2]; k < box.hi[2]; ++k) {
    const Span start{k, box.lo[1], box.lo[0], box.hi[0]};
    auto span = std::lower_bound(spans_.begin(), spans_.end(), start, wholly_before);
    while (span != spans_.end() && span->k == k && span->j < box.hi[1]) {
      if (span->end > box.lo[0] && span->begin < box.hi[0]) {
        part.append({k, span->j, std::max(span->begin, box.lo[0]), std::min(span->end, box.hi[0])});
        ++span;
        continue;
      }
      // A row that passes many bodies has many spans, so those outside the box are skipped.
      const int row = span->end <= box.lo[0] ? span->j : span->j + 1;
      span = std::lower_bound(span + 1, spans_.end(), Span{k, row, box.lo[0], box.hi[0]},
                              wholly_before);
    }
  }
  return part;
}

IndexSet IndexSet::swept(int axis, int from, int to) const {
  IndexSet result = shifted(overwave::shifted(Index3{}, axis, from));
  for (int covered = 1; covered <= to - from;) {
    const int step = std::min(covered, to - from + 1 - covered);
    result = result | result.shifted(overwave::shifted(Index3{}, axis, step));
    covered += step;
  }
  return result;
}

IndexSet operator|(const IndexSet& a, const IndexSet& b) {
  if (a.empty() || b.empty()) return a.empty() ? b : a;
  IndexSet both;
  both.spans_.reserve(std::max(a.spans_.size(), b.spans_.size()) * 9 / 8);
  auto left = a.spans_.begin();
  auto right = b.spans_.begin();
  while (left != a.spans_.end() || right != b.spans_.end()) {
    const bool take_left =
        right == b.spans_.end() || (left != a.spans_.end() && starts_before(*left, *right));
    both.append(take_left ? *left++ : *right++);
  }
  return both;
}

IndexSet operator-(const IndexSet& a, const IndexSet& b) {
  if (b.empty()) return a;
  IndexSet rest;
  auto next = b.spans_.begin();
  for (Span span : a.spans_) {
    while (next != b.spans_.end() && wholly_before(*next, span)) ++next;
    for (auto cut = next; cut != b.spans_.end() && !wholly_before(span, *cut); ++cut) {
      rest.append({span.k, span.j, span.begin, cut->begin});
      span.begin = cut->end;
    }
    rest.append(span);
  }
  return rest;
}

IndexSet operator&(const IndexSet& a, const IndexSet& b) {
  IndexSet common;
  common.spans_.reserve(std::min(a.spans_.size(), b.spans_.size()));
  auto next = b.spans_.begin();
  for (const Span& span : a.spans_) {
    while (next != b.spans_.end() && wholly_before(*next, span)) ++next;
    for (auto met = next; met != b.spans_.end() && !wholly_before(span, *met); ++met) {
      common.spans_.push_back(
          {span.k, span.j, std::max(span.begin, met->begin), std::min(span.end, met->end)});
    }
  }
  return common;
}

void for_each_node_in_threads(const IndexSet& set,
                              const std::function<void(const Index3&)>& visit) {
  const std::vector<Span>& spans = set.spans();
#pragma omp parallel for schedule(dynamic, 4) if (set.size() > 2000)
  for (auto span = spans.begin(); span < spans.end(); ++span) {
    for (Index3 node = span->first(); node[0] < span->end; ++node[0]) visit(node);
  }
}

}  // namespace overwave
