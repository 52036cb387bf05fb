#include "base/workbook/package.hpp"

#include <expat.h>
#include <zip.h>

#include <algorithm>
#include <filesystem>

#include "base/io/text_file.hpp"
#include "base/io/words.hpp"
#include "base/table/csv_table.hpp"

namespace finflow {
namespace {

std::string_view without_prefix(std::string_view name) { return name.substr(name.rfind(':') + 1); }

// Some programs on Windows write backslashes, and letter case never counts.
std::string part_key(std::string_view name) {
  std::string key = lower_case(name);
  std::ranges::replace(key, '\\', '/');
  return key;
}

// Expat is C, so an exception must not pass through it.
struct XmlWalk {
  const OfficePackage& package;
  const XmlVisitor& visitor;
  XML_Parser parser;
  std::vector<std::string> path{""};
  std::string text{};
  std::exception_ptr failure{};

  template <typename Step>
  static void guarded(void* self, const Step& step) {
    XmlWalk& walk = *static_cast<XmlWalk*>(self);
    try {
      if (!walk.failure) step(walk);
    } catch (...) {
      walk.failure = std::current_exception();
      XML_StopParser(walk.parser, XML_FALSE);
    }
  }

  static void on_open(void* self, const char* name, const char** attributes) {
    guarded(self, [&](XmlWalk& walk) {
      constexpr std::size_t max_depth = 64;
      if (walk.path.size() > max_depth) walk.package.fail_as_damaged("xml_too_deep"_code);
      walk.visitor.open({without_prefix(name), walk.path.back(), attributes});
      walk.path.emplace_back(without_prefix(name));
      walk.text.clear();
    });
  }

  static void on_close(void* self, const char* name) {
    guarded(self, [&](XmlWalk& walk) {
      walk.path.pop_back();
      if (walk.visitor.close) walk.visitor.close(without_prefix(name), walk.path.back(), walk.text);
      walk.text.clear();
    });
  }

  static void on_text(void* self, const char* letters, int count) {
    guarded(self, [&](XmlWalk& walk) {
      if (walk.text.size() > mebibyte) walk.package.fail_as_damaged("xml_text_too_long"_code);
      walk.text.append(letters, static_cast<std::size_t>(count));
    });
  }

  // The standard forbids one, and its entities could swell a small file without bound.
  static void on_doctype(void* self, const char* /*name*/, const char* /*system*/, const char* /*id*/,
                         int /*internal*/) {
    guarded(self, [](XmlWalk& walk) { walk.package.fail_as_damaged("xml_has_doctype"_code); });
  }
};

}  // namespace

std::string_view XmlTag::operator[](std::string_view attribute) const {
  for (const char** pair = attributes; *pair != nullptr; pair += 2) {
    if (without_prefix(pair[0]) == attribute && !std::string_view(pair[0]).starts_with("xmlns"))
      return pair[1];
  }
  return {};
}

OfficePackage::OfficePackage(std::string file)
    : file_(std::move(file)), archive_(zip_open(file_.c_str(), ZIP_RDONLY, nullptr), zip_discard) {
  if (!archive_) fail_as_damaged("zip_not_whole"_code);
  for (zip_int64_t index = 0; index < zip_get_num_entries(archive_.get(), 0); ++index) {
    if (const char* name = zip_get_name(archive_.get(), index, 0)) entries_.emplace(part_key(name), index);
  }
}

void OfficePackage::fail_as_damaged(const Diagnostic& cause) const {
  throw InputError({.file = file_}, "workbook_damaged"_code, {{"cause", cause}});
}

void OfficePackage::read(const std::string& part, const XmlVisitor& visitor) const {
  const auto require_within_limit = [&](zip_uint64_t bytes) {
    if (bytes <= max_csv_mebibytes * mebibyte) return;
    throw InputError({.file = file_}, "workbook_part_too_large"_code,
                     {{"part", part}, {"mebibytes", max_csv_mebibytes}});
  };
  const auto fail_to_read = [&](const char* reason) {
    fail_as_damaged({"workbook_part_unreadable"_code, {{"part", part}, {"reason", reason}}});
  };
  zip_stat_t stated{};
  const auto entry = entries_.find(part_key(part));
  if (entry == entries_.end() || zip_stat_index(archive_.get(), entry->second, 0, &stated) != 0)
    fail_as_damaged({"workbook_part_missing"_code, {{"part", part}}});
  require_within_limit(stated.size);
  const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> stream(
      zip_fopen_index(archive_.get(), stated.index, 0), zip_fclose);
  if (!stream) fail_to_read(zip_strerror(archive_.get()));

  const std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser(XML_ParserCreate(nullptr),
                                                                            XML_ParserFree);
  if (!parser) throw std::bad_alloc();
  XmlWalk walk{*this, visitor, parser.get()};
  XML_SetUserData(parser.get(), &walk);
  XML_SetElementHandler(parser.get(), XmlWalk::on_open, XmlWalk::on_close);
  XML_SetCharacterDataHandler(parser.get(), XmlWalk::on_text);
  XML_SetStartDoctypeDeclHandler(parser.get(), XmlWalk::on_doctype);
  std::string block(mebibyte, '\0');
  zip_uint64_t unpacked = 0;
  for (zip_int64_t count = 1; count > 0;) {
    count = zip_fread(stream.get(), block.data(), block.size());
    if (count < 0) fail_to_read(zip_file_strerror(stream.get()));
    unpacked += static_cast<zip_uint64_t>(count);
    require_within_limit(unpacked);
    const XML_Status status =
        XML_Parse(parser.get(), block.data(), static_cast<int>(count), count == 0 ? 1 : 0);
    if (walk.failure) std::rethrow_exception(walk.failure);
    if (status != XML_STATUS_OK) fail_to_read(XML_ErrorString(XML_GetErrorCode(parser.get())));
  }
}

std::vector<PartLink> OfficePackage::links(const std::string& part) const {
  const std::filesystem::path folder = std::filesystem::path(part).parent_path();
  const std::string list = folder / "_rels" / (std::filesystem::path(part).filename().string() + ".rels");
  std::vector<PartLink> found;
  if (!entries_.contains(part_key(list))) return found;
  read(list, {.open = [&](const XmlTag& tag) {
         if (tag.name != "Relationship") return;
         const std::string_view type = tag["Type"];
         found.push_back({std::string(tag["Id"]), std::string(type.substr(type.rfind('/') + 1)),
                          (folder / part_key(tag["Target"])).lexically_normal().relative_path()});
       }});
  return found;
}

}  // namespace finflow
