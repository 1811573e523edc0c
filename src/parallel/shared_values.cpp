#include "parallel/shared_values.hpp"

#include <map>
#include <set>

namespace overwave {

SharedValues::SharedValues(const std::vector<int>& owners, const Reads& reads, int rank)
    : places(owners.size(), -1) {
  for (int number = 0; number < static_cast<int>(owners.size()); ++number) {
    if (owners[number] != rank) continue;
    places[number] = static_cast<int>(own.size());
    own.push_back(number);
  }
  std::map<int, std::set<int>> outgoing, incoming;
  if (own.size() < owners.size()) {
    reads([&](int reader, int number) {
      if (reader == owners[number]) return;
      if (owners[number] == rank) outgoing[reader].insert(number);
      if (reader == rank) incoming[owners[number]].insert(number);
    });
  }
  for (const auto& [reader, numbers] : outgoing) {
    sends.push_back({reader, static_cast<int>(sent.size()), static_cast<int>(numbers.size())});
    sent.insert(sent.end(), numbers.begin(), numbers.end());
  }
  size = first_received();
  for (const auto& [owner, numbers] : incoming) {
    receives.push_back({owner, size - first_received(), static_cast<int>(numbers.size())});
    for (const int number : numbers) places[number] = size++;
  }
}

}  // namespace overwave
