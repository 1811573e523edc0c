// The library as another program uses it: its own MPI and Kokkos, mappings and Views.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>

#include "overwave/field_views.hpp"
#include "overwave/overwave.hpp"

namespace overwave {
namespace {

using Point = UserMapping::Point;
using testing::HasSubstr;
using testing::ThrowsMessage;

constexpr const char* wave = "sin(3 * x + 4 * y - 5 * t)";
double wave_at(double x, double y, double t) { return std::sin(3 * x + 4 * y - 5 * t); }

/// A skewed ring round a three-lobed body.
Point lobed_ring(const Point& r) {
  const double angle = 2 * M_PI * r[0] + 0.2 * r[1];
  const double radius = 0.3 + 0.03 * std::cos(6 * M_PI * r[0]) + 0.45 * r[1];
  return {radius * std::cos(angle), radius * std::sin(angle), 0};
}

CaseBuilder lobed_body(double spacing) {
  CaseBuilder builder("lobes");
  builder.set("domain.spacing", spacing).set("time.end", 0.4).set("exact.u", wave);
  builder.set("boundary.body.type", "neumann").set("boundary.body.value", "exact");
  builder.add_grid("room", "box").set("min", {-1, -1}).set("max", {1, 1}).set("boundary", "exact");
  builder.add_grid("ring", UserMapping{2, lobed_ring}).set("boundary.jmin", "body");
  return builder;
}

double final_error(Simulation simulation) {
  while (!simulation.finished()) simulation.step();
  return simulation.summary().max_error.value();
}

template <class View>
auto on_host(const View& view) {
  return Kokkos::create_mirror_view_and_copy(Kokkos::HostSpace(), view);
}

/// Replaces each value of a level by change(value, x, y, mask).
template <class Real, class Change>
void rewrite(Simulation& simulation, TimeLevel level, Change change) {
  for (const GridPatch& patch : simulation.patches()) {
    const auto field = field_view<Real>(simulation, patch, level);
    const Kokkos::View<Real***, Kokkos::LayoutLeft> packed("packed", patch.extent[0],
                                                           patch.extent[1], 1);
    Kokkos::deep_copy(packed, field);
    const auto u = on_host(packed);
    const auto x = on_host(position_view(simulation, patch));
    const auto mask = on_host(mask_view(simulation, patch));
    for (int j = 0; j < patch.extent[1]; ++j) {
      for (int i = 0; i < patch.extent[0]; ++i) {
        u(i, j, 0) =
            static_cast<Real>(change(u(i, j, 0), x(i, j, 0, 0), x(i, j, 0, 1), mask(i, j, 0)));
      }
    }
    Kokkos::deep_copy(packed, u);
    Kokkos::deep_copy(field, packed);
  }
}

TEST(CaseBuilder, WritesTheCaseFileThatSaysTheSame) {
  CaseBuilder builder;
  builder.set("title", "a \"b\"")
      .set("time.end", 3)
      .set("time.end", 0.5)
      .set("output.pictures", false);
  const std::vector<std::array<double, 2>> points{{0, 0}, {1, 0}, {0, 1.5}};
  builder.add_grid("wedge", "curve").set("points", points).set("boundary.wall", "neumann");
  builder.add_grid("cap", "annulus").set("radius", {1, "2 * pi"}).set("copies", {{0, 0}, {20, 0}});
  EXPECT_EQ(builder.toml(), R"(title = "a \"b\""

[time]
end = 0.5

[output]
pictures = false

[[grid]]
name = "wedge"
type = "curve"
points = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.5]]
boundary = { wall = "neumann" }

[[grid]]
name = "cap"
type = "annulus"
radius = [1, "2 * pi"]
copies = [[0, 0], [20, 0]]
)");
  EXPECT_THAT([&] { builder.build(); }, ThrowsMessage<InputError>(HasSubstr("no cell size")));
  builder.set("domain.spacing", 0.1);
  EXPECT_EQ(builder.build().title(), "a \"b\"");
}

TEST(UserMapping, GivesFourthOrderInAnOversetGrid) {
  const Case coarse = lobed_body(0.04).build();
  const double errors[] = {final_error(Simulation(coarse)),
                           final_error(Simulation(coarse.with({"domain.spacing=0.02"})))};
  EXPECT_LT(errors[1], 2e-5);
  EXPECT_GT(std::log2(errors[0] / errors[1]), 3.6);
}

TEST(UserMapping, ServesATwistedBlockIn3D) {
  const auto twisted = [](const Point& r) {
    const double c = std::cos(0.3 * r[2]), s = std::sin(0.3 * r[2]);
    return Point{c * r[0] - s * r[1], s * r[0] + c * r[1], r[2]};
  };
  CaseBuilder builder;
  builder.set("time.end", 0.2).set("exact.u", "sin(x + 2 * y + 2 * z - 3 * t)");
  builder.add_grid("block", UserMapping{3, twisted})
      .set("cells", {10, 11, 12})
      .set("boundary", "exact");
  EXPECT_LT(final_error(Simulation(builder.build())), 1e-4);
}

TEST(UserMapping, FaultsAreNamed) {
  const auto solving = [](const UserMapping& mapping) {
    return [mapping] {
      CaseBuilder builder;
      builder.set("time.end", 1).set("domain.spacing", 0.1);
      builder.add_grid("mine", mapping).set("boundary", "neumann");
      const Simulation simulation(builder.build());
    };
  };
  const auto refusal = [](const char* words) {
    return ThrowsMessage<InputError>(HasSubstr(words));
  };
  EXPECT_THAT(solving({}), refusal("no mapping of its name"));
  EXPECT_THAT(solving({1, lobed_ring}), refusal("dimension 1"));
  EXPECT_THAT(solving({2,
                       [](const Point& r) {
                         return Point{std::log(r[0]), r[1]};
                       }}),
              refusal("not finite at r = (0, 0, 0)"));
  EXPECT_THAT(solving({2,
                       [](const Point& r) {
                         return Point{std::sin(2.5 * r[0]), r[1]};
                       }}),
              refusal("folded"));
}

/// Wrong initial data, put right through the Views, must give the run that started right. Only
/// discretisation points are given true values.
template <class Real>
void expect_written_fields_to_count(const char* precision) {
  const Case right = lobed_body(0.04).build().with({precision});
  Simulation simulation(right.with({"initial.u=x"}));
  const double dt = simulation.dt();
  rewrite<Real>(simulation, TimeLevel::current, [](double, double x, double y, int mask) {
    return mask == 1 ? wave_at(x, y, 0) : 1e3;
  });
  rewrite<Real>(simulation, TimeLevel::previous, [&](double, double x, double y, int mask) {
    return mask == 1 ? wave_at(x, y, 0) + 5 * dt * std::cos(3 * x + 4 * y) : 1e3;
  });
  EXPECT_GT(simulation.summary().max_error.value(), 1);
  simulation.fields_changed();
  EXPECT_LT(simulation.summary().max_error.value(), 1e-4);
  while (!simulation.finished()) simulation.step();

  double error = 0;
  rewrite<Real>(simulation, TimeLevel::current, [&](double u, double x, double y, int mask) {
    if (mask > 0) error = std::max(error, std::abs(u - wave_at(x, y, 0.4)));
    return u;
  });
  MPI_Allreduce(MPI_IN_PLACE, &error, 1, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
  EXPECT_NEAR(error, simulation.summary().max_error.value(), 1e-6);
  EXPECT_NEAR(error, final_error(Simulation(right)), 1e-5);
}

TEST(FieldViews, ReadAndWriteDoubles) {
  expect_written_fields_to_count<double>("scheme.precision=double");
}
TEST(FieldViews, ReadAndWriteFloats) {
  expect_written_fields_to_count<float>("scheme.precision=single");
}

TEST(FieldViews, AChangeInMidRunIsCarriedOn) {
  CaseBuilder builder;
  builder.set("time.end", 0.5).set("domain.spacing", 0.05).set("initial.u", wave);
  builder.add_grid("ring", UserMapping{2, lobed_ring}).set("boundary", "neumann");
  for (const char* stepping : {"scheme.stepping=explicit", "scheme.stepping=implicit"}) {
    Simulation plain(builder.build().with({stepping})), doubled(builder.build().with({stepping}));
    for (int step = 0; step < 10; ++step) {
      plain.step();
      doubled.step();
      if (step != 4) continue;
      for (const TimeLevel level : {TimeLevel::current, TimeLevel::previous}) {
        rewrite<double>(doubled, level, [](double u, double, double, int) { return 2 * u; });
      }
      doubled.fields_changed();
    }
    EXPECT_NEAR(*doubled.summary().max_abs, 2 * *plain.summary().max_abs, 1e-8);
    EXPECT_NEAR(*doubled.summary().energy_final / *plain.summary().energy_final, 4, 1e-8);
  }
}

TEST(FieldViews, RefuseTheWrongTypeAndAForeignPatch) {
  Simulation simulation(lobed_body(0.05).build(), MPI_COMM_SELF);
  GridPatch patch = simulation.patches().front();
  EXPECT_THROW(field_view<float>(simulation, patch), Error);
  ++patch.extent[0];
  EXPECT_THROW(field_view(simulation, patch), Error);
}

TEST(Caller, GroupsOfRanksSolveDifferentCases) {
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm group = MPI_COMM_NULL;
  MPI_Comm_split(MPI_COMM_WORLD, rank % 2, 0, &group);
  {
    const Runtime runtime(group);
    const Case own = lobed_body(rank % 2 == 0 ? 0.05 : 0.04).build();
    EXPECT_NEAR(final_error(Simulation(own, group)), final_error(Simulation(own, MPI_COMM_SELF)),
                1e-9);
  }
  MPI_Comm_free(&group);
  int ended = 0;
  MPI_Finalized(&ended);
  EXPECT_FALSE(ended);
  EXPECT_TRUE(Kokkos::is_initialized());
}

}  // namespace
}  // namespace overwave

int main(int count, char** words) {
  int provided = 0;
  MPI_Init_thread(&count, &words, MPI_THREAD_FUNNELED, &provided);
  Kokkos::initialize(count, words);
  testing::InitGoogleTest(&count, words);
  const int status = RUN_ALL_TESTS();
  Kokkos::finalize();
  MPI_Finalize();
  return status;
}
