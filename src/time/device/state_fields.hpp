#pragma once

#include <string>

#include "discrete/subdomain.hpp"
#include "time/stepper.hpp"

namespace overwave {

/// A field of the state on these grids that has a value for each extra unknown round bodies too. It
/// has no functions yet.
StateField field_with_extras(std::string name, std::vector<int> grids, const Subdomain& local);

}  // namespace overwave
