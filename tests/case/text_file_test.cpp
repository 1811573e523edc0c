#include "core/files/text_file.hpp"

#include <gtest/gtest.h>

#include <random>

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

TEST(TextFile, CodePagesAreFoundOrDeclared) {
  const std::vector<std::pair<std::string, std::string>> examples{
      {"Gr\xF6\xDF"
       "e \xE0 20 \xB0",
       "Größe à 20 °"},
      {"\xCF\xF0\xEE\xF4\xE8\xEB\xFC \xEA\xF0\xFB\xEB\xE0", "Профиль крыла"},
      {"\x95\x5C\x8E\xA6\x83\x5C\x83\x74\x83\x67", "表示ソフト"},
      {"Värö, pasted: \xEB", "Värö, pasted: ë"},
      {"# coding: cp1250\n\xA3\xF3\x64\x9F", "# coding: cp1250\nŁódź"},
      {"# coding: cp1250\nŁódź", "# coding: cp1250\nŁódź"}};
  for (const auto& [bytes, text] : examples) EXPECT_EQ(decode_text(bytes, "a"), text);
  EXPECT_THROW(decode_text("# coding: runes\n\xA3", "a"), InputError);
}

TEST(TextFile, AGuessedCodePageIsReportedIfItMatters) {
  const std::string rest = R"(
    grid = [{ name = "a", type = "box", min = [0], max = [1], cells = [9], boundary = "neumann" }]
    time.end = 1)";
  EXPECT_TRUE(parse_case("# caf\xE9" + rest).warnings.empty());
  const CaseSpec spec = parse_case("title = \"\x95\x5C\"" + rest);
  EXPECT_EQ(spec.title, "表");
  ASSERT_EQ(spec.warnings.size(), 1U);
  EXPECT_NE(spec.warnings[0].find("guessed to be cp932"), std::string::npos);
}

TEST(TextFile, RandomBytesGiveValidTextOrARefusal) {
  std::mt19937 random(5);
  for (int trial = 0; trial < 500; ++trial) {
    std::string bytes(1 + random() % 40, ' ');
    for (char& c : bytes) c = static_cast<char>(random());
    std::string text;
    if (refusal([&] { text = decode_text(bytes, "a"); }) != "accepted") continue;
    EXPECT_EQ(to_utf8(text, "a").guessed, "");
  }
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
