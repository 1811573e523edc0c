// Sparse matrices on the host whose rows, and whose columns, are shared out among the ranks.
#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "core/sparse_rows.hpp"
#include "parallel/communicator.hpp"

namespace overwave {

/// Each rank owns one stretch of the entries of a vector.
class Ownership {
 public:
  /// Collective.
  Ownership(const Communicator& world, int own);

  const Communicator& world() const { return world_; }
  std::int64_t first(int rank) const { return firsts_[rank]; }
  std::int64_t first() const { return first(world_.rank()); }
  int own() const { return static_cast<int>(first(world_.rank() + 1) - first()); }
  std::int64_t total() const { return firsts_.back(); }
  int owner(std::int64_t entry) const;

 private:
  Communicator world_;
  std::vector<std::int64_t> firsts_;
};

/// This rank's rows. Its own columns count from zero, and those of other ranks follow them.
class SharedRows : public SparseRows {
 public:
  explicit SharedRows(Ownership of_columns) : ownership(std::move(of_columns)) {}

  /// The local column of an entry of the whole vector; a new one for a foreign entry not yet seen.
  int local(std::int64_t entry);
  std::int64_t global(int column) const;
  int width() const { return ownership.own() + static_cast<int>(foreign.size()); }

  /// Sums a row's entries that share a column, and leaves `foreign` with those in use, rising.
  /// The functions below take and give matrices in this form.
  void compress();

  Ownership ownership;
  std::vector<std::int64_t> foreign;

 private:
  std::unordered_map<std::int64_t, int> foreign_columns_;
};

/// For each rank, the own columns here that are foreign there, in its order. Collective.
std::vector<std::vector<int>> columns_wanted(const SharedRows& matrix);

/// Appends the values of the foreign columns to those of the own ones. Collective.
void append_foreign(const SharedRows& matrix, std::vector<double>& values);

/// Collective.
SharedRows product(const SharedRows& left, const SharedRows& right);

/// `rows` is the ownership of the matrix' rows. Collective.
SharedRows transposed(const SharedRows& matrix, const Ownership& rows);

/// The interpolation to the rows of a diffusion-like matrix from about half of them. It follows
/// the strong couplings, so stretched cells are coarsened across their thin direction only. Rows
/// whose diagonal outweighs the rest get no coarse value: smoothing alone serves them. Collective.
SharedRows coarse_interpolation(const SharedRows& matrix);

}  // namespace overwave
