#include "core/files/number_table.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <boost/algorithm/string/replace.hpp>
#include <cmath>
#include <random>

#include "core/files/text_file.hpp"
#include "sample_case.hpp"

namespace overwave {
namespace {

using Columns = std::vector<std::vector<double>>;

const TableForm form{"sample", "Give a time and a value.", 2, {{"time"}}};

std::string one_of(const std::vector<std::string>& choices, std::mt19937& random) {
  return choices[random() % choices.size()];
}

Columns random_columns(std::mt19937& random) {
  Columns columns(2 + random() % 2, std::vector<double>(3 + random() % 8));
  for (std::vector<double>& column : columns) {
    for (double& value : column) {
      const double digits = static_cast<double>(random() % 2001) - 1000;
      value = std::ldexp(digits, static_cast<int>(random() % 30) - 25);
    }
  }
  return columns;
}

/// With a random mix of the habits of people and spreadsheets.
std::string saved(const Columns& columns, std::mt19937& random) {
  const std::string gap = one_of({",", ", ", ";", "; ", "\t", "  "}, random);
  const std::string quote = one_of({"", "", "\""}, random);
  const std::string point = gap[0] == ',' && quote.empty() ? "." : one_of({".", ","}, random);
  const std::string minus = one_of({"-", "\u2212"}, random);
  const std::string end = one_of({"\n", "\r\n", "\r"}, random);
  const std::string style = one_of({"{}", "{:.16E}", "{:+}"}, random);
  std::string text = one_of({"", "\uFEFF"}, random);
  text += one_of({"", "Gauge 2, north basin" + end, "# 1.5 2.5" + end}, random);
  text += one_of({"", "Time" + gap + "value" + end}, random);
  for (std::size_t row = 0; row < columns[0].size(); ++row) {
    for (const std::vector<double>& column : columns) {
      std::string cell = fmt::format(fmt::runtime(style), column[row]);
      boost::replace_all(cell, ".", point);
      boost::replace_all(cell, "-", minus);
      text += (&column == columns.data() ? "" : gap) + quote + cell + quote;
    }
    text += end + one_of({"", "", "", end, gap + end}, random);
  }
  return text;
}

Columns read_columns(const std::string& bytes) {
  return parse_number_table(decode_text(bytes, "a.csv"), "a.csv", form).columns;
}

TEST(NumberTable, AnyMixOfHabitsGivesTheSameNumbers) {
  std::mt19937 random(11);
  for (int trial = 0; trial < 3000; ++trial) {
    const Columns columns = random_columns(random);
    const std::string text = saved(columns, random);
    Columns found;
    ASSERT_EQ(refusal([&] { found = read_columns(text); }), "accepted") << text;
    ASSERT_EQ(found, columns) << text;
  }
}

TEST(NumberTable, ARowWithALostCellIsNeverDroppedInSilence) {
  std::mt19937 random(12);
  for (int trial = 0; trial < 3000; ++trial) {
    Columns columns = random_columns(random);
    std::vector<double>& column = columns[random() % columns.size()];
    column[random() % column.size()] = random() % 2 == 0 ? NAN : -INFINITY;
    const std::string text = saved(columns, random);
    ASSERT_EQ(refusal([&] { read_columns(text); }).rfind("a.csv:", 0), 0U) << text;
  }
}

TEST(NumberTable, AFirstRowWithALostValueIsNotATitle) {
  for (const std::string cell : {"nan", "NAN", "#DIV/0!", "\"#N/A\""}) {
    const std::string text = "time,value\n0," + cell + "\n1,2\n2,3\n";
    EXPECT_EQ(refusal([&] { read_columns(text); }).rfind("a.csv:2", 0), 0U) << text;
  }
}

}  // namespace
}  // namespace overwave
