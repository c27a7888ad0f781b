#ifndef READONCE_CLIENT_CLI_PICTURE_PANEL_H_
#define READONCE_CLIENT_CLI_PICTURE_PANEL_H_

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "client/cli/picture/figure.h"
#include "client/cli/picture/scene.h"
#include "daemon/catalog/parameters.h"

namespace readonce::cli {

// The longer side of a panel.
inline constexpr double kPanelSize = 300;

inline constexpr uint32_t kInk = 0x1b1f27;
inline constexpr uint32_t kGrey = 0x6b7280;
inline constexpr uint32_t kBlue = 0x1f5fa8;
inline constexpr uint32_t kOrange = 0xd9701e;
inline constexpr uint32_t kPaper = 0xf4efe4;

// The picture of one sample. It may reach a little beyond `scene.size`.
struct Panel {
  Scene scene;
  std::string remark;  // Such as "267 points".
  // Ticks, their labels and outlines, which a terminal has no room for.
  Scene trimmings;
  bool line_art = false;  // Whether it needs no colour.
};

Panel DrawPanel(const Subject& subject, const v1::Sample& sample);

Panel DrawPoints(const Subject& subject, const v1::Sample& sample);
Panel DrawArray(const Subject& subject, const v1::Sample& sample);
Panel DrawLozenges(const Subject& subject, const v1::Sample& sample);
// A spanning tree's edges, or a random-cluster sample's open ones.
Panel DrawEdges(const Subject& subject, const v1::Sample& sample);
// A value for each vertex of the model's graph or weights. Empty if there is no
// such graph, or it is too large to draw.
std::optional<Panel> DrawNetwork(const Subject& subject,
                                 const v1::Sample& sample);

// The colour of each of an array's elements.
std::vector<uint32_t> ColoursOf(const Subject& subject,
                                const v1::Sample& sample);
// One of many colours that are easy to tell apart.
uint32_t DistinctColour(uint32_t number);
// `share` of the way from one colour to the other.
uint32_t Blend(uint32_t from, uint32_t to, double share);

// A model's input by its field's name. Null if unset or if it has none.
template <typename Input>
const Input* InputOf(const v1::Model& model, const std::string& name) {
  const catalog::Field& kind = *catalog::KindOf(model);
  const google::protobuf::Message& message =
      model.GetReflection()->GetMessage(model, &kind);
  const catalog::Field* const field =
      kind.message_type()->FindFieldByName(name);
  if (field == nullptr || !message.GetReflection()->HasField(message, field))
    return nullptr;
  return &static_cast<const Input&>(
      message.GetReflection()->GetMessage(message, field));
}

// A model's parameter by its field's name. Empty if unset or if it has none.
std::vector<double> NumbersOf(const v1::Model& model, const std::string& field);

inline Paths Frame(Spot size) {
  return {
      {{{0, 0}, {size.x, 0}, size, {0, size.y}}}, true, {{}, {kInk, 1}, 0.7}};
}

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_PICTURE_PANEL_H_
