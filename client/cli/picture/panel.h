#ifndef READONCE_CLIENT_CLI_PICTURE_PANEL_H_
#define READONCE_CLIENT_CLI_PICTURE_PANEL_H_

#include <algorithm>
#include <string>
#include <vector>

#include "client/cli/picture/figure.h"
#include "client/cli/picture/scene.h"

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
};

Panel DrawPanel(const Subject& subject, const v1::Sample& sample);

Panel DrawPoints(const Subject& subject, const v1::Sample& sample);
Panel DrawArray(const Subject& subject, const v1::Sample& sample);

// A model's parameter by its field's name. Empty if unset or if it has none.
std::vector<double> NumbersOf(const v1::Model& model, const std::string& field);

inline Paths Frame(Spot size) {
  return {
      {{{0, 0}, {size.x, 0}, size, {0, size.y}}}, true, {{}, {kInk, 1}, 0.7}};
}

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_PICTURE_PANEL_H_
