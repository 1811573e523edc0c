// The small parts of an HDF5 file: groups, attributes, lists and the shapes of datasets.
// One process reads or writes these; `SharedFile` moves the bulk.
#pragma once

#include <hdf5.h>

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "core/files/hdf5_handles.hpp"
#include "io/files/disk_file.hpp"

namespace overwave {

inline hid_t hdf5_type(const double* /*values*/) { return H5T_NATIVE_DOUBLE; }
inline hid_t hdf5_type(const std::int64_t* /*values*/) { return H5T_NATIVE_INT64; }
inline hid_t hdf5_type(const std::uint8_t* /*values*/) { return H5T_NATIVE_UINT8; }

/// The bytes [offset, offset + length) of a file.
struct Extent {
  std::int64_t offset, length;
};

/// An open file. Objects are named by their path from the root. Failures throw RunError.
class Hdf5File {
 public:
  /// Makes an empty file, whose first `user_block` bytes are left to the caller.
  static void create(const Path& path, std::uint64_t user_block = 0);

  /// Lets `change` add at most `growth` bytes. HDF5 can neither undo nor survive a failed write,
  /// so that space is claimed first, and a full disk leaves the file as it was.
  static void edit(const Path& path, std::uint64_t growth,
                   const std::function<void(const Hdf5File&)>& change);

  explicit Hdf5File(const Path& path) : Hdf5File(path, false) {}

  bool has(const std::string& name) const {
    return H5Lexists(*file_, name.c_str(), H5P_DEFAULT) > 0;
  }

  bool has_attribute(const char* name) const { return H5Aexists(*file_, name) > 0; }

  void add_group(const std::string& name) const;
  void move(const std::string& from, const std::string& to) const;
  void remove(const std::string& name) const;

  /// Adds a contiguous dataset and returns the place of its values, which are still to be written.
  Extent add_dataset(const std::string& name, hid_t type, const std::vector<hsize_t>& shape) const;

  /// Adds an empty list of numbers that can grow.
  void add_series(const std::string& name) const;
  void extend_series(const std::string& name, double value) const;

  void set_attribute(const std::string& object, const char* name, const std::string& text) const;
  void set_attribute(const std::string& object, const char* name, std::int64_t value) const;
  void set_attribute(const std::string& object, const char* name, double value) const;
  void set_attribute(const std::string& object, const char* name,
                     const std::vector<double>& values) const;

  std::string text_attribute(const char* name) const;

  template <class Number>
  Number attribute(const char* name) const {
    Number value{};
    H5Aread(*Hdf5Id(H5Aopen(*file_, name, H5P_DEFAULT)), hdf5_type(&value), &value);
    check();
    return value;
  }

  /// With a `width`, the values are rows of that many.
  template <class Number>
  Extent add_list(const std::string& name, const std::vector<Number>& values,
                  hsize_t width = 0) const {
    const hid_t type = hdf5_type(values.data());
    const Extent extent =
        add_dataset(name, type,
                    width == 0 ? std::vector<hsize_t>{values.size()}
                               : std::vector<hsize_t>{values.size() / width, width});
    if (!values.empty()) H5Dwrite(*open(name), type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data());
    check();
    return extent;
  }

  /// All the values of a dataset, slowest axis first.
  template <class Number>
  std::vector<Number> list(const std::string& name) const {
    std::vector<Number> values(length(name));
    const hid_t type = hdf5_type(values.data());
    if (!values.empty()) H5Dread(*open(name), type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data());
    check();
    return values;
  }

 private:
  Hdf5File(Path path, bool writing);

  void check() const { errors_.check(path_, writing_); }
  Hdf5Id open(const std::string& dataset) const;
  hsize_t length(const std::string& dataset) const;
  void write_attribute(const std::string& object, const char* name, hid_t type, const Hdf5Id& space,
                       const void* values) const;

  Path path_;
  bool writing_;
  Hdf5Errors errors_;
  Hdf5Id file_;
};

}  // namespace overwave
