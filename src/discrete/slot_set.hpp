#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

namespace overwave {

/// A set of slots, with a bit for each. Stretches are added and found a word at a time.
class SlotSet {
 public:
  explicit SlotSet(int slots = 0) : words_(slots / bits + 1) {}

  bool contains(int slot) const { return (words_[slot / bits] >> slot % bits & 1U) != 0; }

  void add(int first, int count = 1) {
    for (unsigned slot = first, end = first + count; slot < end;) {
      const unsigned taken = std::min(end - slot, bits - slot % bits);
      words_[slot / bits] |= all >> (bits - taken) << slot % bits;
      slot += taken;
    }
  }

  /// The first slot from `first` on that is in the set, or with `member` false that is not. It is
  /// `end` if there is none before that.
  int find(bool member, int first, int end) const {
    for (unsigned slot = first; static_cast<int>(slot) < end; slot += bits - slot % bits) {
      const std::uint64_t rest =
          (member ? words_[slot / bits] : ~words_[slot / bits]) >> slot % bits;
      if (rest != 0) return std::min(end, static_cast<int>(slot) + __builtin_ctzll(rest));
    }
    return end;
  }

 private:
  static constexpr unsigned bits = 64;
  static constexpr std::uint64_t all = ~std::uint64_t{0};

  std::vector<std::uint64_t> words_;
};

}  // namespace overwave
