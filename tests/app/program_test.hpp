#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <set>
#include <string>
#include <vector>

#include "tests/app/process.hpp"

namespace overwave {

/// Works in a folder that holds hole.toml, a plane wave round a body with an implicit grid, and
/// string.toml, a standing wave in 1D. Neither draws pictures. Paths are relative to that folder.
class ProgramTest : public testing::Test {
 protected:
  ProgramTest();

  Outcome overwave(const std::string& arguments, Launch launch = {}) const;

  /// Runs it, and expects this exit status. A failure must come with exactly one message.
  Outcome expect(int status, const std::string& arguments, Launch launch = {}) const;

  std::set<std::string> files_in(const std::string& folder) const;
  std::string text(const std::string& file) const { return contents(work / file); }
  bool exists(const std::string& file) const { return std::filesystem::exists(work / file); }

  /// Expects the two folders to hold the same snapshots and history, byte for byte.
  void expect_same_results(const std::string& folder, const std::string& other) const;

  /// A value of summary.json by its JSON pointer, such as "/solver/method". Absent reads "absent".
  std::string summary_text(const std::string& folder, const std::string& pointer) const;
  double summary_number(const std::string& folder, const std::string& pointer) const;

  std::vector<double> dataset(const std::string& file, const std::string& name) const;
  std::vector<double> attribute(const std::string& file, const std::string& object,
                                const std::string& name) const;

  /// The names in an HDF5 group.
  std::set<std::string> members(const std::string& file, const std::string& group) const;

  /// The rows of a CSV file of numbers, without its header.
  std::vector<std::vector<double>> rows(const std::string& file) const;

  Scratch work;
};

int occurrences(const std::string& text, const std::string& part);

}  // namespace overwave
