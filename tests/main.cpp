#include <gtest/gtest.h>

#include "overwave/runtime.hpp"

int main(int count, char** words) {
  testing::InitGoogleTest(&count, words);
  const overwave::Runtime runtime;
  return RUN_ALL_TESTS();
}
