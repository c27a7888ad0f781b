// Lays out a whole picture. Samples become panels (panel.h), the panels are
// arranged here into one Scene (scene.h), and that is rendered to a file
// (render.h).
#ifndef READONCE_CLIENT_CLI_PICTURES_FIGURE_H_
#define READONCE_CLIENT_CLI_PICTURES_FIGURE_H_

#include <span>

#include "client/cli/pictures/scene.h"
#include "client/cli/pictures/subject.h"

namespace readonce::cli {

// Draws the samples' panels, their legends and a caption. There must be at
// least one sample.
Scene DrawFigure(const Subject& subject, std::span<const v1::Sample> samples);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_PICTURES_FIGURE_H_
