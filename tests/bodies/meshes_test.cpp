// Meshes as users save them.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cstring>
#include <filesystem>
#include <fstream>
#include <random>
#include <sstream>

#include "geometry/bodies/mesh_file.hpp"
#include "geometry/bodies/primitives.hpp"
#include "overset/bodies/mend.hpp"
#include "overwave/error.hpp"

namespace overwave {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

Surface cube(double side, const Vec3& center = {}) {
  Surface surface = box_surface({{side, side, side}}, 3);
  for (Vec3& x : surface.vertices) x = x + center;
  return surface;
}

std::string as_stl(const Surface& surface, const std::string& name = "part") {
  std::string text = "solid " + name + "\n";
  for (const SurfaceFacet& facet : surface.facets) {
    text += " facet normal 0 0 0\n  outer loop\n";
    for (const Vec3& x : surface.triangle(facet))
      text += fmt::format("   vertex {}\n", fmt::join(x, " "));
    text += "  endloop\n endfacet\n";
  }
  return text + "endsolid " + name + "\n";
}

template <class Number>
void append(std::string& bytes, Number value, bool big_endian = false) {
  std::string own(sizeof value, 0);
  std::memcpy(own.data(), &value, sizeof value);
  bytes += big_endian ? std::string(own.rbegin(), own.rend()) : own;
}

std::string as_binary_stl(const Surface& surface) {
  std::string bytes = fmt::format("{:<80}", "solid, although it is binary");
  append(bytes, static_cast<std::uint32_t>(surface.facets.size()));
  for (const SurfaceFacet& facet : surface.facets) {
    bytes += std::string(12, 0);
    for (const Vec3& x : surface.triangle(facet)) {
      for (const double coordinate : x) append(bytes, static_cast<float>(coordinate));
    }
    bytes += "  ";
  }
  return bytes;
}

std::string as_obj(const Surface& surface) {
  std::string text = "mtllib missing.mtl\r\n";
  for (const Vec3& x : surface.vertices)
    text += fmt::format("v {}\r\nvn 0 0 1\r\n", fmt::join(x, " "));
  for (const auto& [corners, part, shell] : surface.facets) {
    text +=
        fmt::format("g {}\r\nf {}//1 {}//1 \\\r\n {}//1\r\n", surface.parts[part], corners[0] + 1,
                    corners[1] + 1, corners[2] - static_cast<int>(surface.vertices.size()));
  }
  return text;
}

std::string as_ply(const Surface& surface, const std::string& format) {
  std::string bytes = fmt::format(
      "ply\nformat {} 1.0\ncomment by a test\nelement vertex {}\nproperty uchar red\nproperty "
      "double x\n"
      "property double y\nproperty double z\nelement face {}\nproperty list uchar int "
      "vertex_indices\nend_header\n",
      format, surface.vertices.size(), surface.facets.size());
  const auto put = [&](auto value) {
    if (format == "ascii") bytes += fmt::format("{} ", +value);
    if (format != "ascii") append(bytes, value, format == "binary_big_endian");
  };
  for (const Vec3& x : surface.vertices) {
    put(std::uint8_t{10});
    for (const double coordinate : x) put(coordinate);
  }
  for (const SurfaceFacet& facet : surface.facets) {
    put(std::uint8_t{3});
    for (const int corner : facet.corners) put(corner);
  }
  return bytes;
}

std::vector<std::pair<std::string, std::string>> in_every_format(const Surface& surface) {
  return {{"a.stl", as_stl(surface)},
          {"a.OBJ", as_obj(surface)},
          {"a.ply", as_ply(surface, "ascii")},
          {"b.ply", as_ply(surface, "binary_little_endian")},
          {"c.ply", as_ply(surface, "binary_big_endian")},
          {"b.stl", as_binary_stl(surface)}};
}

Surface solid_of(const std::string& bytes, const std::string& name = "a.stl") {
  return mend(parse_mesh(bytes, name), name);
}

std::string refusal(const std::string& bytes, const std::string& name = "a.stl") {
  try {
    solid_of(bytes, name);
  } catch (const InputError& error) {
    return error.what();
  }
  return "none";
}

TEST(Meshes, EveryFormatGivesTheSameSolidWhicheverWayItsFacetsRun) {
  Surface flipped = cube(2, {1, 2, 3});
  for (const int n : {0, 3, 4, 5, 9, 10, 11})
    std::swap(flipped.facets[n].corners[0], flipped.facets[n].corners[1]);
  for (const auto& [name, bytes] : in_every_format(flipped)) {
    const Surface solid = solid_of(bytes, name);
    EXPECT_NEAR(solid.volume(), 8, 1e-12) << name;
    EXPECT_NEAR(solid.area(), 24, 1e-12) << name;
    EXPECT_EQ(solid.vertices.size(), 8) << name;
  }
}

TEST(Meshes, KeepTheirDigitsFarFromTheOrigin) {
  auto files = in_every_format(cube(0.3, {512345.6, 5554803.2, 12.1}));
  files.pop_back();  // a binary STL file has only single precision
  for (const auto& [name, bytes] : files)
    EXPECT_NEAR(solid_of(bytes, name).volume(), 0.027, 1e-8) << name;
}

TEST(Meshes, SolidsAndGroupsAreParts) {
  EXPECT_EQ(solid_of(as_obj(cube(1)), "a.obj").parts, cube(1).parts);
  EXPECT_THAT(solid_of(as_stl(cube(1), "left ear") + as_stl(cube(1, {3}), "right")).parts,
              ElementsAre("left_ear", "right"));
}

TEST(Meshes, AShellInsideAnotherIsACavityAndSolidsMayTouch) {
  EXPECT_NEAR(solid_of(as_stl(cube(3)) + as_stl(cube(2)) + as_stl(cube(1))).volume(), 27 - 8 + 1,
              1e-9);
  EXPECT_NEAR(solid_of(as_stl(cube(1), "a") + as_stl(cube(1, {1}), "b")).volume(), 2, 1e-9);
  EXPECT_NEAR(solid_of(as_stl(cube(1)) + as_stl(cube(1, {1, 1}))).volume(), 2, 1e-9);
  EXPECT_NEAR(solid_of(as_stl(cube(1)) + as_stl(cube(1))).volume(), 1, 1e-9);
}

TEST(Meshes, FacesThatAreNotConvexAreFilledWithinTheirEdges) {
  const Surface hall = mend(read_mesh(OVERWAVE_SOURCE_DIR "/cases/bodies/hall.obj", ""), "hall");
  EXPECT_NEAR(hall.volume(), 24 * 4.125 + 12 * 3.375, 1e-5);
  EXPECT_NEAR(hall.area(), 36 * (1 + std::hypot(1, 0.25)) + 36 + 2 * 22.5 + 15 + 12, 1e-5);
}

TEST(Meshes, AreRefusedWithTheFileAndThePlace) {
  Surface open = cube(2);
  open.facets.pop_back();
  EXPECT_THAT(refusal(as_stl(open)),
              AllOf(HasSubstr("a.stl: the mesh has a hole: 3 edges"), HasSubstr(", 1)")));
  EXPECT_THAT(refusal(as_stl(cube(2)) + as_stl(cube(2, {1, 0.7, 0.4}))),
              HasSubstr("crosses itself at ("));
  EXPECT_THAT(refusal("solid\nvertex 1 2 nan\n"),
              HasSubstr("a.stl:2: \"nan\" is not a finite number"));
  EXPECT_THAT(refusal(as_binary_stl(cube(2)).substr(0, 300)), HasSubstr("ends before the facets"));
  EXPECT_THAT(refusal(as_ply(cube(2), "binary_big_endian").substr(0, 300), "a.ply"),
              HasSubstr("ends before"));
  EXPECT_THAT(refusal(as_obj(cube(2)) + "f 1 2 9\n", "a.obj"), HasSubstr("a.obj"));
  EXPECT_THAT(refusal("", "a.obj"), HasSubstr("no surface"));
  EXPECT_THAT(refusal(as_stl(cube(2)), "a.step"), HasSubstr("STL, OBJ or PLY"));
}

TEST(Meshes, ADamagedFileIsReadOrRefused) {
  std::mt19937 dice(3);
  int refused = 0;
  for (const auto& [name, whole] : in_every_format(cube(2))) {
    for (int trial = 0; trial < 150; ++trial) {
      std::string bytes = whole;
      for (int n = 0; n <= trial % 3; ++n)
        bytes[dice() % bytes.size()] =
            trial % 2 == 0 ? "019 -.\ne"[dice() % 8] : static_cast<char>(dice());
      if (trial % 10 == 0) bytes.resize(dice() % bytes.size());
      refused += refusal(bytes, name) != "none" ? 1 : 0;
    }
  }
  EXPECT_GT(refused, 300);
}

TEST(Meshes, CurvedShapesHaveTheirVolumes) {
  EXPECT_NEAR(ellipsoid_surface({{1, 2, 3}}, 3, 0.2).volume(), 8 * pi, 1e-10);
  EXPECT_NEAR(ellipsoid_surface({{1, 1, 1}}, 3, 0.2).area(), 4 * pi, 4e-3);
  EXPECT_NEAR(ellipsoid_surface({{1, 2}}, 2, 0.2).volume(), 2 * pi, 1e-10);
  const Surface cylinder = mend(cylinder_surface({1, 3}, 0.013), "cylinder");
  EXPECT_NEAR(cylinder.volume(), 3 * pi, 1e-10);
  EXPECT_NEAR(cylinder.area(), 8 * pi, 1e-3);
}

TEST(Meshes, PublicOnesHaveTheVolumesOfTheirManifest) {
  const std::string folder = OVERWAVE_SOURCE_DIR "/../shared/inputs/meshes/";
  std::ifstream manifest(folder + "MANIFEST.csv");
  if (!manifest) GTEST_SKIP() << "no " << folder;
  int count = 0;
  std::string line;
  for (std::getline(manifest, line); std::getline(manifest, line); ++count) {
    std::vector<std::string> cells;
    std::istringstream stream(line);
    for (std::string cell; std::getline(stream, cell, ',');) cells.push_back(cell);
    const auto volume = [&] { return mend(read_mesh(folder + cells[0], ""), cells[0]).volume(); };
    if (cells[13].empty()) {
      EXPECT_THAT(volume, testing::ThrowsMessage<InputError>(HasSubstr("has a hole"))) << cells[0];
    } else {
      EXPECT_NEAR(volume() / std::stod(cells[13]), 1, 1e-6) << cells[0];
    }
  }
  EXPECT_GE(count, 14);
}

}  // namespace
}  // namespace overwave
