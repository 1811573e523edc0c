#include "tests/app/program_test.hpp"

#include <nlohmann/json.hpp>

#include "io/files/hdf5_file.hpp"

namespace overwave {
namespace {

constexpr const char* hole_case = R"toml(
[parameters]
j = 2
k = 2
duration = 1

[domain]
spacing = "0.1 / j"

[[grid]]
name = "background"
type = "box"
min = [-1, -1]
max = [1, 1.2]
boundary = "exact"

[[grid]]
name = "hole"
type = "annulus"
center = [0.1, 0]
radius = [0.35, 0.6]
stepping = "implicit"
boundary = { inner = "exact" }

[exact]
u = "sin(k * (0.6 * x + 0.8 * y - t))"

[time]
end = "duration"
dt = 0.015625

[output]
pictures = false
)toml";

constexpr const char* string_case = R"toml(
[parameters]
j = 4

[domain]
spacing = "0.1 / j"

[[grid]]
name = "string"
type = "box"
min = [0]
max = [1]
boundary = "dirichlet"

[exact]
u = "sin(pi * x) * cos(pi * t)"

[time]
end = 0.7

[output]
pictures = false
)toml";

Hdf5Id open_file(const std::filesystem::path& path) {
  return Hdf5Id(H5Fopen(path.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT));
}

}  // namespace

ProgramTest::ProgramTest() {
  write_file(work / "hole.toml", hole_case);
  write_file(work / "string.toml", string_case);
}

Outcome ProgramTest::overwave(const std::string& arguments, Launch launch) const {
  return Process(work.path(), arguments, launch).wait();
}

Outcome ProgramTest::expect(int status, const std::string& arguments, Launch launch) const {
  Outcome outcome = overwave(arguments, launch);
  EXPECT_EQ(outcome.status, status) << arguments << '\n' << outcome;
  EXPECT_EQ(occurrences(outcome.err, "error: "), status == 1 || status == 2 ? 1 : 0) << outcome;
  EXPECT_EQ(occurrences(outcome.err, "HDF5"), 0) << outcome;
  return outcome;
}

std::set<std::string> ProgramTest::files_in(const std::string& folder) const {
  std::set<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator(work / folder)) {
    names.insert(entry.path().filename());
  }
  return names;
}

void ProgramTest::expect_same_results(const std::string& folder, const std::string& other) const {
  EXPECT_EQ(text(folder + "/history.csv"), text(other + "/history.csv"));
  EXPECT_EQ(text(folder + "/solution.xdmf"), text(other + "/solution.xdmf"));
  const std::string file = folder + "/solution.h5";
  const std::string other_file = other + "/solution.h5";
  EXPECT_EQ(dataset(file, "/time"), dataset(other_file, "/time"));
  EXPECT_THAT(members(file, "/"), testing::ElementsAre("grids", "time"));
  for (const std::string& grid : members(other_file, "/grids")) {
    const std::string group = "/grids/" + grid + "/u/";
    ASSERT_EQ(members(file, group), members(other_file, group));
    for (const std::string& name : members(file, group)) {
      EXPECT_TRUE(dataset(file, group + name) == dataset(other_file, group + name))
          << group << name;
    }
  }
}

std::string ProgramTest::summary_text(const std::string& folder, const std::string& pointer) const {
  const auto json = nlohmann::json::parse(text(folder + "/summary.json"));
  const auto value = json.value(nlohmann::json::json_pointer(pointer), nlohmann::json("absent"));
  return value.is_string() ? value.get<std::string>() : value.dump();
}

double ProgramTest::summary_number(const std::string& folder, const std::string& pointer) const {
  return std::stod(summary_text(folder, pointer));
}

std::vector<double> ProgramTest::dataset(const std::string& file, const std::string& name) const {
  return Hdf5File(work / file).list<double>(name);
}

std::vector<double> ProgramTest::attribute(const std::string& file, const std::string& object,
                                           const std::string& name) const {
  const Hdf5Id found(H5Aopen_by_name(*open_file(work / file), object.c_str(), name.c_str(),
                                     H5P_DEFAULT, H5P_DEFAULT));
  std::vector<double> values(H5Sget_simple_extent_npoints(*Hdf5Id(H5Aget_space(*found))));
  H5Aread(*found, H5T_NATIVE_DOUBLE, values.data());
  return values;
}

std::set<std::string> ProgramTest::members(const std::string& file,
                                           const std::string& group) const {
  std::set<std::string> names;
  const auto keep = [](hid_t, const char* name, const H5L_info_t*, void* kept) {
    static_cast<std::set<std::string>*>(kept)->insert(name);
    return 0;
  };
  H5Literate_by_name(*open_file(work / file), group.c_str(), H5_INDEX_NAME, H5_ITER_INC, nullptr,
                     keep, &names, H5P_DEFAULT);
  return names;
}

std::vector<std::vector<double>> ProgramTest::rows(const std::string& file) const {
  std::vector<std::vector<double>> table;
  std::istringstream lines(text(file));
  std::string line;
  for (std::getline(lines, line); std::getline(lines, line);) {
    std::istringstream cells(line);
    table.emplace_back();
    for (std::string cell; std::getline(cells, cell, ',');)
      table.back().push_back(std::atof(cell.c_str()));
  }
  return table;
}

int occurrences(const std::string& text, const std::string& part) {
  int count = 0;
  for (auto at = text.find(part); at != std::string::npos; at = text.find(part, at + 1)) ++count;
  return count;
}

}  // namespace overwave
