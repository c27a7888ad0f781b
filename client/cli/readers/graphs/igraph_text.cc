#include "client/cli/readers/graphs/igraph_text.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "client/cli/readers/tables/cells.h"
#include "daemon/catalog/input_rules/matrix_view.h"
#include "daemon/catalog/input_rules/names.h"

namespace readonce::cli {
namespace {

// igraph 0.10 takes Pajek's sections only in the plainest of files.
absl::StatusOr<IgraphText> PlainPajek(const std::string& text) {
  const std::string lower =
      "\n" +
      absl::StrReplaceAll(absl::AsciiStrToLower(text), {{" ", ""}, {"\t", ""}});
  const bool is_mixed = absl::StrContains(lower, "\n*arcs") &&
                        absl::StrContains(lower, "\n*edges");
  IgraphText plain;
  std::string section;
  for (const absl::string_view line : absl::StrSplit(text, '\n')) {
    const absl::string_view bare = absl::StripAsciiWhitespace(line);
    if (bare.empty() || bare[0] == '%') continue;
    const std::vector<absl::string_view> words = WordsIn(bare);
    const bool is_heading = bare[0] == '*';
    if (is_heading) section = absl::AsciiStrToLower(words[0]);
    if (section == "*vertices" && is_heading && words.size() > 1 &&
        PlainNumberIn(words[1]) > catalog::MostVerticesFor(text.size()))
      return BadFile("it announces ", words[1], " vertices, which is too many");
    // A project file goes on with what is known of the vertices.
    if (!plain.text.empty() &&
        (section == "*partition" || section == "*vector" ||
         section == "*permutation"))
      break;
    const bool has_arcs = section.starts_with("*arcs");
    const bool has_links = has_arcs || section.starts_with("*edges");
    if (!has_links) {
      absl::StrAppend(&plain.text, bare, "\n");
    } else if (is_heading) {
      // Drop the name of the relation, which may follow the heading.
      plain.text += is_mixed || has_arcs ? "*arcs\n" : "*edges\n";
    } else {
      // Every link gets a line and a weight. Beside links that have one, igraph
      // would give the others 0.
      const bool is_list = section.ends_with("list");
      const bool has_weight = !is_list && words.size() > 2 && !IsWord(words[2]);
      const size_t links = is_list ? words.size() - 1 : 1;
      for (size_t i = 1; i <= links; ++i)
        absl::StrAppend(&plain.text, words[0], " ",
                        i < words.size() ? words[i] : "", " ",
                        has_weight ? words[2] : "1", "\n");
      if (is_mixed)
        plain.directed.insert(plain.directed.end(), links, has_arcs);
    }
  }
  return plain;
}

// Returns each opening tag of that name, as a view into `xml`.
std::vector<absl::string_view> TagsIn(absl::string_view xml,
                                      const std::string& name) {
  std::vector<absl::string_view> tags;
  for (size_t at = 0;
       (at = xml.find("<" + name, at)) != absl::string_view::npos; ++at) {
    const absl::string_view tag = xml.substr(at, xml.find('>', at) - at);
    if (tag.size() == name.size() + 1 ||
        absl::ascii_isspace(tag[name.size() + 1]))
      tags.push_back(tag);
  }
  return tags;
}

// Returns the value of the tag's attribute, as a view into `tag`. It is empty
// if the tag has none.
absl::string_view AttributeIn(absl::string_view tag, const std::string& name) {
  for (size_t open = 0;
       (open = tag.find_first_of("\"'")) != absl::string_view::npos;) {
    const size_t close = tag.find(tag[open], open + 1);
    if (close == absl::string_view::npos) break;
    const std::vector<absl::string_view> before = absl::StrSplit(
        tag.substr(0, open), absl::ByAnyChar(" \t\n="), absl::SkipEmpty());
    if (!before.empty() && before.back() == name)
      return tag.substr(open + 1, close - open - 1);
    tag.remove_prefix(close + 1);
  }
  return {};
}

// igraph passes over a key that is for all elements. Such a one is given to the
// nodes if it names them, and else to the edges.
std::string PlainKey(std::string tag, size_t number) {
  const bool names_nodes =
      catalog::IsOneOf(AttributeIn(tag, "attr.name"), {"name", "label"});
  if (AttributeIn(tag, "for").empty())
    tag.insert(sizeof("<key") - 1, " for='all'");
  if (const absl::string_view owner = AttributeIn(tag, "for"); owner == "all")
    tag.replace(owner.data() - tag.data(), owner.size(),
                names_nodes ? "node" : "edge");
  if (const absl::string_view name = AttributeIn(tag, "attr.name");
      !name.empty() && AttributeIn(tag, "for") == "edge")
    tag.insert(name.data() + name.size() - tag.data(),
               absl::StrCat(kKeyMark, number));
  return tag;
}

absl::StatusOr<IgraphText> PlainGraphMl(absl::string_view file) {
  // The text is UTF-8 by now, whatever its declaration says.
  if (absl::StartsWith(absl::StripLeadingAsciiWhitespace(file), "<?xml") &&
      absl::StrContains(file, "?>"))
    file.remove_prefix(file.find("?>") + 2);
  std::string xml;
  // A comment may hold tags. Only its line ends are kept, for igraph's errors.
  for (size_t open = 0;
       (open = file.find("<!--")) != absl::string_view::npos;) {
    const absl::string_view comment =
        file.substr(open, file.find("-->", open) - open);
    absl::StrAppend(&xml, file.substr(0, open),
                    std::string(std::ranges::count(comment, '\n'), '\n'));
    file.remove_prefix(std::min(open + comment.size() + 3, file.size()));
  }
  absl::StrAppend(&xml, file);
  const auto graphs = TagsIn(xml, "graph");
  if (graphs.size() > 1 || absl::StrContains(xml, "<hyperedge"))
    return BadFile(
        "it has groups, hyperedges or several graphs, of which igraph would "
        "leave some out; save one flat graph");

  IgraphText plain;
  const absl::string_view usual =
      graphs.empty() ? "" : AttributeIn(graphs[0], "edgedefault");
  const bool is_directed = usual != "undirected";
  for (const absl::string_view tag : TagsIn(xml, "edge")) {
    const absl::string_view own = AttributeIn(tag, "directed");
    plain.directed.push_back(own.empty() ? is_directed
                                         : own == "true" || own == "1");
  }
  if (std::ranges::find(plain.directed, !is_directed) == plain.directed.end()) {
    plain.directed.clear();
  } else if (!is_directed) {
    xml.erase(usual.data() - xml.data(), 2);  // The "un" of "undirected".
  }
  // Rewrite the keys from the last to the first, so that the earlier offsets
  // stay valid.
  std::vector<std::pair<size_t, std::string>> keys;
  for (const absl::string_view tag : TagsIn(xml, "key"))
    keys.emplace_back(tag.data() - xml.data(), tag);
  for (; !keys.empty(); keys.pop_back()) {
    const auto& [at, tag] = keys.back();
    xml.replace(at, tag.size(), PlainKey(tag, keys.size()));
  }
  plain.text = std::move(xml);
  return plain;
}

// Writes a weight of 1 on each edge that has none. Where some edges have
// weights, igraph 0.10 would give the others 0.
IgraphText PlainLgl(const std::string& text, Remarks& remarks) {
  std::string filled;
  size_t weighted = 0;
  size_t unweighted = 0;
  for (const absl::string_view line : absl::StrSplit(text, '\n')) {
    const std::vector<absl::string_view> words = WordsIn(line);
    const bool is_edge = !words.empty() && words[0][0] != '#';
    if (is_edge) ++(words.size() == 1 ? unweighted : weighted);
    absl::StrAppend(&filled, line,
                    is_edge && words.size() == 1 ? " 1\n" : "\n");
  }
  if (weighted > 0 && unweighted > 0)
    remarks.Warn(unweighted, " edge(s) have no weight, and are given 1");
  return {filled};
}

}  // namespace

absl::StatusOr<IgraphText> TextForIgraph(IgraphFormat format,
                                         const std::string& text,
                                         Remarks& remarks) {
  if (format == IgraphFormat::kPajek) return PlainPajek(text);
  if (format == IgraphFormat::kGraphMl) return PlainGraphMl(text);
  return format == IgraphFormat::kLgl ? PlainLgl(text, remarks)
                                      : IgraphText{text + "\n"};
}

}  // namespace readonce::cli
