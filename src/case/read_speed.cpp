// domain.wave_speed: a number, an expression, or samples in an HDF5 file or in memory.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <iterator>

#include "case/tables.hpp"
#include "core/files/hdf5_handles.hpp"
#include "core/limits.hpp"
#include "physics/sampled_speed.hpp"

namespace overwave {
namespace {

/// The checks that samples pass wherever they come from. `fail` blames the array, and throws.
class SampleChecks {
 public:
  using Fail = std::function<void(const std::string& predicate, const std::string& remedy)>;
  explicit SampleChecks(Fail fail) : fail_(std::move(fail)) {}

  /// `extents` has the last axis fastest, and that is x. An axis of one sample does not count.
  GridSamples shape(const std::vector<std::size_t>& extents) const {
    std::vector<std::size_t> counts;
    std::remove_copy(extents.rbegin(), extents.rend(), std::back_inserter(counts), std::size_t{1});
    double size = 1;
    for (const std::size_t count : counts) size *= static_cast<double>(count);
    if (counts.empty() || counts.size() > 3 || size == 0 || size > limits::speed_samples) {
      fail_(fmt::format("has the shape ({})", fmt::join(extents, ", ")),
            fmt::format("Give one axis for each of the grids', at least 2 samples along "
                        "each, and at most {:g} in all.",
                        limits::speed_samples));
    }
    GridSamples samples;
    samples.dimension = static_cast<int>(counts.size());
    std::copy(counts.begin(), counts.end(), samples.counts.begin());
    return samples;
  }

  void check_place(const GridSamples& samples) const {
    for (int k = 0; k < samples.dimension; ++k) {
      if (samples.spacing[k] > 0 && std::isfinite(samples.spacing[k] + samples.origin[k])) continue;
      fail_(fmt::format("starts at {} = {:.10g} with a spacing of {:.6g}", "xyz"[k],
                        samples.origin[k], samples.spacing[k]),
            "The samples must run from low to high coordinates.");
    }
  }

  void check_values(const GridSamples& samples) const {
    const auto bad = std::find_if(samples.values.begin(), samples.values.end(), [](double value) {
      return !(value > 0 && std::isfinite(value));
    });
    if (bad == samples.values.end()) return;
    std::vector<std::ptrdiff_t> index(samples.dimension);
    std::ptrdiff_t rest = bad - samples.values.begin();
    for (int k = 0; k < samples.dimension; rest /= samples.counts[k++]) {
      index[samples.dimension - 1 - k] = rest % samples.counts[k];
    }
    fail_(fmt::format("holds {} at [{}]", *bad, fmt::join(index, ", ")),
          "Make every sample positive and finite, even inside a body.");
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
                           GridSamples& samples) {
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

GridSamples read_array(const Entry& table) {
  table.allow({"values", "min", "max"});
  const Entry values = table["values"];
  const SampleChecks checks(
      [&](const auto& predicate, const auto& remedy) { values.fail(predicate, remedy); });
  GridSamples samples = checks.shape(values.array().shape);
  samples.values = values.array().values;
  if (samples.values.size() != samples.size()) {
    values.fail(fmt::format("has {} numbers, but its shape asks for {}", samples.values.size(),
                            samples.size()),
                "Give one for each sample, with x fastest.");
  }
  place_between_corners(table, values.array().shape, samples);
  checks.check_place(samples);
  checks.check_values(samples);
  return samples;
}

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

  GridSamples read() const {
    const H5T_class_t type = H5Tget_class(*Hdf5Id(H5Dget_type(*dataset_)));
    if (type != H5T_FLOAT && type != H5T_INTEGER) {
      fail_dataset("does not hold real numbers", "Store the speeds as floats or integers.");
    }
    const SampleChecks checks(
        [&](const auto& predicate, const auto& remedy) { fail_dataset(predicate, remedy); });
    const std::vector<hsize_t> shape = dataset_shape(*dataset_);
    const std::vector<std::size_t> extents(shape.begin(), shape.end());
    GridSamples samples = checks.shape(extents);
    if (table_["min"] || table_["max"]) {
      table_.allow({"file", "dataset", "min", "max"});
      place_between_corners(table_, extents, samples);
    } else {
      samples.origin = placing("origin", extents, samples.dimension);
      samples.spacing = placing("spacing", extents, samples.dimension);
    }
    checks.check_place(samples);
    samples.values.resize(samples.size());
    read_values(samples.values);
    checks.check_values(samples);
    return samples;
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

  void read_values(std::vector<double>& values) const {
    const Hdf5Errors errors;  // the search for the dataset may have left a cause in `errors_`
    if (H5Dread(*dataset_, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()) >= 0) {
      return;
    }
    const Hdf5Id layout(H5Dget_create_plist(*dataset_));
    for (int n = 0; n < H5Pget_nfilters(*layout); ++n) {
      std::array<char, 64> name{};
      const H5Z_filter_t filter = H5Pget_filter2(*layout, n, nullptr, nullptr, nullptr,
                                                 name.size() - 1, name.data(), nullptr);
      if (H5Zfilter_avail(filter) > 0) continue;
      fail_dataset(fmt::format("is compressed by filter {}{}, which is not installed", filter,
                               name[0] == '\0' ? "" : ", " + in_quotes(name.data())),
                   R"(Write it again with compression="gzip", or with none.)");
    }
    fail_dataset("cannot be read: " + errors.cause(), "Write it again, as plain numbers.");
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
    name_ = given ? given.text() : names.size() == 1 ? names[0] : "wave_speed";
    dataset_ = open(name_);
    if (*dataset_ >= 0) return;
    names.resize(std::min<std::size_t>(names.size(), 10));
    std::transform(names.begin(), names.end(), names.begin(),
                   [](auto& name) { return in_quotes(name); });
    fail("has no dataset " + in_quotes(name_),
         names.empty() ? "Set domain.wave_speed.dataset to its path in the file."
                       : fmt::format("Set domain.wave_speed.dataset. At its top the file has {}.",
                                     fmt::join(names, ", ")));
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
      fail_dataset(
          fmt::format("is {}D, and has no {} of as many numbers", dimension, key),
          "Give origin and spacing, x first, as its attributes or in domain.wave_speed; or "
          "give min and max there.");
    }
    return without_unit_axes(numbers, extents);
  }

  Entry table_, key_;
  std::string path_, name_;
  Hdf5Errors errors_;
  Hdf5Id file_, dataset_;
};

FunctionPtr read_samples(const Entry& table, const CaseSpec& spec) {
  if (table["values"]) return std::make_shared<SampledSpeed>(read_array(table), "", table.origin());
  table.allow({"file", "dataset", "origin", "spacing", "min", "max"});
  const Entry file = table["file"];
  file.require("Name an HDF5 file, or give wave_speed as a number or an expression.");
  const std::string path = file.path_beside(spec.file);
  return std::make_shared<SampledSpeed>(SampleReader(table, file, path).read(), path,
                                        table.origin());
}

/// The speed at a corner of the first grid, which is that round a lens or a body. Only units and
/// the built-in exact solutions depend on it.
double typical_speed(const CaseSpec& spec) {
  std::vector<Vec3> places{Vec3{}};
  if (const auto* box = std::get_if<BoxSpec>(&spec.domain.grids.front().shape)) {
    places = {box->min, 0.5 * (box->min + box->max)};
  }
  if (const auto* samples = dynamic_cast<const SampledSpeed*>(spec.medium.varying_speed.get())) {
    places.push_back(samples->min());
  }
  for (const Vec3& x : places) {
    const double speed = spec.medium.varying_speed->value(x, {}, 0);
    if (speed > 1e-12 && speed < 1e12) return speed;
  }
  return 1;
}

}  // namespace

void read_speed(const Entry& speed, CaseSpec& spec) {
  if (!speed) return;
  if (speed.is(Node::Kind::table)) {
    spec.medium.varying_speed = read_samples(speed, spec);
  } else if (speed.is(Node::Kind::text) && speed.text().find(".h") != std::string::npos) {
    speed.fail("is not an expression", R"(For a file, write wave_speed = { file = "NAME" }.)");
  } else if (Expression formula = speed.expression(Variables::field); formula.depends_on_time()) {
    speed.fail("depends on t", "Give an expression in x, y and z.");
  } else if (!formula.is_constant()) {
    spec.medium.varying_speed = expression_function(std::move(formula), speed.origin());
  }
  spec.medium.speed = spec.medium.varying_speed ? typical_speed(spec) : speed.positive();
}

}  // namespace overwave
