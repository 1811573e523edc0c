#include "linear/device/shared_matrix.hpp"

#include "kernels/relaxation.hpp"

namespace overwave {

SharedMatrix::SharedMatrix(const std::string& label, const SharedRows& rows)
    : rows_(label, rows), first_received_(rows.ownership.own()), first_sent_(rows.width()) {
  const std::vector<std::vector<int>> wanted = columns_wanted(rows);
  std::vector<int> sent;
  std::vector<Message> sends, receives;
  for (int rank = 0; rank < static_cast<int>(wanted.size()); ++rank) {
    if (wanted[rank].empty()) continue;
    sends.push_back({rank, static_cast<int>(sent.size()), static_cast<int>(wanted[rank].size())});
    sent.insert(sent.end(), wanted[rank].begin(), wanted[rank].end());
  }
  for (int n = 0; n < static_cast<int>(rows.foreign.size()); ++n) {
    const int rank = rows.ownership.owner(rows.foreign[n]);
    if (receives.empty() || receives.back().rank != rank) receives.push_back({rank, n, 0});
    ++receives.back().count;
  }
  sent_ = upload(label + "::sent", sent);
  exchange_.emplace(rows.ownership.world(), sends, receives, [] { return false; });
}

RowViews SharedMatrix::ready_for(const Space& space, Field x) {
  if (!exchange_->empty()) {
    pack_entries(space, sent_, first_sent_, x);
    exchange_->start(space, x, first_sent_, first_received_);
    exchange_->finish();
  }
  return rows_.views();
}

}  // namespace overwave
