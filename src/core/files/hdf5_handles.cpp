#include "core/files/hdf5_handles.hpp"

#include <algorithm>
#include <string_view>

#include "core/files/hdf5_lifetime.hpp"
#include "overwave/error.hpp"

namespace overwave {
namespace {

/// A failed system call is described at length, with the system's own words in quotes.
std::string short_cause(const std::string& description) {
  constexpr std::string_view marker = "error message = '";
  const std::size_t found = description.find(marker);
  if (found == std::string::npos) return description.substr(0, description.find('\n'));
  const std::size_t start = found + marker.size();
  return description.substr(start, description.find('\'', start) - start);
}

herr_t keep_innermost(unsigned /*depth*/, const H5E_error2_t* error, void* kept) {
  std::string& cause = *static_cast<std::string*>(kept);
  if (cause.empty()) cause = short_cause(error->desc != nullptr ? error->desc : "HDF5 failed");
  return 0;
}

herr_t keep_cause(hid_t stack, void* kept) {
  return H5Ewalk2(stack, H5E_WALK_UPWARD, keep_innermost, kept);
}

}  // namespace

Hdf5Errors::Hdf5Errors() {
  H5Eget_auto2(H5E_DEFAULT, &saved_handler_, &saved_data_);
  H5Eset_auto2(H5E_DEFAULT, keep_cause, &cause_);
}

Hdf5Errors::~Hdf5Errors() { H5Eset_auto2(H5E_DEFAULT, saved_handler_, saved_data_); }

void Hdf5Errors::check(const std::filesystem::path& path, bool writing) const {
  if (cause_.empty()) return;
  if (writing) abandon_hdf5();
  throw RunError(path.string(), (writing ? "cannot write: " : "cannot read: ") + cause_,
                 writing ? "Check the free space and quota of its disk." : "");
}

Hdf5Id unlocked_access() {
  Hdf5Id access(H5Pcreate(H5P_FILE_ACCESS));
#if H5_VERSION_GE(1, 12, 1) || (H5_VERSION_GE(1, 10, 7) && !H5_VERSION_GE(1, 11, 0))
  H5Pset_file_locking(*access, false, true);
#endif
  H5Pset_sieve_buf_size(*access, 0);
  return access;
}

std::vector<std::string> member_names(hid_t file, const std::string& group) {
  std::vector<std::string> names;
  const auto add = [](hid_t /*group*/, const char* name, const H5L_info_t* /*link*/, void* list) {
    static_cast<std::vector<std::string>*>(list)->emplace_back(name);
    return herr_t{0};
  };
  H5Literate_by_name(file, group.c_str(), H5_INDEX_NAME, H5_ITER_INC, nullptr, add, &names,
                     H5P_DEFAULT);
  return names;
}

std::vector<hsize_t> dataset_shape(hid_t dataset) {
  const Hdf5Id space(H5Dget_space(dataset));
  std::vector<hsize_t> shape(std::max(H5Sget_simple_extent_ndims(*space), 0));
  H5Sget_simple_extent_dims(*space, shape.data(), nullptr);
  return shape;
}

std::vector<double> short_attribute(hid_t file, const std::string& object, const char* name) {
  if (H5Aexists_by_name(file, object.c_str(), name, H5P_DEFAULT) <= 0) return {};
  const Hdf5Id attribute(H5Aopen_by_name(file, object.c_str(), name, H5P_DEFAULT, H5P_DEFAULT));
  const H5T_class_t type = H5Tget_class(*Hdf5Id(H5Aget_type(*attribute)));
  const hssize_t count = H5Sget_simple_extent_npoints(*Hdf5Id(H5Aget_space(*attribute)));
  if ((type != H5T_FLOAT && type != H5T_INTEGER) || count < 1 || count > 3) return {};
  std::vector<double> values(count);
  H5Aread(*attribute, H5T_NATIVE_DOUBLE, values.data());
  return values;
}

}  // namespace overwave
