#include "case/text_file.hpp"

#include <gtest/gtest.h>

#include "sample_case.hpp"

namespace overwave {
namespace {

template <class Text>
std::string bytes_of(const Text& text, bool big_endian) {
  std::string bytes;
  for (const auto unit : text) {
    for (std::size_t i = 0; i < sizeof unit; ++i) {
      bytes += static_cast<char>(unit >> (8 * (big_endian ? sizeof unit - 1 - i : i)));
    }
  }
  return bytes;
}

TEST(TextFile, EveryWayOfSavingGivesTheSameText) {
  std::vector<std::string> saved{
      "caf\xE9\r\n\x96"
      "1.5\xA0x\r\n\x1A",
      "\uFEFFcaf\u00E9\r\u22121.5 x\r"};
  const std::u16string wide = u"\uFEFFcaf\u00E9\r\n\u22121.5 x\r\n";
  for (const bool big_endian : {false, true}) {
    saved.push_back(bytes_of(wide, big_endian));
    saved.push_back(bytes_of(wide.substr(1), big_endian));
    saved.push_back(bytes_of(std::u32string(wide.begin(), wide.end()), big_endian));
  }
  for (const std::string& bytes : saved) EXPECT_EQ(decode_text(bytes, "a"), "caf\u00E9\n-1.5 x\n");
}

TEST(TextFile, KeepsLongTextAndItsDashes) {
  std::string text;
  for (int i = 0; i < 3000; ++i) text += "Navier\u2013Stokes \U0001F30A\n";
  EXPECT_EQ(decode_text(text, "a"), text);
}

TEST(TextFile, RefusesWhatIsNotAReadableTextFile) {
  const auto refusal_of = [](const std::string& name, std::uintmax_t limit) {
    return refusal([&] { read_text_file(OVERWAVE_SOURCE_DIR "/" + name, "case.toml:3", limit); });
  };
  EXPECT_EQ(refusal_of("cases/disk.toml", 10000), "accepted");
  EXPECT_NE(refusal_of("cases/disk.toml", 10).find("the limit is"), std::string::npos);
  EXPECT_NE(refusal_of("cases", 10000).find("it is a folder"), std::string::npos);
  EXPECT_EQ(refusal_of("missing", 10000).rfind("case.toml:3: cannot read", 0), 0);
  EXPECT_THROW(decode_text(std::string("binary\0data", 11), "a"), InputError);
  EXPECT_THROW(decode_text("\xFF\xFE"
                           "odd",
                           "a"),
               InputError);
}

}  // namespace
}  // namespace overwave
