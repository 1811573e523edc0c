#include "io/files/hdf5_file.hpp"

#include <utility>

namespace overwave {
namespace {

/// Without time stamps, equal results are equal files.
Hdf5Id untimed(hid_t property_class) {
  Hdf5Id properties(H5Pcreate(property_class));
  H5Pset_obj_track_times(*properties, false);
  return properties;
}

Hdf5Id text_type() {
  Hdf5Id type(H5Tcopy(H5T_C_S1));
  H5Tset_size(*type, H5T_VARIABLE);
  H5Tset_cset(*type, H5T_CSET_UTF8);
  return type;
}

Hdf5Id scalar_space() { return Hdf5Id(H5Screate(H5S_SCALAR)); }
Hdf5Id list_space(hsize_t length) { return Hdf5Id(H5Screate_simple(1, &length, nullptr)); }

}  // namespace

void Hdf5File::create(const Path& path, std::uint64_t user_block) {
  constexpr std::uint64_t empty_file_bytes = 4096;
  DiskFile(path, DiskFile::Mode::create).reserve(user_block + empty_file_bytes);
  const Hdf5Errors errors;
  const Hdf5Id properties = untimed(H5P_FILE_CREATE);
  H5Pset_userblock(*properties, user_block);
  H5Fclose(H5Fcreate(path.c_str(), H5F_ACC_TRUNC, *properties, *unlocked_access()));
  errors.check(path, true);
}

void Hdf5File::edit(const Path& path, std::uint64_t growth,
                    const std::function<void(const Hdf5File&)>& change) {
  // Closing cuts the file back to what was used.
  DiskFile(path, DiskFile::Mode::update).reserve(growth);
  Hdf5File file(path, true);
  change(file);
  H5Fclose(file.file_.release());
  file.check();
}

Hdf5File::Hdf5File(Path path, bool writing)
    : path_(std::move(path)),
      writing_(writing),
      file_(H5Fopen(path_.c_str(), writing ? H5F_ACC_RDWR : H5F_ACC_RDONLY, *unlocked_access())) {
  check();
}

void Hdf5File::add_group(const std::string& name) const {
  H5Gclose(H5Gcreate2(*file_, name.c_str(), H5P_DEFAULT, *untimed(H5P_GROUP_CREATE), H5P_DEFAULT));
  check();
}

void Hdf5File::move(const std::string& from, const std::string& to) const {
  H5Lmove(*file_, from.c_str(), *file_, to.c_str(), H5P_DEFAULT, H5P_DEFAULT);
  check();
}

void Hdf5File::remove(const std::string& name) const {
  H5Ldelete(*file_, name.c_str(), H5P_DEFAULT);
  check();
}

Extent Hdf5File::add_dataset(const std::string& name, hid_t type,
                             const std::vector<hsize_t>& shape) const {
  const Hdf5Id properties = untimed(H5P_DATASET_CREATE);
  H5Pset_alloc_time(*properties, H5D_ALLOC_TIME_EARLY);
  H5Pset_fill_time(*properties, H5D_FILL_TIME_NEVER);
  const Hdf5Id space(H5Screate_simple(static_cast<int>(shape.size()), shape.data(), nullptr));
  const Hdf5Id dataset(
      H5Dcreate2(*file_, name.c_str(), type, *space, H5P_DEFAULT, *properties, H5P_DEFAULT));
  const auto length = static_cast<std::int64_t>(H5Dget_storage_size(*dataset));
  const auto offset = static_cast<std::int64_t>(length > 0 ? H5Dget_offset(*dataset) : 0);
  check();
  return {offset, length};
}

void Hdf5File::add_series(const std::string& name) const {
  const hsize_t none = 0;
  const hsize_t unlimited = H5S_UNLIMITED;
  const hsize_t chunk = 256;
  const Hdf5Id properties = untimed(H5P_DATASET_CREATE);
  H5Pset_chunk(*properties, 1, &chunk);
  const Hdf5Id space(H5Screate_simple(1, &none, &unlimited));
  H5Dclose(H5Dcreate2(*file_, name.c_str(), H5T_NATIVE_DOUBLE, *space, H5P_DEFAULT, *properties,
                      H5P_DEFAULT));
  check();
}

void Hdf5File::extend_series(const std::string& name, double value) const {
  const hsize_t last = length(name);
  const hsize_t longer = last + 1;
  const Hdf5Id dataset = open(name);
  H5Dset_extent(*dataset, &longer);
  const Hdf5Id space(H5Dget_space(*dataset));
  H5Sselect_elements(*space, H5S_SELECT_SET, 1, &last);
  H5Dwrite(*dataset, H5T_NATIVE_DOUBLE, *list_space(1), *space, H5P_DEFAULT, &value);
  check();
}

void Hdf5File::set_attribute(const std::string& object, const char* name,
                             const std::string& text) const {
  const char* characters = text.c_str();
  write_attribute(object, name, *text_type(), scalar_space(), &characters);
}

void Hdf5File::set_attribute(const std::string& object, const char* name,
                             std::int64_t value) const {
  write_attribute(object, name, hdf5_type(&value), scalar_space(), &value);
}

void Hdf5File::set_attribute(const std::string& object, const char* name, double value) const {
  write_attribute(object, name, hdf5_type(&value), scalar_space(), &value);
}

void Hdf5File::set_attribute(const std::string& object, const char* name,
                             const std::vector<double>& values) const {
  write_attribute(object, name, H5T_NATIVE_DOUBLE, list_space(values.size()), values.data());
}

void Hdf5File::write_attribute(const std::string& object, const char* name, hid_t type,
                               const Hdf5Id& space, const void* values) const {
  const Hdf5Id owner(H5Oopen(*file_, object.c_str(), H5P_DEFAULT));
  if (H5Aexists(*owner, name) > 0) H5Adelete(*owner, name);
  H5Awrite(*Hdf5Id(H5Acreate2(*owner, name, type, *space, H5P_DEFAULT, H5P_DEFAULT)), type, values);
  check();
}

std::string Hdf5File::text_attribute(const char* name) const {
  char* characters = nullptr;
  H5Aread(*Hdf5Id(H5Aopen(*file_, name, H5P_DEFAULT)), *text_type(), &characters);
  check();
  std::string text = characters != nullptr ? characters : "";
  H5free_memory(characters);
  return text;
}

Hdf5Id Hdf5File::open(const std::string& dataset) const {
  return Hdf5Id(H5Dopen2(*file_, dataset.c_str(), H5P_DEFAULT));
}

hsize_t Hdf5File::length(const std::string& dataset) const {
  const hssize_t count = H5Sget_simple_extent_npoints(*Hdf5Id(H5Dget_space(*open(dataset))));
  check();
  return static_cast<hsize_t>(count);
}

}  // namespace overwave
