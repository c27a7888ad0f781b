#ifndef READONCE_CLIENT_CLI_PICTURE_RENDER_H_
#define READONCE_CLIENT_CLI_PICTURE_RENDER_H_

#include <string>

#include "client/cli/picture/scene.h"

namespace readonce::cli {

std::string RenderSvg(const Scene& scene);
std::string RenderPng(const Scene& scene);

// The scene on white, at `scale` pixels to a point.
Pixels Rasterize(const Scene& scene, double scale);
std::string EncodePng(const Pixels& pixels);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_PICTURE_RENDER_H_
