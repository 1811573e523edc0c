// Matching what a user typed against the names that are valid.
#pragma once

#include <string>
#include <vector>

namespace overwave {

using Names = std::vector<std::string>;

bool contains(const Names& names, const std::string& name);

std::string lower_case(std::string text);

/// `text` in quotes for a message, on one line, and cut short if it is long.
std::string in_quotes(const std::string& text);

/// The remedy for a name that is not among `valid`: the nearest one, then the list.
std::string suggest(const std::string& name, const Names& valid);

}  // namespace overwave
