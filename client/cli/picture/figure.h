#ifndef READONCE_CLIENT_CLI_PICTURE_FIGURE_H_
#define READONCE_CLIENT_CLI_PICTURE_FIGURE_H_

#include <span>
#include <string>

#include "client/cli/picture/scene.h"
#include "client/cli/subject.h"

namespace readonce::cli {

// A panel for each sample, and a caption. There is at least one sample.
Scene DrawFigure(const Subject& subject, std::span<const v1::Sample> samples);

// One sample, to fit a terminal of that many characters.
std::string DrawInTerminal(const Subject& subject, const v1::Sample& sample,
                           int columns, int rows);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_PICTURE_FIGURE_H_
