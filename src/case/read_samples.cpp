// Samples of a property of the medium, in an HDF5 file or in memory.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <iterator>
#include <mutex>

#include "case/tables.hpp"
#include "core/files/hdf5_handles.hpp"
#include "core/limits.hpp"
#include "physics/media/sampled_map.hpp"

namespace overwave {
namespace {

/// The checks that samples pass wherever they come from. `fail` blames the array, and throws.
class SampleChecks {
 public:
  using Fail = std::function<void(const std::string& predicate, const std::string& remedy)>;
  explicit SampleChecks(Fail fail) : fail_(std::move(fail)) {}

  /// `extents` has the last axis fastest, and that is x. An axis of one sample does not count.
  SampleLattice shape(const std::vector<std::size_t>& extents) const {
    std::vector<std::size_t> counts;
    std::remove_copy(extents.rbegin(), extents.rend(), std::back_inserter(counts), std::size_t{1});
    double size = 1;
    for (const std::size_t count : counts) size *= static_cast<double>(count);
    if (counts.empty() || counts.size() > 3 || size == 0 || size > limits::map_samples ||
        *std::max_element(counts.begin(), counts.end()) > 1000000000) {
      fail_(fmt::format("has the shape ({})", fmt::join(extents, ", ")),
            fmt::format("Give one axis for each of the grids', at least 2 samples along "
                        "each, and at most {:g} in all.",
                        limits::map_samples));
    }
    SampleLattice samples;
    samples.dimension = static_cast<int>(counts.size());
    std::copy(counts.begin(), counts.end(), samples.counts.begin());
    return samples;
  }

  void check_place(const SampleLattice& samples) const {
    for (int k = 0; k < samples.dimension; ++k) {
      if (samples.spacing[k] > 0 && std::isfinite(samples.spacing[k] + samples.origin[k])) continue;
      fail_(fmt::format("starts at {} = {:.10g} with a spacing of {:.6g}", "xyz"[k],
                        samples.origin[k], samples.spacing[k]),
            "The samples must run from low to high coordinates.");
    }
  }

  /// Those of a box of the samples.
  void check_values(const std::vector<double>& values, const IndexBox& box, int dimension,
                    bool positive) const {
    const auto bad = std::find_if(values.begin(), values.end(), [&](double value) {
      return !((positive ? value > 0 : value >= 0) && std::isfinite(value));
    });
    if (bad == values.end()) return;
    std::vector<std::ptrdiff_t> index(dimension);
    std::ptrdiff_t rest = bad - values.begin();
    for (int k = 0; k < dimension; rest /= box.extent(k++))
      index[dimension - 1 - k] = box.lo[k] + rest % box.extent(k);
    fail_(fmt::format("holds {} at [{}]", *bad, fmt::join(index, ", ")),
          positive ? "Make every sample positive and finite, even inside a body."
                   : "Make every sample finite and not negative.");
  }

 private:
  Fail fail_;
};

/// From numbers for every axis of an array, x first, drops those for its axes of one sample.
/// A list of another length is left as it is.
Vec3 without_unit_axes(const std::vector<double>& numbers,
                       const std::vector<std::size_t>& extents) {
  Vec3 kept;
  for (std::size_t k = 0, count = 0; k < numbers.size(); ++k) {
    if (numbers.size() != extents.size() || extents[extents.size() - 1 - k] != 1)
      kept[count++] = numbers[k];
  }
  return kept;
}

/// Spreads the samples evenly from `min` to `max`.
void place_between_corners(const Entry& table, const std::vector<std::size_t>& extents,
                           SampleLattice& samples) {
  const auto corner = [&](const Entry& given) {
    const bool for_every_axis =
        given && extents.size() <= 3 && given.items().size() == extents.size();
    const int axes = for_every_axis ? static_cast<int>(extents.size()) : samples.dimension;
    const Vec3 point = given.point(axes);
    return without_unit_axes({point.begin(), point.begin() + axes}, extents);
  };
  samples.origin = corner(table["min"]);
  samples.spacing = corner(table["max"]) - samples.origin;
  for (int k = 0; k < samples.dimension; ++k) samples.spacing[k] /= samples.counts[k] - 1;
}

FunctionPtr read_array(const Entry& table, bool positive) {
  table.allow({"values", "min", "max"});
  const Entry values = table["values"];
  const SampleChecks checks(
      [&](const auto& predicate, const auto& remedy) { values.fail(predicate, remedy); });
  SampleLattice samples = checks.shape(values.array().shape);
  const std::vector<double>& numbers = values.array().values;
  if (static_cast<std::int64_t>(numbers.size()) != samples.all().size()) {
    values.fail(fmt::format("has {} numbers, but its shape asks for {}", numbers.size(),
                            samples.all().size()),
                "Give one for each sample, with x fastest.");
  }
  place_between_corners(table, values.array().shape, samples);
  checks.check_place(samples);
  checks.check_values(numbers, samples.all(), samples.dimension, positive);
  return std::make_shared<SampledMap>(
      samples, [&](const IndexBox&) { return numbers; }, positive, "", table.origin());
}

/// A dataset that is read a box at a time, after the case has been. The file is open only
/// meanwhile.
struct DatasetBoxes {
  std::vector<double> operator()(const IndexBox& box) const {
    static std::mutex one_at_a_time;
    const std::lock_guard lock(one_at_a_time);
    const Hdf5Errors errors;
    const Hdf5Id file(H5Fopen(path.c_str(), H5F_ACC_RDONLY, *unlocked_access()));
    const Hdf5Id dataset(H5Dopen2(*file, name.c_str(), H5P_DEFAULT));
    std::vector<hsize_t> start(extents.size()), count(extents.size(), 1);
    for (int n = static_cast<int>(extents.size()) - 1, k = 0; n >= 0; --n) {
      if (extents[n] == 1) continue;
      start[n] = box.lo[k];
      count[n] = box.extent(k++);
    }
    const Hdf5Id selection(H5Dget_space(*dataset)),
        memory(H5Screate_simple(static_cast<int>(count.size()), count.data(), nullptr));
    H5Sselect_hyperslab(*selection, H5S_SELECT_SET, start.data(), nullptr, count.data(), nullptr);
    std::vector<double> values(box.size());
    if (H5Dread(*dataset, H5T_NATIVE_DOUBLE, *memory, *selection, H5P_DEFAULT, values.data()) < 0)
      explain_failure(*dataset, errors);
    SampleChecks([this](const auto& predicate, const auto& remedy) {
      fail(predicate, remedy);
    }).check_values(values, box, dimension, positive);
    return values;
  }

  [[noreturn]] void fail(const std::string& predicate, const std::string& remedy) const {
    throw InputError("",
                     fmt::format("{} names {}, whose dataset {} {}", origin, in_quotes(path),
                                 in_quotes(name), predicate),
                     remedy);
  }

  [[noreturn]] void explain_failure(hid_t dataset, const Hdf5Errors& errors) const {
    const Hdf5Id layout(H5Dget_create_plist(dataset));
    for (int n = 0; n < H5Pget_nfilters(*layout); ++n) {
      std::array<char, 64> label{};
      const H5Z_filter_t filter = H5Pget_filter2(*layout, n, nullptr, nullptr, nullptr,
                                                 label.size() - 1, label.data(), nullptr);
      if (H5Zfilter_avail(filter) > 0) continue;
      fail(fmt::format("is compressed by filter {}{}, which is not installed", filter,
                       label[0] == '\0' ? "" : ", " + in_quotes(label.data())),
           R"(Write it again with compression="gzip", or with none.)");
    }
    fail("cannot be read: " + errors.cause(), "Write it again, as plain numbers.");
  }

  std::string origin, path, name;
  std::vector<std::size_t> extents;
  int dimension;
  bool positive;
};

/// Reads one dataset, and blames its faults on the key that names the file.
class SampleReader {
 public:
  SampleReader(const Entry& table, const Entry& file, std::string path)
      : table_(table), key_(file), path_(std::move(path)) {
    std::error_code ignored;
    if (!std::filesystem::is_regular_file(path_, ignored)) {
      fail("is not a file", "File names are relative to the case file.");
    }
    file_ = Hdf5Id(H5Fopen(path_.c_str(), H5F_ACC_RDONLY, *unlocked_access()));
    if (*file_ < 0)
      fail("does not open as HDF5: " + errors_.cause(), "Write it again, as with h5py.");
    open_dataset();
  }

  FunctionPtr read(bool positive) const {
    const H5T_class_t type = H5Tget_class(*Hdf5Id(H5Dget_type(*dataset_)));
    if (type != H5T_FLOAT && type != H5T_INTEGER) {
      fail_dataset("does not hold real numbers", "Store the samples as floats or integers.");
    }
    const SampleChecks checks(
        [&](const auto& predicate, const auto& remedy) { fail_dataset(predicate, remedy); });
    const std::vector<hsize_t> shape = dataset_shape(*dataset_);
    const std::vector<std::size_t> extents(shape.begin(), shape.end());
    SampleLattice samples = checks.shape(extents);
    if (table_["min"] || table_["max"]) {
      table_.allow({"file", "dataset", "min", "max"});
      place_between_corners(table_, extents, samples);
    } else {
      samples.origin = placing("origin", extents, samples.dimension);
      samples.spacing = placing("spacing", extents, samples.dimension);
    }
    checks.check_place(samples);
    const DatasetBoxes boxes{key_.origin(), path_, name_, extents, samples.dimension, positive};
    return std::make_shared<SampledMap>(samples, boxes, positive, path_, table_.origin());
  }

 private:
  [[noreturn]] void fail(const std::string& predicate, const std::string& remedy) const {
    key_.fail(fmt::format("names {}, which {}", in_quotes(path_), predicate), remedy);
  }

  [[noreturn]] void fail_dataset(const std::string& predicate, const std::string& remedy) const {
    key_.fail(
        fmt::format("names {}, whose dataset {} {}", in_quotes(path_), in_quotes(name_), predicate),
        remedy);
  }

  Hdf5Id open(const std::string& name) const {
    return Hdf5Id(H5Dopen2(*file_, name.c_str(), H5P_DEFAULT));
  }

  void open_dataset() {
    Names names;
    for (const std::string& name : member_names(*file_, "/")) {
      if (*open(name) >= 0) names.push_back(name);
    }
    const Entry given = table_["dataset"];
    name_ = given ? given.text() : names.size() == 1 ? names[0] : table_.key();
    dataset_ = open(name_);
    if (*dataset_ >= 0) return;
    names.resize(std::min<std::size_t>(names.size(), 10));
    std::transform(names.begin(), names.end(), names.begin(),
                   [](auto& name) { return in_quotes(name); });
    fail("has no dataset " + in_quotes(name_),
         names.empty() ? fmt::format("Set domain.{}.dataset to its path in the file.", table_.key())
                       : fmt::format("Set domain.{}.dataset. At its top the file has {}.",
                                     table_.key(), fmt::join(names, ", ")));
  }

  /// From the case, or else from an attribute of the dataset or of a group above it.
  Vec3 placing(const char* key, const std::vector<std::size_t>& extents, int dimension) const {
    std::vector<double> numbers;
    if (const Entry given = table_[key]) {
      for (const Entry& item : given.items(1, 3, "[x, y] or [x, y, z]"))
        numbers.push_back(item.number());
    }
    for (std::string object = "/" + name_; numbers.empty() && !object.empty();) {
      numbers = short_attribute(*file_, object, key);
      object.resize(object.rfind('/'));
    }
    if (numbers.empty()) numbers = short_attribute(*file_, "/", key);
    if (numbers.size() == 1) numbers.resize(dimension, numbers[0]);
    if (static_cast<int>(numbers.size()) != dimension && numbers.size() != extents.size()) {
      fail_dataset(fmt::format("is {}D, and has no {} of as many numbers", dimension, key),
                   fmt::format("Give origin and spacing, x first, as its attributes or in "
                               "domain.{}; or give min and max there.",
                               table_.key()));
    }
    return without_unit_axes(numbers, extents);
  }

  Entry table_, key_;
  std::string path_, name_;
  Hdf5Errors errors_;
  Hdf5Id file_, dataset_;
};

}  // namespace

FunctionPtr read_samples(const Entry& table, bool positive, const CaseSpec& spec) {
  if (table["values"]) return read_array(table, positive);
  table.allow({"file", "dataset", "origin", "spacing", "min", "max"});
  const Entry file = table["file"];
  file.require(
      fmt::format("Name an HDF5 file, or give {} as a number or an expression.", table.key()));
  return SampleReader(table, file, file.path_beside(spec.file)).read(positive);
}

}  // namespace overwave
