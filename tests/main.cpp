#include <gtest/gtest.h>

#include "overwave/runtime.hpp"

int main(int count, char** words) {
  testing::InitGoogleTest(&count, words);
  // CTest lists the tests first, and that must need no device.
  if (testing::GTEST_FLAG(list_tests)) return RUN_ALL_TESTS();
  const overwave::Runtime runtime;
  return RUN_ALL_TESTS();
}
