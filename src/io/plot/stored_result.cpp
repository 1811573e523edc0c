#include "io/plot/stored_result.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "case/tables.hpp"
#include "io/grid_file.hpp"
#include "io/slabs.hpp"

namespace overwave {
namespace {

StoredCase::Family read_family(const Entry& table) {
  StoredCase::Family family{table["name"].text(), table["type"].is_word("sphere"), {}};
  if (table["type"].is_word("box") && table["periodic"]) {
    for (const Entry& axis : table["periodic"].items())
      family.periodic[axis.choice({"x", "y", "z"})] = true;
  }
  return family;
}

void read_parts(const StoredResult& result, StoredCase& stored) {
  const Node document = parse_document(result.case_text(), result.path());
  CaseSpec spec;
  spec.domain.dimension = result.dimension();
  const Entry root(document, spec.parameters);
  if (const Entry title = root["title"]) stored.title = title.text();
  for (const Entry& table : root["grid"].items()) stored.families.push_back(read_family(table));
  read_parameters(root["parameters"], spec.parameters);
  if (const Entry omega = root["helmholtz"]["omega"]) stored.omega = omega.positive();
  // The built-in solutions take their frequency from the speed, which must then be one number.
  if (const Entry speed = root["domain"]["wave_speed"]; speed && root["exact"]["type"]) {
    spec.medium.speed = speed.positive();
  }
  if (root["incident"]["output"].is_word("scattered")) return;  // [exact] is the total field
  read_exact(root["exact"], spec);
  stored.exact = spec.exact;
}

}  // namespace

StoredCase read_stored_case(const StoredResult& result, std::vector<std::string>& warnings) {
  StoredCase stored;
  try {
    read_parts(result, stored);
  } catch (const InputError& error) {
    const std::string message = error.what();
    warnings.push_back(
        "no error is drawn, as the exact solution cannot be had from the stored case: " +
        message.substr(0, message.find('\n')));
  }
  return stored;
}

StoredResult::StoredResult(const std::filesystem::path& path)
    : path_(path.string()), file_(H5Fopen(path.c_str(), H5F_ACC_RDONLY, *unlocked_access())) {
  if (*file_ < 0) fail("it does not open as HDF5: " + errors_.cause());
  const std::vector<double> format = short_attribute(*file_, "/", "format");
  if (format.size() != 1) fail("it has no attribute \"format\"");
  if (format[0] > file_format) {
    throw InputError(path_, fmt::format("this result has the newer format {}", format[0]),
                     "Plot it with the version of overwave that wrote it.");
  }
  read_case();
  read_grids();
  if (H5Lexists(*file_, "time", H5P_DEFAULT) <= 0) return;
  const Hdf5Id times = open("/time");
  const std::vector<hsize_t> shape = dataset_shape(*times);
  if (shape.size() != 1) fail("/time is not a list");
  times_.resize(shape[0]);
  if (!times_.empty() &&
      H5Dread(*times, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, times_.data()) < 0) {
    fail("/time cannot be read");
  }
}

void StoredResult::fail(const std::string& cause) const {
  throw InputError(path_, "this is not a result of overwave, or it is damaged: " + cause,
                   "Give the folder that a run wrote, or the solution.h5 in it.");
}

Hdf5Id StoredResult::open(const std::string& dataset) const {
  Hdf5Id opened(H5Dopen2(*file_, dataset.c_str(), H5P_DEFAULT));
  if (*opened < 0) fail("it has no dataset " + in_quotes(dataset));
  // A shape can claim any size. Even a repacked file is not compressed this much.
  double size = 1;
  for (const hsize_t extent : dataset_shape(*opened)) size *= static_cast<double>(extent);
  if (size > 2000 * static_cast<double>(H5Dget_storage_size(*opened))) {
    fail("the values of " + in_quotes(dataset) + " were never written");
  }
  return opened;
}

void StoredResult::read_case() {
  const Hdf5Id attribute(H5Aopen(*file_, "case", H5P_DEFAULT));
  const Hdf5Id type(H5Aget_type(*attribute));
  char* characters = nullptr;
  if (H5Tis_variable_str(*type) <= 0 ||
      H5Sget_simple_extent_npoints(*Hdf5Id(H5Aget_space(*attribute))) != 1 ||
      H5Aread(*attribute, *type, static_cast<void*>(&characters)) < 0 || characters == nullptr) {
    fail("it has no attribute \"case\"");
  }
  case_ = characters;
  H5free_memory(characters);
}

void StoredResult::read_grids() {
  std::multimap<double, Grid> by_priority;
  for (const std::string& name : member_names(*file_, "/grids")) {
    const std::vector<hsize_t> shape = dataset_shape(*open("/grids/" + name + "/mask"));
    const auto fits = [](hsize_t extent) { return extent > 1 && extent < 2000000000; };
    if (by_priority.empty()) dimension_ = static_cast<int>(shape.size());
    if (dimension_ < 1 || dimension_ > 3 || static_cast<int>(shape.size()) != dimension_ ||
        !std::all_of(shape.begin(), shape.end(), fits)) {
      fail("the mask of " + in_quotes(name) + " does not have the shape of a grid");
    }
    Grid grid{name, {}};
    std::copy(shape.rbegin(), shape.rend(), grid.nodes.hi.begin());
    const std::vector<double> priority = short_attribute(*file_, "/grids/" + name, "priority");
    by_priority.emplace(priority.empty() || std::isnan(priority[0]) ? 0 : priority[0], grid);
  }
  if (by_priority.empty()) fail("it holds no grids");
  for (const auto& [priority, grid] : by_priority) grids_.push_back(grid);
}

bool StoredResult::has(int grid, const std::string& dataset) const {
  return H5Lexists(*file_, (group(grid) + "/" + dataset).c_str(), H5P_DEFAULT) > 0;
}

std::vector<double> StoredResult::of_bodies(const std::string& dataset, bool optional) const {
  if (H5Lexists(*file_, "bodies", H5P_DEFAULT) <= 0) return {};
  if (optional && H5Lexists(*file_, ("bodies/" + dataset).c_str(), H5P_DEFAULT) <= 0) return {};
  const Hdf5Id opened = open("/bodies/" + dataset);
  std::vector<double> values(H5Sget_simple_extent_npoints(*Hdf5Id(H5Dget_space(*opened))));
  if (H5Dread(*opened, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()) < 0)
    fail("its bodies cannot be read");
  return values;
}

Vec3 StoredResult::vector(int grid, const char* attribute, bool optional) const {
  const std::vector<double> numbers = short_attribute(*file_, group(grid), attribute);
  Vec3 vector;
  if (optional && numbers.empty()) return vector;
  std::copy(numbers.begin(), numbers.end(), vector.begin());
  if (static_cast<int>(numbers.size()) != dimension_ || !std::isfinite(norm(vector))) {
    fail(fmt::format("{} has no {}", in_quotes(grids_[grid].name), attribute));
  }
  return vector;
}

void StoredResult::read(int grid, const std::string& dataset, const Take& take) const {
  const std::string name = group(grid) + "/" + dataset;
  const Hdf5Id values = open(name);
  const IndexBox& nodes = grids_[grid].nodes;
  if (dataset_shape(*values) != array_shape(nodes, dimension_)) {
    fail(in_quotes(name) + " does not have the shape of its mask");
  }
  const int axis = dimension_ - 1;
  const auto layers =
      static_cast<int>(std::max<std::int64_t>(1, 2 * slab_size / nodes.face(axis, 0).size()));
  const Hdf5Id selection(H5Dget_space(*values));
  std::vector<double> buffer;
  for (IndexBox slab = nodes; slab.lo[axis] < nodes.hi[axis]; slab.lo[axis] = slab.hi[axis]) {
    slab.hi[axis] = slab.lo[axis] + std::min(layers, nodes.hi[axis] - slab.lo[axis]);
    const std::vector<hsize_t> count = array_shape(slab, dimension_);
    const std::array<hsize_t, 3> start{static_cast<hsize_t>(slab.lo[axis]), 0, 0};
    H5Sselect_hyperslab(*selection, H5S_SELECT_SET, start.data(), nullptr, count.data(), nullptr);
    const Hdf5Id memory(H5Screate_simple(dimension_, count.data(), nullptr));
    buffer.resize(slab.size());
    if (H5Dread(*values, H5T_NATIVE_DOUBLE, *memory, *selection, H5P_DEFAULT, buffer.data()) < 0) {
      fail(in_quotes(name) + " cannot be read");
    }
    take(slab, buffer);
  }
}

}  // namespace overwave
