// What every reader and writer of HDF5 files needs.
#pragma once

#include <hdf5.h>

#include <filesystem>
#include <string>
#include <utility>
#include <vector>

namespace overwave {

/// Owns one HDF5 identifier, which may be invalid.
class Hdf5Id {
 public:
  explicit Hdf5Id(hid_t id = H5I_INVALID_HID) : id_(id) {}
  Hdf5Id(Hdf5Id&& other) noexcept : id_(other.release()) {}
  Hdf5Id& operator=(Hdf5Id&& other) noexcept {
    std::swap(id_, other.id_);
    return *this;
  }
  ~Hdf5Id() {
    if (id_ >= 0) H5Idec_ref(id_);
  }

  hid_t operator*() const { return id_; }
  hid_t release() { return std::exchange(id_, H5I_INVALID_HID); }

 private:
  hid_t id_;
};

/// While it lives, HDF5 prints nothing, and the cause of its first failure is kept instead.
class Hdf5Errors {
 public:
  Hdf5Errors();
  Hdf5Errors(const Hdf5Errors&) = delete;
  Hdf5Errors& operator=(const Hdf5Errors&) = delete;
  ~Hdf5Errors();

  /// Throws RunError if any call has failed.
  void check(const std::filesystem::path& path, bool writing) const;

  /// Empty if none has.
  const std::string& cause() const { return cause_; }

 private:
  H5E_auto2_t saved_handler_ = nullptr;
  void* saved_data_ = nullptr;
  std::string cause_;
};

/// File access properties without locks, so that a viewer with the file open stops no run.
Hdf5Id unlocked_access();

/// The names in a group, in alphabetical order.
std::vector<std::string> member_names(hid_t file, const std::string& group);

/// The extents of a dataset, slowest axis first.
std::vector<hsize_t> dataset_shape(hid_t dataset);

/// The numbers in an attribute. None if it is missing, or is not one to three numbers.
std::vector<double> short_attribute(hid_t file, const std::string& object, const char* name);

}  // namespace overwave
