#include "linear/shared_rows.hpp"

#include <algorithm>
#include <cmath>

namespace overwave {
namespace {

using Messages = std::vector<std::vector<double>>;

/// Sums terms into the last row of a matrix, one entry for each column.
class RowSum {
 public:
  RowSum(SparseRows& rows, int width) : rows_(rows), places_(width, -1) {}

  void add(int column, double weight) {
    std::int64_t& place = places_[column];
    if (place >= rows_.starts.back()) {
      rows_.weights[place] += weight;
    } else {
      place = static_cast<std::int64_t>(rows_.columns.size());
      rows_.add(column, weight);
    }
  }

 private:
  SparseRows& rows_;
  std::vector<std::int64_t> places_;
};

}  // namespace

Ownership::Ownership(const Communicator& world, int own) : world_(world), firsts_{0} {
  std::vector<double> counts(world.size());
  counts[world.rank()] = own;
  world.sum(counts.data(), world.size());
  for (const double count : counts) firsts_.push_back(firsts_.back() + std::llround(count));
}

int Ownership::owner(std::int64_t entry) const {
  return static_cast<int>(std::upper_bound(firsts_.begin(), firsts_.end(), entry) -
                          firsts_.begin() - 1);
}

int SharedRows::local(std::int64_t entry) {
  const std::int64_t column = entry - ownership.first();
  if (column >= 0 && column < ownership.own()) return static_cast<int>(column);
  const auto [known, fresh] = foreign_columns_.try_emplace(entry, width());
  if (fresh) foreign.push_back(entry);
  return known->second;
}

std::int64_t SharedRows::global(int column) const {
  return column < ownership.own() ? ownership.first() + column : foreign[column - ownership.own()];
}

void SharedRows::compress() {
  const int own = ownership.own();
  std::vector<std::int64_t> used;
  for (const int column : columns) {
    if (column >= own) used.push_back(global(column));
  }
  std::sort(used.begin(), used.end());
  SharedRows result(ownership);
  for (const std::int64_t entry : used) result.local(entry);
  RowSum sum(result, result.width());
  for (int row = 0; row < rows(); ++row) {
    for (auto n = starts[row]; n < starts[row + 1]; ++n) {
      sum.add(columns[n] < own ? columns[n] : result.local(global(columns[n])), weights[n]);
    }
    result.end_row();
  }
  result.columns.shrink_to_fit();
  result.weights.shrink_to_fit();
  *this = std::move(result);
}

std::vector<std::vector<int>> columns_wanted(const SharedRows& matrix) {
  const Ownership& ownership = matrix.ownership;
  Messages asked(ownership.world().size());
  for (const std::int64_t entry : matrix.foreign) {
    const int rank = ownership.owner(entry);
    asked[rank].push_back(static_cast<double>(entry - ownership.first(rank)));
  }
  std::vector<std::vector<int>> wanted;
  for (const std::vector<double>& list : ownership.world().all_to_all(asked)) {
    wanted.emplace_back(list.begin(), list.end());
  }
  return wanted;
}

void append_foreign(const SharedRows& matrix, std::vector<double>& values) {
  Messages answers;
  for (const std::vector<int>& wanted : columns_wanted(matrix)) {
    answers.emplace_back();
    for (const int column : wanted) answers.back().push_back(values[column]);
  }
  for (const std::vector<double>& part : matrix.ownership.world().all_to_all(answers)) {
    values.insert(values.end(), part.begin(), part.end());
  }
}

SharedRows product(const SharedRows& left, const SharedRows& right) {
  // Rows travel as a count, then pairs of a global column and a weight.
  Messages answers;
  for (const std::vector<int>& wanted : columns_wanted(left)) {
    std::vector<double>& out = answers.emplace_back();
    for (const int row : wanted) {
      out.push_back(static_cast<double>(right.starts[row + 1] - right.starts[row]));
      for (auto n = right.starts[row]; n < right.starts[row + 1]; ++n) {
        out.insert(out.end(),
                   {static_cast<double>(right.global(right.columns[n])), right.weights[n]});
      }
    }
  }
  SharedRows result(right.ownership);
  for (const std::int64_t entry : right.foreign) result.local(entry);
  SparseRows fetched;
  for (const std::vector<double>& in : left.ownership.world().all_to_all(answers)) {
    for (std::size_t at = 0; at < in.size(); fetched.end_row()) {
      for (auto count = std::llround(in[at++]); count > 0; --count, at += 2) {
        fetched.add(result.local(std::llround(in[at])), in[at + 1]);
      }
    }
  }

  RowSum sum(result, result.width());
  for (int row = 0; row < left.rows(); ++row) {
    for (auto n = left.starts[row]; n < left.starts[row + 1]; ++n) {
      const bool own = left.columns[n] < right.rows();
      const SparseRows& from = own ? static_cast<const SparseRows&>(right) : fetched;
      const int inner = left.columns[n] - (own ? 0 : right.rows());
      for (auto m = from.starts[inner]; m < from.starts[inner + 1]; ++m) {
        sum.add(from.columns[m], left.weights[n] * from.weights[m]);
      }
    }
    result.end_row();
  }
  result.compress();
  return result;
}

SharedRows transposed(const SharedRows& matrix, const Ownership& rows) {
  const Ownership& columns = matrix.ownership;
  Messages outgoing(rows.world().size());
  for_each_entry(matrix, [&](int row, int column, double weight) {
    if (column < columns.own()) return;
    const int rank = columns.owner(matrix.global(column));
    outgoing[rank].insert(outgoing[rank].end(),
                          {static_cast<double>(matrix.global(column) - columns.first(rank)),
                           static_cast<double>(rows.first() + row), weight});
  });
  const Messages incoming = rows.world().all_to_all(outgoing);
  SharedRows result(rows);
  static_cast<SparseRows&>(result) = rows_of_entries(columns.own(), [&](const auto& visit) {
    for_each_entry(matrix, [&](int row, int column, double weight) {
      if (column < columns.own()) visit(column, row, weight);
    });
    for (const std::vector<double>& in : incoming) {
      for (std::size_t at = 0; at < in.size(); at += 3) {
        visit(static_cast<int>(in[at]), result.local(std::llround(in[at + 1])), in[at + 2]);
      }
    }
  });
  result.compress();
  return result;
}

}  // namespace overwave
