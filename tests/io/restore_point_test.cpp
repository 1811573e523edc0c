#include "io/files/restore_point.hpp"

#include <gtest/gtest.h>

#include "tests/io/scratch.hpp"

namespace overwave {
namespace {

Extent add_values(const Path& path, int index) {
  Extent extent{};
  Hdf5File::edit(path, 1 << 16, [&](const Hdf5File& file) {
    extent =
        file.add_dataset("/" + std::to_string(index), H5T_NATIVE_UINT8, {hsize_t(100 * index)});
  });
  DiskFile(path, DiskFile::Mode::update)
      .write(extent.offset, std::string(extent.length, char(index)));
  return extent;
}

TEST(RestorePoint, UndoesLaterWritesAndAnyDamageToMetadata) {
  const Scratch scratch;
  const Path path = scratch / "data.h5";
  Hdf5File::create(path);
  std::vector<Extent> bulk;
  for (int index = 1; index <= 40; ++index) bulk.push_back(add_values(path, index));
  const std::string before = contents(path);
  const RestorePoint point = make_restore_point(path, bulk);
  EXPECT_EQ(before.size() - point.metadata.size(), 100 * 40 * 41 / 2);

  for (int index = 41; index <= 60; ++index) add_values(path, index);
  const std::string later = contents(path);
  std::string torn(later.size(), '?');
  for (const Extent& extent : bulk)
    torn.replace(extent.offset, extent.length, later, extent.offset, extent.length);
  write_file(path, torn);
  ASSERT_TRUE(can_restore(path, point));
  restore(path, point);
  EXPECT_TRUE(contents(path) == before);
  EXPECT_EQ(Hdf5File(path).list<std::uint8_t>("/7"), std::vector<std::uint8_t>(700, 7));

  write_file(path, before.substr(0, before.size() / 2));
  EXPECT_FALSE(can_restore(path, point));
  write_file(path, std::string(before.size(), '?'));
  EXPECT_FALSE(can_restore(path, point));
}

}  // namespace
}  // namespace overwave
