#include "library/own_files.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "overwave/error.hpp"

namespace overwave {
namespace {

/// Empty unless overwave wrote it: every summary starts with its format and the program's name.
std::string own_summary(const Path& path) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored)) return "";
  const DiskFile file(path, DiskFile::Mode::read);
  const std::string start = file.read(0, std::min<std::uint64_t>(file.size(), 256));
  if (start.find(R"("program": "overwave")") == std::string::npos) return "";
  return file.read(0, file.size());
}

}  // namespace

OwnFiles::OwnFiles(const OutputFolder& folder) : folder_(folder), names_(Names{}) {
  const std::string text = own_summary(folder / summary_name);
  if (text.empty()) return;
  const auto summary = nlohmann::json::parse(text, nullptr, false);
  if (!summary.is_object() || !summary.contains("files")) {
    names_.reset();
    return;
  }
  for (const auto& name : summary["files"]) {
    if (name.is_string()) names_->insert(name.get<std::string>());
  }
  names_->insert(summary_name);
}

void OwnFiles::refuse_foreign(const std::vector<std::string>& names) const {
  for (const std::string& name : names) {
    if (!names_ || names_->count(name) > 0 || !is_taken(folder_ / name)) continue;
    throw InputError((folder_ / name).string(),
                     "this file would be replaced, and nothing shows that overwave wrote it",
                     "Choose another folder with -o, or add --overwrite.");
  }
}

std::optional<OwnFiles::Names> OwnFiles::listed(const std::vector<std::string>& names,
                                                bool ended) const {
  if (!names_) return std::nullopt;
  Names list{summary_name};
  for (const std::string& name : *names_) {
    if (is_taken(folder_ / name)) list.insert(name);
  }
  for (const std::string& name : names) {
    if (!ended || is_taken(folder_ / name)) list.insert(name);
  }
  return list;
}

}  // namespace overwave
