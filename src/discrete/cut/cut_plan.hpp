// This rank's share of the cut operators, as sparse rows and messages.
#pragma once

#include <vector>

#include "discrete/cut/cut_operator.hpp"
#include "discrete/subdomain.hpp"

namespace overwave {

/// Where this rank keeps an unknown of a grid in the time levels, if it does.
std::optional<int> slot_of(const Subdomain& local, int grid, const CutUnknown& unknown);

/// The rows read one array. It holds this rank's unknowns, then those to send, those received, and
/// the data. Every rank has all the operators, so the plan needs no message.
struct CutPlan {
  explicit CutPlan(const Subdomain& local, int rank);

  struct Own {
    int slot;
    int wave;  ///< the place of the incident wave that is added to it, or -1
    double mass;
  };
  std::vector<Own> own;  ///< in the order of `CutOperator::unknowns`
  int stepped = 0, passed = 0;
  std::vector<int> sent;                 ///< their places among `own`
  std::vector<Message> sends, receives;  ///< offsets count from the first place of their kind
  int first_datum = 0;
  std::vector<CutDatum> data;
  std::vector<double> cells;        ///< by datum: the size of those of its grid
  SparseRows laplacian, remainder;  ///< with their powers of dt
};

}  // namespace overwave
